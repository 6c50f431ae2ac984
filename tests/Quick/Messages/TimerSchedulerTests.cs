using Akka.Actor;
using Akka.Configuration;
using Akka.Event;
using ExperimentGrid.Messages.Nodes;

namespace ExperimentGrid.Tests.Messaging;

public sealed class TimerSchedulerTests : IDisposable
{
    private static readonly TimeSpan Soon = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly TimerScheduler _scheduler = new(Config.Empty, NoLogger.Instance);

    private IAdvancedScheduler Advanced => ((IScheduler)_scheduler).Advanced;

    public void Dispose() => _scheduler.Dispose();

    [Fact]
    public async Task A_task_is_repeated_in_spite_of_its_faults_until_it_is_cancelled()
    {
        using var cancelable = new Cancelable(_scheduler as IScheduler);
        var third = new TaskCompletionSource();
        var runs = 0;
        Advanced.ScheduleRepeatedly(TimeSpan.Zero, Soon, Fail, cancelable);
        await third.Task.WaitAsync(Patience);
        await TwentyTimerRounds();
        Assert.Equal(3, runs);

        void Fail()
        {
            runs++;
            if (runs < 3)
                throw new InvalidOperationException();
            cancelable.Cancel();
            third.TrySetResult();
        }
    }

    [Fact]
    public async Task A_single_task_runs_once_and_none_runs_after_the_system_has_ended()
    {
        var first = new TaskCompletionSource();
        var runs = 0;
        Advanced.ScheduleOnce(Soon, Count);
        await first.Task.WaitAsync(Patience);
        await TwentyTimerRounds();
        _scheduler.Dispose();
        Advanced.ScheduleOnce(Soon, Count);
        await TwentyTimerRounds();
        Assert.Equal(1, runs);

        void Count()
        {
            runs++;
            first.TrySetResult();
        }
    }

    private static async Task TwentyTimerRounds()
    {
        for (var round = 0; round < 20; round++)
            await Task.Delay(Soon);
    }
}
