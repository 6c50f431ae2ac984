using System.Runtime.InteropServices;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>
/// Writes results on a second thread while the next ones are checked, which for very short cells takes as long. It does
/// so only when hundreds come at once, and so takes no core from longer cells. The log has one caller at a time.
/// </summary>
internal sealed class PipelinedLog(IResultLog log) : IResultLog, IDisposable
{
    public const int BatchSize = 256;

    private List<NewResult> _batch = [];
    private Task _writing = Task.CompletedTask;

    public void AddResults(params ReadOnlySpan<NewResult> results)
    {
        _batch.AddRange(results);
        if (_batch.Count < BatchSize)
            return;
        _writing = WriteAfter(_writing, _batch);
        _batch = new(BatchSize);
    }

    public void AddFailure(
        Search search,
        int checkpoint,
        StoredWorker worker,
        FailureKind kind,
        string message,
        bool final,
        string? output
    )
    {
        CatchUp();
        log.AddFailure(search, checkpoint, worker, kind, message, final, output);
    }

    public void Commit()
    {
        CatchUp();
        log.Commit();
    }

    /// <summary>Writes all that was added, after which the caller may use the store beneath.</summary>
    public void CatchUp()
    {
        _writing.GetAwaiter().GetResult();
        Write(_batch);
        _batch.Clear();
    }

    /// <summary>Waits for the second thread. Its faults no longer matter, since no commit follows.</summary>
    public void Dispose() => _writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private async Task WriteAfter(Task earlier, List<NewResult> rows)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        Write(rows);
    }

    private void Write(List<NewResult> rows) => log.AddResults(CollectionsMarshal.AsSpan(rows));
}
