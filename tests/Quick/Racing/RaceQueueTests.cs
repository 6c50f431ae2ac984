using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Tests.Coordinator;
using ExperimentGrid.Worker;

namespace ExperimentGrid.Tests.Racing;

public class RaceQueueTests : SimulatedSweep
{
    private const string Rules = "random, given, cds, neh, {solver: tabu, rounds: 2}";

    [Fact]
    public void Many_workers_lost_messages_and_crashes_lead_to_the_same_race_as_one_thread()
    {
        var plan = Raced(Rules);
        var alone = Finished(World(plan, workers: 1, threads: 1));
        Assert.True(alone.Drops.DistinctBy(drop => drop.After).Count() > 1);

        var random = new Random(1);
        var crashes = 0;
        var crowd = World(plan, workers: 10, threads: 4);
        crowd.Duration = _ => 3 * Math.Pow(random.NextDouble(), 4);
        crowd.Network = () => random.Next(20) == 0 ? [] : [0.1 * random.NextDouble()];
        crowd.CrashesNow = () => random.Next(60) == 0 && crashes++ < 3;
        var together = Finished(crowd);
        Assert.InRange(crashes, 1, int.MaxValue);
        Assert.Equal(alone.Drops, together.Drops);
        Assert.Equal((alone.Judged, alone.Ending), (together.Judged, together.Ending));
    }

    [Fact]
    public void One_thread_with_long_searches_starts_none_that_is_not_needed()
    {
        var world = World(Raced(Rules), workers: 1, threads: 1);
        world.Duration = _ => 2;
        var race = Finished(world);
        Assert.Equal(Enumerable.Range(0, 5).Sum(race.Needed), world.Starts.Count);
        Assert.Equal(new(600, world.Starts.Count, 0, 600 - world.Starts.Count), world.Sweep.Cells.Counts);
    }

    [Fact]
    public void Threads_run_ahead_of_a_slow_search_but_only_so_far()
    {
        var world = World(Raced("random, neh"), workers: 1, threads: 4);
        world.Duration = work => PlaceOf(world, work) == 29 ? 500 : 2;
        Finished(world);

        // Past the one in question, a quarter of the 29 that are judged and two searches for each thread.
        Assert.Equal(29 + 7 + 4, world.Starts.Max(start => PlaceOf(world, start.Work)));
    }

    [Fact]
    public void A_search_that_is_no_longer_needed_is_stopped()
    {
        var world = World(Raced("random, given, neh, {name: twin, solver: tabu, rounds: 0}"), workers: 1, threads: 16);
        world.Duration = work => PlaceOf(world, work) >= 30 && work.Method.Solver.Name == "random" ? 1e6 : 2;
        Finished(world);
        var gambles = world.Starts.Select(start => start.Work).Where(work => world.Duration(work) > 2).ToList();
        Assert.NotEmpty(gambles);
        Assert.All(gambles, work => Assert.True(work.Interrupted.IsCancellationRequested));
    }

    [Fact]
    public void A_shared_search_goes_only_as_far_as_its_surviving_settings()
    {
        // Without rounds the search is CDS, which is soon beaten; and what is not shown takes no part.
        const string Search = "{solver: tabu, start: cds, rounds: [0, 3, 9]}, {solver: sa, rounds: 3}";
        var world = World(Raced(Search, "compare: {show: [rounds=0, tabu rounds=3, sa]}"), workers: 1, threads: 1);
        world.Duration = _ => 2;
        var race = Finished(world);
        var searches = world.Starts.Select(start => start.Work).Where(work => work.Method.Solver.Name == "tabu");
        var checkpoints = searches.Select(work => work.Lease.Checkpoints.Length).ToList();
        Assert.True(race.Needed(0) < race.Needed(1));
        Assert.Equal((race.Needed(0), race.Needed(1)), (checkpoints.Count(count => count == 2), checkpoints.Count));
    }

    [Fact]
    public void A_failure_that_only_running_ahead_met_does_not_count()
    {
        var world = World(Raced("random, neh"), workers: 1, threads: 8);
        world.Duration = work => PlaceOf(world, work) == 29 ? 60 : 1;
        world.Solve = (_, work) => PlaceOf(world, work) == 30 ? Failing(work, FailureKind.Error) : Solving(work);
        Finished(world);
        Assert.Contains(world.Log.Failures, failure => failure.Final);
        Assert.Equal((0, 0), (world.Sweep.Cells.Counts.Failed, world.Sweep.Cells.Counts.Pending));
    }

    [Fact]
    public void After_a_restart_a_worker_keeps_the_search_that_it_ran_ahead()
    {
        var world = World(Raced("neh, {solver: tabu, rounds: 0}"), workers: 1, threads: 8);
        world.Duration = _ => 100;
        world.After(750, () => world.Restart());
        world.Run(790);
        var ahead = world.Starts.Select(start => start.Work).Where(work => PlaceOf(world, work) >= 30).ToList();
        Assert.NotEmpty(ahead);
        Assert.DoesNotContain(ahead, work => work.Interrupted.IsCancellationRequested);
    }

    private static Simulation World(Plan plan, int workers, int threads)
    {
        var world = new Simulation(plan);
        for (var worker = 0; worker < workers; worker++)
            world.Join(threads);
        return world;
    }

    private static Race Finished(Simulation world)
    {
        world.Run(10_000);
        Assert.True(world.Sweep.Race.Race.IsOver && world.Sweep.IsComplete);
        return world.Sweep.Race.Race;
    }

    // The instances all differ, so they have the numbers of their rows.
    private static int PlaceOf(Simulation world, Assignment work) =>
        world.Sweep.Race.Race.PlaceOf(world.Sweep.Book.Keys.Find(work.Lease.Search).Value.Instance);

    private Plan Raced(string algorithms, string more = "")
    {
        var text = $$"""
            problem: flow-shop
            instances: {generate: uniform, jobs: 8, machines: 4, count: 120}
            algorithms: [{{algorithms}}]
            limits: {attempts: 1}
            race: true
            {{more}}
            """;
        return new(ExperimentFile.Read(Write("e.yaml", text)));
    }
}
