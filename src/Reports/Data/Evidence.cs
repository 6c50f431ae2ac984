namespace ExperimentGrid.Reports.Data;

/// <summary>What a run adds to its numbers. A table given to <c>compare</c> has none of it.</summary>
internal sealed record Evidence(Provenance Provenance, IReadOnlyList<FailureGroup> Failures, Curves Curves, IReadOnlyList<Gantt> Schedules);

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
);

internal sealed record RunRecord(string Started, string ToolVersion, string Host);

internal sealed record WorkerRecord(string Name, string Processor, string Runtime, string ToolVersion, int Cores, int Threads, long Cells);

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
internal sealed record Bar(BarKind Kind, int Machine, double Start, double End, string Label = "", int Kin = 0, double? Due = null);

internal sealed record Gantt(string Instance, string Setting, double Objective, int Machines, IReadOnlyList<Bar> Bars);
