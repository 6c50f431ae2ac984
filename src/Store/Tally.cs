using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;

namespace ExperimentGrid.Store;

/// <summary>Counts rows of a matrix by their state, and sums what their runs used.</summary>
internal sealed class Tally
{
    public long Total { get; private set; }

    /// <summary>Includes the cells without a solution.</summary>
    public long Done { get; private set; }

    public long Failed { get; private set; }

    public long Skipped { get; private set; }

    /// <summary>Those of the skipped for which the store has a result all the same.</summary>
    public long Spare { get; private set; }

    public long Pending => Total - Done - Failed - Skipped;

    public long NoSolution { get; private set; }

    public long Overran { get; private set; }

    public long Stopped { get; private set; }

    public long Suspended { get; private set; }

    /// <summary>Of the commands that were measured; null if none was.</summary>
    public double? ProcessorSeconds { get; private set; }

    /// <summary>The most bytes that any command took.</summary>
    public long? PeakMemory { get; private set; }

    public static Tally Of(IEnumerable<CellRow> rows)
    {
        var tally = new Tally();
        foreach (var row in rows)
            tally.Add(row);
        return tally;
    }

    public override string ToString() =>
        $"total {Total}, done {Done}, failed {Failed}, pending {Pending}{(Skipped > 0 ? $", skipped {Skipped}" : "")}";

    public void Add(CellRow row)
    {
        Total++;
        Done += row.State == CellState.Done ? 1 : 0;
        Failed += row.State == CellState.Failed ? 1 : 0;
        Skipped += row.State == CellState.Skipped ? 1 : 0;
        Spare += row.HasSpareResult ? 1 : 0;
        Overran += row.Overran ? 1 : 0;
        if (row.Notes is not { } notes)
            return;
        NoSolution += notes.NoSolution ? 1 : 0;
        Stopped += notes.Stopped ? 1 : 0;
        Suspended += notes.Suspended ? 1 : 0;
        if (notes.ProcessorSeconds is { } seconds && !row.Repeated)
            ProcessorSeconds = (ProcessorSeconds ?? 0) + seconds;
        if (notes.PeakMemory is { } bytes)
            PeakMemory = Math.Max(PeakMemory ?? 0, bytes);
    }
}
