namespace ExperimentGrid.Reports.Data;

/// <summary>What a run adds to its numbers. A table given to <c>compare</c> has none of it.</summary>
/// <param name="Trajectories">Gives, instance by instance, a fair sample of the runs of some settings.</param>
internal sealed record Evidence(
    Provenance Provenance,
    IReadOnlyList<FailureGroup> Failures,
    IReadOnlyList<Gantt> Schedules,
    IReadOnlyList<RecordSchedule> Records,
    Func<List<int>, List<List<Trajectory>>> Trajectories
);

/// <summary>A schedule that beats a best known value, with its instance, both as JSON.</summary>
/// <param name="Row">The instance's number.</param>
internal sealed record RecordSchedule(int Row, string Schedule, string Instance);

/// <summary>The algorithm that the settings of one name ran.</summary>
internal sealed record MethodRecord(string Algorithm, string Method, string? Citation);

internal sealed record Provenance(
    string Problem,
    string Description,
    string? Citation,
    int[] Seeds,
    string FileName,
    string FileText,
    IReadOnlyList<RunRecord> Runs,
    IReadOnlyList<WorkerRecord> Workers,
    IReadOnlyList<string> InstanceHashes
)
{
    public IReadOnlyList<MethodRecord> Methods { get; init; } = [];

    /// <summary>The installed programs that commands ran, with their versions.</summary>
    public IReadOnlyList<string> Programs { get; init; } = [];

    /// <summary>Runs that were stopped at their time, as the experiment asked.</summary>
    public long Stopped { get; init; }

    /// <summary>Whether the objectives came from a checker that the experiment brought along.</summary>
    public bool HasOwnChecker { get; init; }
}

internal sealed record RunRecord(string Started, string ToolVersion, string Host);

internal sealed record WorkerRecord(
    string Name,
    string Processor,
    string Runtime,
    string ToolVersion,
    int Cores,
    int Threads,
    long Cells
);

/// <summary>Cells whose last attempt failed for the same reason.</summary>
/// <param name="Final">False if they will be tried again.</param>
internal sealed record FailureGroup(string Reason, bool Final, long Cells, string Example);

internal enum BarKind
{
    Job,
    Setup,
    Blocking,
    Maintenance,
}

/// <param name="Kin">Bars with the same number share a colour.</param>
internal sealed record Bar(
    BarKind Kind,
    int Machine,
    double Start,
    double End,
    string Label = "",
    int Kin = 0,
    double? Due = null
);

internal sealed record Gantt(string Instance, string Setting, double Objective, int Machines, IReadOnlyList<Bar> Bars)
{
    /// <summary>The instance's own objective, where the experiment names it.</summary>
    public string? ObjectiveName { get; init; }
}
