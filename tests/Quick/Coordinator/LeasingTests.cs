using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Tests.Coordinator;

public class LeasingTests : SimulatedSweep
{
    [Fact]
    public void A_thousand_random_fault_schedules_each_end_with_one_right_result_a_cell()
    {
        var plan = PlanOf("{solver: ig, rounds: [1, 3]}", 16);
        var calm = new Simulation(plan);
        var solved = new Dictionary<SearchKey, Outcome>();
        calm.Solve = (_, work) => solved[work.Lease.Search] = Solving(work);
        calm.Join(1);
        calm.Run(1000);
        for (var seed = 0; seed < 1000; seed++)
        {
            var random = Draw.Stream(seed);
            var alwaysFails = seed % 3 == 0 ? random.Between(1, 16) : -1;
            var kills = seed % 4 == 1 ? 7 : -1;
            var world = Troubled(plan, random, seed);
            world.Solve = (_, work) =>
            {
                var runsApart = work.Lease.Precaution != Precaution.None;
                if (work.Lease.Seed == kills)
                    return runsApart ? Failing(work, FailureKind.Lost) : Replace(world, 3);
                return work.Lease.Seed == alwaysFails ? Failing(work, FailureKind.Error) : solved[work.Lease.Search];
            };
            world.Run(3000);

            Assert.True(world.Sweep.IsComplete, $"seed {seed} did not end");
            world.Sweep.Commit();
            var stored = world.Log.Results;
            var expected = calm.Log.Results.Where(each => each.Key.Search.Seed != alwaysFails).ToList();
            expected.RemoveAll(each => each.Key.Search.Seed == kills);
            Assert.True(expected.Count == stored.Count, $"seed {seed} has {stored.Count} of {expected.Count} results");
            Assert.All(expected, each => Assert.Equal(each.Value.Schedule, stored[each.Key].Schedule));
            Assert.Equal(32 - expected.Count, world.Sweep.Cells.Counts.Failed);
            var cells = stored.Keys.Select(cell =>
                (world.Sweep.Book.Keys.Of(cell.Search), plan.Methods[0].Checkpoints[cell.Checkpoint].Limit)
            );
            Assert.Subset(cells.ToHashSet(), world.Acknowledged);
        }
    }

    [Fact]
    public void Each_kind_of_failure_has_its_own_budget_and_the_waits_double()
    {
        var world = new Simulation(PlanOf("random", 1, "{attempts: {error: 4, timeout: 2, invalid: 3}}"));
        var kinds = new Queue<FailureKind>([FailureKind.Timeout, FailureKind.Invalid, FailureKind.Invalid]);
        world.Solve = (_, work) => Failing(work, kinds.Count > 0 ? kinds.Dequeue() : FailureKind.Error);
        world.Join(1);
        world.Run(1000);
        Assert.Equal([false, false, false, false, false, false, true], world.Log.Failures.Select(each => each.Final));
        Assert.All([1, 2, 3], errors =>
        {
            var backOff = 0.125 * Math.Pow(2, errors);
            Assert.InRange(world.Starts[3 + errors].Time - world.Starts[2 + errors].Time, backOff, backOff + 0.4);
        });
    }

    [Fact]
    public void A_retry_waits_for_a_worker_that_has_not_failed_it_but_not_for_ever()
    {
        var world = new Simulation(PlanOf("random", 2)) { Duration = work => work.Lease.Seed == 1 ? 1000 : 1 };
        world.Solve = (_, work) => world.Starts.Count == 2 ? Failing(work, FailureKind.Error) : Solving(work);
        world.Join(1);
        world.Join(1);
        world.Run(100);
        Assert.InRange(world.Starts[2].Time, 31, 33);
    }

    [Fact]
    public void A_worker_that_fails_everything_is_set_aside_and_its_cells_go_to_another()
    {
        var world = new Simulation(PlanOf("random", 500));
        var broken = world.Join(1);
        world.Join(1);
        world.Solve = (node, work) => node == broken ? Failing(work, FailureKind.Error) : Solving(work);
        world.Run(1000);
        Assert.Equal(500, world.Log.Results.Count);
        Assert.InRange(world.Log.Failures.Count, 8, 30);
        Assert.Distinct(world.Log.Failures.Select(failure => failure.Search));
    }

