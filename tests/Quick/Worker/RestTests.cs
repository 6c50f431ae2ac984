using ExperimentGrid.Messages;
using ExperimentGrid.Tests.Coordinator;
using ExperimentGrid.Worker;

namespace ExperimentGrid.Tests.Workers;

/// <summary>A worker looks at its backlog only every few seconds while that is settled.</summary>
public class RestTests : SimulatedSweep
{
    [Theory]
    [InlineData(3, 1)]
    [InlineData(10, 2)]
    [InlineData(300, 3)]
    public void A_resting_worker_renews_its_lease_several_times_before_it_runs_out(int lease, int seconds)
    {
        var pulse = new Pulse { IsResting = true };
        pulse.FitTo(TimeSpan.FromSeconds(lease));
        Assert.Equal(TimeSpan.FromSeconds(seconds), pulse.Pause);
    }

    [Fact]
    public void A_checkpoint_ends_the_rest_and_so_does_an_outcome_that_is_held_back()
    {
        var backlog = WithOneSearch();
        Assert.False(backlog.IsSettled);
        var work = backlog.Take(wait: false);
        Assert.True(backlog.IsSettled);

        var calls = 0;
        backlog.RunningLow += () => calls++;
        work.Reach(new CellResult(1, 0, [], 1, 0, []));
        Assert.Equal((false, 1), (backlog.IsSettled, calls));
        backlog.OpenExchange();
        Assert.True(backlog.IsSettled);

        var outcome = new Outcome(work.Lease.Search, [new(3, 0, [], 3, 0, [])], null, 0);
        backlog.Finish(work, outcome with { HoldBack = TimeSpan.FromSeconds(1) });
        Assert.Equal((false, 2), (backlog.IsSettled, calls));
    }

    private Backlog WithOneSearch()
    {
        var clock = new ManualClock();
        var sweep = new MemoryLog().Open(PlanOf("{solver: ig, rounds: [1, 3]}", 1), clock);
        var backlog = new Backlog(WorkerInfo.OfThisProcess(1, allowsCommands: false), clock);
        backlog.Accept((WorkerAccepted)sweep.Register(backlog.Worker, isLocal: true));
        backlog.Apply((ExchangeAnswered)sweep.Answer(backlog.OpenExchange()));
        return backlog;
    }
}
