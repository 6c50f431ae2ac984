using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Messages;

namespace ExperimentGrid.Coordinator.Running;

/// <param name="Finished">Searches since it registered.</param>
/// <param name="Fetched">How far it has come with a large instance or file, from 0 to 1.</param>
internal sealed record WorkerProgress(WorkerInfo Info, int Held, long Finished, bool SetAside, double? Fetched = null);

/// <summary>A sweep's durable state at one moment, safe to read on any thread.</summary>
/// <param name="NeedsCommands">Searches wait that none of the workers is allowed to run.</param>
internal sealed record Progress(Counts Counts, int OpenSearches, WorkerProgress[] Workers, bool NeedsCommands)
{
    public Workload Workload { get; init; }

    /// <summary>Many of the pending cells may yet be skipped.</summary>
    public bool IsRace { get; init; }

    public static Progress Of(Sweep sweep)
    {
        var book = sweep.Book;
        var workers = book.Holders.Select(each =>
            new WorkerProgress(each.Info, each.Searches.Count, each.Finished, book.IsSetAside(each), each.Fetched)
        );
        return new(sweep.Cells.Counts, book.OpenSearches, [.. workers], book.NeedsCommands)
        {
            Workload = book.ReadWorkload(),
            IsRace = sweep.Cells.Plan.Experiment.Matrix.Race is not null,
        };
    }
}