    [Fact]
    public void A_cell_far_longer_than_a_lease_runs_once()
    {
        var world = new Simulation(PlanOf("random", 1)) { Duration = _ => 3600 };
        world.Join(1);
        world.Join(1);
        world.Run(10_000);
        Assert.Equal((1, 0, 1), (world.Log.Results.Count, world.Log.Failures.Count, world.Starts.Count));
    }

    [Theory]
    [InlineData(0.001, 4, 2, 160_000)]
    [InlineData(0.1, 4, 4, 5000)]
    [InlineData(600, 4, 4, 64)]
    [InlineData(10, 50, 20, 20_000)]
    public void Workers_stay_busy_and_share_the_tail_whatever_a_cell_takes(
        double seconds,
        int workers,
        int threads,
        int cells
    )
    {
        var world = new Simulation(PlanOf("random", cells)) { Duration = _ => seconds };
        Outcome first = null;
        world.Solve = (_, work) => (first ??= Solving(work)) with { Search = work.Lease.Search };
        for (var worker = 0; worker < workers; worker++)
            world.Join(threads);
        world.Run(100_000);
        Assert.Equal(cells, world.Log.Results.Count);
        Assert.InRange(cells * seconds / (workers * threads) / world.Clock.Seconds, 0.95, 1);
    }

    [Fact]
    public void A_search_with_several_cores_has_them_to_itself_on_a_worker_that_is_large_enough()
    {
        var plan = PlanOf("random, {command: 'dotnet {seed} {cores}', cores: 3}", 6);
        var world = new Simulation(plan) { Duration = _ => 10 };
        Outcome first = null;
        world.Solve = (_, work) => (first ??= Solving(work)) with { Search = work.Lease.Search };
        var large = world.Join(4, allowsCommands: true);
        world.Join(2, allowsCommands: true);
        world.Run(1000);

        Assert.Equal(12, world.Log.Results.Count);
        var onLarge = world.Starts.FindAll(start => start.Node == large);
        Assert.Equal(6, onLarge.Count(start => start.Work.Method.Cores == 3));
        var coresInUse = onLarge.Select(start =>
            onLarge.Where(other => start.Time - other.Time is >= 0 and < 9.9).Sum(other => other.Work.Method.Cores)
        );
        Assert.Equal(4, coresInUse.Max());
    }

    [Fact]
    public void A_search_with_more_cores_than_any_worker_has_runs_alone()
    {
        var world = new Simulation(PlanOf("random, {command: 'dotnet {seed} {cores}', cores: 64}", 1));
        world.Duration = _ => 10;
        Outcome first = null;
        world.Solve = (_, work) => (first ??= Solving(work)) with { Search = work.Lease.Search };
        world.Join(2, allowsCommands: true);
        world.Run(1000);
        Assert.Equal(2, world.Log.Results.Count);
        Assert.InRange(world.Starts[1].Time - world.Starts[0].Time, 10, 11);
    }

    private static Simulation Troubled(Plan plan, SplitMix64 random, int seed)
    {
        double[] durations = seed % 5 == 0 ? [0.001, 0.3, 2, 40] : [0.001, 0.3, 2];
        var world = new Simulation(plan) { Duration = work => durations[(work.Lease.Seed + seed) % durations.Length] };
        world.Network = () =>
            random.Between(0, 19) switch
            {
                0 => [],
                1 => [0.01, random.Between(0, 5000) / 1000.0],
                _ => [random.Between(1, 200) / 1000.0],
            };
        world.CrashesNow = () => world.Clock.Seconds < 20 && random.Between(0, 60) == 0;
        for (var workers = random.Between(1, 3); workers > 0; workers--)
            world.Join(random.Between(1, 3));
        for (var faults = 6; faults > 0; faults--)
            world.After(random.Between(0, 15_000) / 1000.0, () => Disturb(world, random));
        return world;
    }

    private static void Disturb(Simulation world, SplitMix64 random)
    {
        var node = random.Pick(world.Nodes);
        switch (random.Between(0, 4))
        {
            case 0:
                node.FrozenUntil = world.Clock.Seconds + 20;
                break;
            case 1:
                node.CutOffUntil = world.Clock.Seconds + 20;
                break;
            case 2:
                world.FrozenUntil = world.Clock.Seconds + 20;
                break;
            case 3:
                node.IsAlive = false;
                Replace(world, 2);
                break;
            default:
                node.Backlog.Close();
                Replace(world, 2);
                break;
        }
    }
}
