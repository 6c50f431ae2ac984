using System.Diagnostics;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Worker;

/// <summary>
/// One go at a search. A search that stood still has had less than its time, so its later results are either thrown
/// away, for another go, or marked.
/// </summary>
internal sealed class Attempt : IDisposable
{
    // An hour's search is not begun again for a second that it lost. It is marked.
    private const double ShareThatMayBeLost = 0.01;

    private readonly Assignment _work;
    private readonly AwakeClock _clock;
    private readonly bool _mayBeRepeated;
    private readonly CancellationTokenSource? _limit;
    private readonly TimeSpan _lostBefore;
    private readonly double? _processorBefore;
    private readonly long _started = Stopwatch.GetTimestamp();
    private bool _programWasStopped;

    /// <param name="results">Those of earlier attempts, to which this one adds.</param>
    public Attempt(Assignment work, List<CellResult> results, AwakeClock clock, bool mayBeRepeated)
    {
        _work = work;
        _clock = clock;
        _mayBeRepeated = mayBeRepeated;
        Results = results;
        var timeout = work.Method.Terms.Timeout;
        if (timeout is null && !work.Method.IsTimed)
            return;

        _lostBefore = clock.Lost;
        _processorBefore = work.Method.IsTimed && !work.Method.Solver.RunsCommands ? ThreadClock.Seconds() : null;
        _limit = CancellationTokenSource.CreateLinkedTokenSource(work.Interrupted);
        _limit.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
        clock.Resumed += EndIfSpoiled;
    }

    public List<CellResult> Results { get; }

    public CancellationToken Cancel => _limit?.Token ?? _work.Interrupted;

    public long[] CheckpointsLeft =>
        Results.Count == 0 ? _work.Lease.Checkpoints : _work.Lease.Checkpoints[Results.Count..];

    public bool IsComplete => Results.Count == _work.Lease.Checkpoints.Length;

    /// <summary>Whether a stop may be why it is not complete: it cut into the budget, or ran out the timeout.</summary>
    public bool ShouldBeRepeated => !IsComplete && (IsSpoiled || (_mayBeRepeated && LostSeconds > 0 && TimedOut));

    public double Seconds => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    private double? ProcessorShare =>
        _processorBefore is null ? null : (ThreadClock.Seconds() - _processorBefore) / Seconds;

    private bool TimedOut => Seconds >= _work.Method.Terms.Timeout?.TotalSeconds;

    private double LostSeconds => _limit is null ? 0 : (_clock.Lost - _lostBefore).TotalSeconds;

    private bool IsSpoiled =>
        _mayBeRepeated && (_programWasStopped || (LostSeconds > 0 && LostSeconds > ShareThatMayBeLost * NextBudget));

    private double NextBudget
    {
        get
        {
            var checkpoints = _work.Lease.Checkpoints;
            var next = checkpoints[Math.Min(Results.Count, checkpoints.Length - 1)];
            return Checkpoints.Seconds(_work.Instance, _work.Method.Settings, next);
        }
    }

    /// <summary>Takes a checkpoint while the search goes on. The last one comes with the outcome.</summary>
    public void Reach(Incumbent solution)
    {
        if (solution.Checkpoint != _work.Lease.Checkpoints[^1] && Add(solution))
            _work.Reach(Results[^1]);
    }

    /// <summary>False for a checkpoint that it has, and for one that is spoiled.</summary>
    public bool Add(Incumbent solution)
    {
        if (Results.Count > 0 && solution.Checkpoint <= Results[^1].Checkpoint)
            return false;
        var notes = solution.Notes;
        if (_work.Method.IsTimed && LostSeconds > 0)
            notes = (notes ?? new RunNotes()) with { Suspended = true };
        else if (notes is { Suspended: true })
            _programWasStopped = true;
        if (IsSpoiled)
            return false;
        Results.Add(Pack(solution, notes));
        return true;
    }

    public void Dispose()
    {
        if (_limit is null)
            return;
        _clock.Resumed -= EndIfSpoiled;
        _limit.Dispose();
    }

    private CellResult Pack(Incumbent solution, RunNotes? notes) =>
        new(
            solution.Checkpoint,
            solution.Objective,
            Schedule.Pack(solution.Schedule),
            solution.Rounds,
            solution.Seconds,
            Convergence.Pack(solution.Improvements),
            solution.Reported,
            notes?.ToJson(),
            ProcessorShare
        );

    private void EndIfSpoiled()
    {
        try
        {
            if (IsSpoiled)
                _limit!.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // It has ended by itself meanwhile.
        }
    }
}
