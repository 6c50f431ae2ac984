using ExperimentGrid.Experiments.Planning;

namespace ExperimentGrid.Tests.Coordinator;

public class ForecastTests : SimulatedSweep
{
    private const string ThreeSizes = "{generate: uniform, jobs: [5, 10, 20], machines: 2, count: 4}";

    [Fact]
    public void Budgets_count_each_search_up_to_its_last_pending_checkpoint()
    {
        var cells = new Cells(PlanOf("{solver: ig, time: [n*m*30ms, n*m*90ms]}, neh", 2));
        Assert.Equal((2.16, 2, 1), Rounded(Budgets.Of(cells)));
        cells[cells.Plan[0], 1] = CellState.Done;
        Assert.Equal((1.44, 2, 1), Rounded(Budgets.Of(cells)));

        static (double, int, int) Rounded(Budgets each) => (Math.Round(each.Seconds, 9), each.Timed, each.Untimed);
    }

    [Fact]
    public void A_command_with_several_cores_costs_as_many_times_its_budget() =>
        Assert.Equal(40, Budgets.Of(new(PlanOf("{command: 'echo {time} {cores}', time: 10s, cores: 4}", 1))).Seconds);

    [Fact]
    public void A_size_that_was_not_timed_follows_the_growth_of_the_others()
    {
        var cells = new Cells(PlanOf("{solver: ig, rounds: 1}", 1, instances: ThreeSizes));
        var forecast = new Forecast(cells);
        Assert.True(double.IsNaN(forecast.Pending().Total));
        forecast.Observe(WithJobs(cells.Plan, 5), 0, 1);
        forecast.Observe(WithJobs(cells.Plan, 10), 0, 8);
        Assert.Equal(4 * (1 + 8 + 64), forecast.Pending().Total, 6);
    }

    [Fact]
    public void A_budget_holds_until_searches_are_seen_to_end_sooner()
    {
        var cells = new Cells(PlanOf("{solver: ig, stall: 1, time: n*1s}", 1, instances: ThreeSizes));
        var forecast = new Forecast(cells);
        Assert.Equal(4 * 35, forecast.Pending().Total, 6);
        forecast.Observe(WithJobs(cells.Plan, 5), 0, 2);
        Assert.Equal(4 * (2 + 8 + 20), forecast.Pending().Total, 6);
    }

    [Fact]
    public void The_sample_spans_the_sizes_and_leaves_out_what_a_budget_predicts()
    {
        var plan = PlanOf("{solver: ig, time: [1h, 2h]}, {solver: tabu, rounds: [1, 2]}", 5, instances: ThreeSizes);
        var sample = Array.ConvertAll(TimingSample.Of(plan), number => plan[number]);
        Assert.Equal([5, 10, 20], sample.Select(search => plan.Instances[search.Instance].Instance.Jobs));
        Assert.All(sample, search => Assert.Equal(1, search.Method));
    }

    [Fact]
    public void The_work_left_is_right_throughout_a_run_of_very_unequal_cells()
    {
        const int Threads = 3;
        var plan = PlanOf("{solver: ig, rounds: 1}, random", 4, instances: ThreeSizes);
        var world = new Simulation(plan)
        {
            Duration = work => work.Method.Solver.Name == "ig" ? Math.Pow(work.Instance.Jobs, 2) / 10 : 0.01,
        };
        world.Join(Threads);
        var total = 16 * (2.5 + 10 + 40);
        for (var seconds = 60; seconds <= 240; seconds += 20)
        {
            world.Run(seconds);
            var workload = world.Progress.Workload;
            Assert.InRange(workload.Spent / (Threads * seconds), 0.95, 1);
            Assert.InRange((workload.Spent + workload.Left) / total, 0.98, 1.02);
        }
    }

    private static int WithJobs(Plan plan, int jobs) =>
        Array.FindIndex(plan.Instances, each => each.Instance.Jobs == jobs);
}
