using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Tests.Coordinator;

namespace ExperimentGrid.Tests.Solvers;

public class SharedTimeTests : SimulatedSweep
{
    [Theory]
    [InlineData("{solver: ig, time: [n*m*30ms, n*m*60ms, n*m*90ms]}", 1)]
    [InlineData("{solver: tabu, stall: 9, time: [0.5ms, 2s, 1h]}", 1)]
    [InlineData("{solver: ig, time: [1s, n*1ms, n*2ms]}", 2)]
    [InlineData("{solver: ig, rounds: [1, 2], time: [1s, 2s, 3s]}", 3)]
    [InlineData("{solver: ig, time: [1.0000001ms, 2ms]}", 2)]
    [InlineData("{command: 'echo {time}', time: [1s, 2s]}", 2)]
    public void Budgets_of_one_form_come_from_one_search(string algorithm, int searches) =>
        Assert.Equal(searches, PlanOf(algorithm, 1).Searches);

    [Fact]
    public void A_cell_has_the_same_identity_alone_and_in_a_list()
    {
        var alone = PlanOf("{solver: ig, time: 2s}", 1).Methods[0].Checkpoints[0].Setting;
        var listed = PlanOf("{solver: ig, time: [1s, 2s]}", 1).Methods[0].Checkpoints[1].Setting;
        Assert.Equal((alone.Hash, "2s"), (listed.Hash, listed.Parameters["time"]));
    }

    [Fact]
    public void Every_budget_of_a_list_is_held_to_the_timeout()
    {
        var error = Assert.Throws<InputException>(() => PlanOf("{solver: ig, time: [1s, 9s]}", 1, "{timeout: 5s}"));
        Assert.Contains("its time of 9s", error.Message);
    }

    [Theory]
    [InlineData("tabu")]
    [InlineData("ig")]
    [InlineData("sa")]
    [InlineData("ils")]
    public void Earlier_budgets_leave_the_course_of_a_search_as_it_is(string search)
    {
        var plan = PlanOf($"{{solver: {search}, time: [2ms, 6ms, 15ms]}}", 1, instances: "{generate: uniform}");
        var instance = plan.Instances[0].Instance.Load();
        var method = plan.Methods[0];
        var checkpoints = Array.ConvertAll(method.Checkpoints, checkpoint => checkpoint.Limit);
        var results = method.Solver.Solve(new(instance, method.Shared, 1, checkpoints, CancellationToken.None));

        Assert.Equal(checkpoints, results.Select(result => result.Checkpoint));
        var byRounds = method.Shared.Without(Checkpoints.TimeUnit);
        foreach (var (result, budget) in results.Zip([0.002, 0.006, 0.015]))
        {
            instance.Verify(result.Schedule, result.Objective);
            Assert.True(result.Seconds >= budget);
            long[] around = [result.Rounds, result.Rounds + 1];
            var counted = method.Solver.Solve(new(instance, byRounds, 1, around, CancellationToken.None));
            Assert.InRange(result.Objective, counted[1].Objective, counted[0].Objective);
        }
    }

    [Fact]
    public void What_a_round_finds_after_a_budget_does_not_count_for_it()
    {
        var search = new SlowRound(start: 0, improvement: 0.05);
        var results = search.RunByTime([1, 2], [0.04, 1000], reached: null);
        Assert.Equal([100, 90], results.Select(result => result.Objective));
        Assert.Equal([100, 90], results.Select(result => result.Schedule[0].End));
    }

    [Fact]
    public void A_start_that_outlasts_a_budget_shows_in_its_time()
    {
        var search = new SlowRound(start: 0.02, improvement: 0);
        var first = search.RunByTime([1, 2], [0.001, 1000], reached: null)[0];
        Assert.Equal(100, first.Objective);
        Assert.True(first.Seconds >= 0.02);
    }

    [Fact]
    public void A_budget_is_delivered_while_the_search_goes_on()
    {
        var plan = PlanOf("{solver: tabu, time: [1ms, 1h]}", 1, instances: "{generate: uniform}");
        var method = plan.Methods[0];
        var checkpoints = Array.ConvertAll(method.Checkpoints, checkpoint => checkpoint.Limit);
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var reached = 0;
        var request = new SolveRequest(plan.Instances[0].Instance.Load(), method.Shared, 1, checkpoints, stop.Token)
        {
            Reached = _ =>
            {
                reached += stop.IsCancellationRequested ? 0 : 1;
                stop.Cancel();
            },
        };
        Assert.Equal(checkpoints[0], Assert.Single(method.Solver.Solve(request)).Checkpoint);
        Assert.Equal(1, reached);
    }

    /// <summary>Has one round, which never looks at the clock's alarm and improves 100 to 90.</summary>
    private sealed class SlowRound : IterativeSearch
    {
        private readonly double _improvement;

        public SlowRound(double start, double improvement)
            : base(new RunContext(long.MaxValue, new SearchClock(CancellationToken.None), null))
        {
            _improvement = improvement;
            SpinWait.SpinUntil(() => Clock.Seconds >= start);
            KeepStart([100], 100);
        }

        protected override bool Step()
        {
            SpinWait.SpinUntil(() => Clock.Seconds >= _improvement);
            KeepIfBest([90], 90);
            return false;
        }

        protected override Operation[] Decode(int[] encoding) => [new(0, 0, 0, encoding[0])];
    }
}
