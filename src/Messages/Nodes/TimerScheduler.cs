using System.Diagnostics;
using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Event;

namespace ExperimentGrid.Messages.Nodes;

/// <summary>
/// Gives Akka's timed tasks to the runtime's timers, which wake a thread only when something is due. Akka's own
/// scheduler wakes at every tick, which makes a waiting worker costly, and takes time from searches.
/// </summary>
internal sealed class TimerScheduler(Config config, ILoggingAdapter log) : SchedulerBase(config, log), IDisposable
{
    private const ConfigureAwaitOptions Quietly =
        ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding;

    private static readonly TimeSpan LongestDelay = TimeSpan.FromDays(49);

    private readonly CancellationTokenSource _stopped = new();
    private readonly long _started = Stopwatch.GetTimestamp();

    public override TimeSpan MonotonicClock => Stopwatch.GetElapsedTime(_started);

    public override TimeSpan HighResMonotonicClock => MonotonicClock;

    protected override DateTimeOffset TimeNow => DateTimeOffset.UtcNow;

    public void Dispose() => _stopped.Cancel();

    protected override void InternalScheduleTellOnce(
        TimeSpan delay,
        ICanTell receiver,
        object message,
        IActorRef sender,
        ICancelable? cancelable
    ) => _ = RunAsync(delay, interval: null, () => receiver.Tell(message, sender), cancelable);

    protected override void InternalScheduleTellRepeatedly(
        TimeSpan initialDelay,
        TimeSpan interval,
        ICanTell receiver,
        object message,
        IActorRef sender,
        ICancelable? cancelable
    ) => _ = RunAsync(initialDelay, interval, () => receiver.Tell(message, sender), cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, Action action, ICancelable? cancelable) =>
        _ = RunAsync(delay, interval: null, action, cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, IRunnable action, ICancelable? cancelable) =>
        _ = RunAsync(delay, interval: null, action.Run, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay,
        TimeSpan interval,
        Action action,
        ICancelable? cancelable
    ) => _ = RunAsync(initialDelay, interval, action, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay,
        TimeSpan interval,
        IRunnable action,
        ICancelable? cancelable
    ) => _ = RunAsync(initialDelay, interval, action.Run, cancelable);

    private async Task RunAsync(TimeSpan delay, TimeSpan? interval, Action action, ICancelable? cancelable)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(_stopped.Token, cancelable?.Token ?? default);
        for (TimeSpan? next = delay; next <= LongestDelay; next = interval)
        {
            await Task.Delay(next.Value, ended.Token).ConfigureAwait(Quietly);
            if (ended.IsCancellationRequested)
                return;
            Run(action);
        }
    }

    // One fault must not end a task that repeats.
    private void Run(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            Log.Error(error, "A timed task failed");
        }
    }
}
