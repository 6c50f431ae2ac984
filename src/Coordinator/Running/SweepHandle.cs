using System.Diagnostics;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>What a coordinator actor and the thread that started it share. It outlives the actor.</summary>
/// <param name="linger">The least time to stay, so that the workers of an earlier run can come back and be sent home.</param>
internal sealed class SweepHandle(Sweep sweep, TimeSpan linger = default)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Progress _progress = Progress.Of(sweep);

    /// <summary>Held by whoever touches <see cref="Sweep"/>, so that an actor that is slow to stop cannot meet its successor.</summary>
    public Lock Gate { get; } = new();

    public Sweep Sweep => sweep;

    public bool Lingers => Stopwatch.GetElapsedTime(_started) < linger;

    public Progress Progress => _progress;

    /// <summary>Completes once every cell is settled and the workers have been told, or when the sweep cannot go on.</summary>
    public Task Ended => _ended.Task;

    public void Publish() => _progress = Progress.Of(sweep);

    public void End(Exception? fault = null)
    {
        lock (Gate)
            _ = fault is null ? _ended.TrySetResult() : _ended.TrySetException(fault);
    }
}
