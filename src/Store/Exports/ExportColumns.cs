using ExperimentGrid.Experiments.Results;

namespace ExperimentGrid.Store.Exports;

/// <param name="Value">Gives text, a double, a long, a truth value, names with their values, or null.</param>
internal sealed record ExportColumn(string Name, Func<CellRow, object?> Value);

/// <summary>The export's fields, which docs/commands.md describes.</summary>
internal static class ExportColumns
{
    public const string Schedule = "schedule";

    // The checker's measures whose names a program could take before there were any such.
    private static readonly string[] LaterMeasures = ["flow_time", "tardiness", "weighted_tardiness"];

    private static readonly ExportColumn[] Leading =
    [
        new("instance", row => row.Instance.Name),
        new("options", row => row.Instance.Options),
        new("group", row => row.Instance.Group),
        new("algorithm", row => row.Algorithm.Label),
        new("solver", row => row.Algorithm.Solver),
        new("parameters", row => row.Algorithm.Parameters),
        new("seed", row => (long)row.Seed),
        new("status", row => row.Status),
        new("objective", row => row.Result?.Objective),
    ];

    private static readonly ExportColumn[] Later =
    [
        new("overran", row => row.Overran),
        new("stopped", row => row.Notes is { Stopped: true }),
        new("suspended", row => row.Notes is { Suspended: true }),
        new("processor_seconds", row => row.Notes?.ProcessorSeconds),
        new("peak_memory", row => row.Notes?.PeakMemory),
        new("programs", row => row.Notes?.Programs is { } programs ? new Versions(programs) : null),
        new("unit", row => row.Instance.Unit ?? row.Instance.Name),
        new("optimal", row => row.Instance.Optimal),
    ];

    private static readonly HashSet<string> Reserved =
    [
        Schedule,
        .. Leading.Concat(Trailing(maximise: false)).Select(column => column.Name),
    ];

    /// <summary>Whether no measure may have this name.</summary>
    public static bool IsReserved(string name) => Reserved.Contains(name);

    public static ExportColumn[] For(IReadOnlyList<string> measures, bool maximise) =>
        [
            .. Leading,
            .. measures.Select(name => MeasureColumn(measures, name)),
            .. Trailing(maximise),
            .. Later.Select(column => Beside(measures, column)),
        ];

    public static ExportColumn Answer(IReadOnlyList<string> measures) =>
        Beside(measures, new("answer", row => row.Notes?.Answer));

    // Programs have always been free to report measures of these names, and scripts rely on finding them.
    private static ExportColumn Beside(IReadOnlyList<string> measures, ExportColumn column) =>
        measures.Contains(column.Name) ? Beside(measures, column with { Name = $"expgrid_{column.Name}" }) : column;

    // So here too a program's measure keeps its name, and the checker's gives way.
    private static ExportColumn MeasureColumn(IReadOnlyList<string> measures, string stored)
    {
        var shared = LaterMeasures.Where(own =>
            measures.Contains(own) && measures.Contains(ReportedMeasures.NameFor(own))
        );
        var name = shared.Contains(stored)
            ? $"expgrid_{stored}"
            : shared.FirstOrDefault(own => ReportedMeasures.NameFor(own) == stored, stored);
        return new(name, row => Measure(row, stored));
    }

    private static ExportColumn[] Trailing(bool maximise) =>
        [
            new("best_known", row => row.Instance.BestKnown),
            new("gap", row => row.Gap(maximise)),
            new("rounds", row => row.Result?.Rounds),
            new("seconds", row => row.Seconds),
            new("attempts", row => (long)row.Attempts),
            new("worker", row => row.Worker?.Name),
            new("error", row => row.Error),
            new("repeated", row => row.Repeated),
            new("cell", row => row.Cell),
        ];

    private static double? Measure(CellRow row, string name)
    {
        foreach (var measure in row.Result?.Measures ?? [])
        {
            if (measure.Key == name)
                return measure.Value;
        }
        return null;
    }
}

/// <summary>Programs with their versions, which stay text even where they look like numbers.</summary>
internal sealed record Versions(IReadOnlyDictionary<string, string> ByProgram);
