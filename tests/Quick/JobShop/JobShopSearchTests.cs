using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop;
using ExperimentGrid.Solvers.Problems.JobShop.Auto;

namespace ExperimentGrid.Tests.JobShop;

public class JobShopSearchTests
{
    [Theory]
    [MemberData(nameof(Shops.Objectives), MemberType = typeof(Shops))]
    public void Auto_finds_the_optimum_of_enumeration(string objective) =>
        Assert.All(Enumerable.Range(10, 12), seed =>
        {
            var shop = Shops.Any(seed, jobs: 3, longestRoute: 3, objective);
            Assert.Equal(Shops.Optimum(shop), Draw.Objective(shop, "auto", "rounds=4"));
        });

    [Theory]
    [InlineData("tabu", "neighbourhood=insertion memory=visited rounds=200")]
    [InlineData("sa", "temperature=2 rounds=15")]
    [InlineData("ils", "temperature=2 rounds=100")]
    public void The_common_searches_find_the_optimum_under_every_objective(string solver, string settings)
    {
        foreach (var objective in BuiltInProblem.ShopObjectives)
        {
            Assert.All(Enumerable.Range(0, 6), seed =>
            {
                var shop = Shops.Any(seed, jobs: 3, longestRoute: 2, objective.Name);
                Assert.Equal(Shops.Optimum(shop), Draw.Objective(shop, solver, settings));
            });
        }
    }

    [Theory]
    [InlineData("n1")]
    [InlineData("n5")]
    [InlineData("n7")]
    public void Tabu_search_solves_the_worked_examples_in_each_neighbourhood(string neighbourhood)
    {
        var settings = $"start=lwkr neighbourhood={neighbourhood} rounds=30";
        Assert.Equal(9, Draw.Objective(Shops.Parse(Shops.Classic), "tabu", settings));
        Assert.Equal(7, Draw.Objective(Shops.Parse(Shops.Flexible), "tabu", settings));
    }

    [Theory]
    [InlineData("", "n7", false)]
    [InlineData("objective=flow-time", "n1", false)]
    [InlineData("objective=flow-time", "n7", true)]
    [InlineData("options=2", "n1", true)]
    public void A_neighbourhood_too_large_to_list_is_refused_before_the_run(string options, string name, bool refused)
    {
        var shop = Shops.Generate($"jobs=3600 machines=2 {options}");
        var tabu = shop.Problem.FindSolver("tabu");
        var why = tabu.WhyUnsupported(shop, tabu.Resolve(Draw.Settings($"neighbourhood={name}")));
        Assert.Equal(refused, why?.Contains("'solver: auto'") ?? false);
    }

    [Fact]
    public void A_search_cites_the_paper_of_its_neighbourhood()
    {
        var tabu = JobShopProblem.Definition.FindSolver("tabu");
        var method = tabu.Method(Shops.Parse(Shops.Classic), tabu.Resolve(Draw.Settings("neighbourhood=n7")));
        Assert.Contains("Zhang, Li, Guan and Rao", method.Citation);
    }

    [Fact]
    public void A_child_replaces_the_member_that_it_is_near_and_not_the_worst()
    {
        var shop = Shops.Generate("jobs=8 machines=1");
        var population = new Population(2, new(shop, Draw.Stream(1), Draw.NoLimit));
        population.Offer([0, 1, 2, 3, 4, 5, 6, 7], value: 10);
        population.Offer([7, 6, 5, 4, 3, 2, 1, 0], value: 20);
        population.Offer([1, 0, 2, 3, 4, 5, 6, 7], value: 11);
        Assert.Equal([10, 20], population.Members.Select(member => member.Value));
        population.Offer([1, 0, 2, 3, 4, 5, 6, 7], value: 9);
        Assert.Equal([9, 20], population.Members.Select(member => member.Value));
        population.Offer([4, 5, 6, 7, 0, 1, 2, 3], value: 15);
        Assert.Equal([9, 15], population.Members.Select(member => member.Value));
    }

    [SkippableFact]
    public void Auto_comes_within_one_percent_of_the_optimum_of_ta01()
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "it makes a million tabu steps.");
        var shop = Draw.Generate(Shops.Problem, "taillard", "");
        Assert.InRange(Draw.Objective(shop, "auto", "rounds=1000"), 1231, 1243);
    }

    [Theory]
    [MemberData(nameof(Shops.Objectives), MemberType = typeof(Shops))]
    public void The_lower_bound_never_passes_the_optimum(string objective) =>
        Assert.All(Enumerable.Range(100, objective == "makespan" ? 200 : 20), seed =>
        {
            var shop = Shops.Any(seed, jobs: 3, longestRoute: 2, objective);
            Assert.InRange(LowerBound.Of(shop), 0, Shops.Optimum(shop));
        });

    [Theory]
    [InlineData("2 3\n0 1 1 5 2 2\n0 2 1 5 2 3", 13)] // One machine, between the least head and the least tail
    [InlineData("3 2 2\n1 2 1 5 2 5\n1 2 1 5 2 5\n1 2 1 5 2 5", 8)] // The work shared out, and rounded up
    [InlineData("2 2\n0 9 1 9\n1 1 0 1", 18)] // The longest job
    public void The_lower_bound_is_the_best_of_its_kinds(string text, long bound) =>
        Assert.Equal(bound, LowerBound.Of(Shops.Parse(text)));

    [Fact]
    public void Auto_stops_at_the_lower_bound()
    {
        var shop = Shops.Generate("jobs=20 machines=4");
        var solver = shop.Problem.FindSolver("auto");
        var result = solver.Solve(new(shop, solver.Resolve(Draw.Settings("")), 1, [300], default))[0];
        Assert.Equal(LowerBound.Of(shop), result.Objective);
        Assert.InRange(result.Rounds, 0, 20);
    }

    [Theory]
    [InlineData("jobs=8 machines=8")]
    [InlineData("jobs=8 machines=6 options=1..2")]
    [InlineData("jobs=6 machines=6 objective=flow-time")]
    public void A_checkpoint_of_auto_is_what_a_shorter_run_gives(string options)
    {
        var shop = Shops.Generate(options);
        var solver = shop.Problem.FindSolver("auto");
        var request = new SolveRequest(shop, solver.Resolve(Draw.Settings("")), 1, [1, 4], default);
        var alone = solver.Solve(request with { Checkpoints = [4] })[0];
        Assert.Equal(alone.Schedule, solver.Solve(request)[1].Schedule);
    }

    [Fact]
    public void A_walk_between_two_solutions_goes_its_share_of_a_shortest_way() =>
        Assert.All(Enumerable.Range(0, 30), seed =>
        {
            var shop = Shops.Any(seed, jobs: 6, longestRoute: 5);
            var random = Draw.Stream(seed);
            var relinker = new Relinker(shop, random, Draw.NoLimit);
            var start = Shops.RandomOrder(shop, random);
            var goal = Shops.RandomOrder(shop, random);
            var halfway = relinker.Walk(start, goal, 0.5);
            shop.Check(DispatchOrder.Schedule(shop, halfway));
            Assert.Equal(MachineSequences.Of(shop, goal), MachineSequences.Of(shop, relinker.Walk(start, goal, 1)));
            if (shop.IsFlexible)
                return;
            var distance = relinker.Distance(start, goal);
            Assert.Equal(distance / 2, relinker.Distance(start, halfway));
            Assert.Equal(distance - distance / 2, relinker.Distance(halfway, goal));
        });

    // One machine, so that the rule alone decides. Job 4 comes later, and has a second operation elsewhere.
    [Theory]
    [InlineData("spt", "2 4 3 1")]
    [InlineData("lpt", "1 3 2 4")]
    [InlineData("mwkr", "1 4 3 2")]
    [InlineData("lwkr", "2 3 1 4")]
    [InlineData("mor", "1 4 2 3")]
    [InlineData("fifo", "1 2 3 4")]
    [InlineData("wspt", "3 4 2 1")]
    [InlineData("edd", "3 1 2 4")]
    [InlineData("odd", "3 4 1 2")]
    public void A_rule_takes_the_waiting_operation_that_it_ranks_first(string rule, string jobs)
    {
        var shop = Draw.Json(Shops.Problem, """
            {"jobs": [{"due": 8, "operations": [{"machine": 1, "processing": 5}]},
                      {"due": 9, "operations": [{"machine": 1, "processing": 2}]},
                      {"due": 4, "weight": 9, "operations": [{"machine": 1, "processing": 3}]},
                      {"due": 12, "release": 1, "operations": [{"machine": 1, "processing": 1},
                                                               {"machine": 2, "processing": 9}]}]}
            """);
        var schedule = Draw.Solve(shop, rule).Incumbent.Schedule.Where(each => each.Machine == 0);
        Assert.Equal(jobs, string.Join(' ', schedule.OrderBy(each => each.Start).Select(each => each.Job + 1)));
    }

    [Fact]
    public void A_rule_sends_an_operation_to_the_machine_where_it_would_end_first() =>
        Assert.Equal(5, Draw.Objective(Shops.Parse("2 2 2\n1 2 1 4 2 9\n1 2 1 2 2 5"), "fifo"));

    [Fact]
    public void Every_rule_gives_a_feasible_schedule_of_awkward_shops() =>
        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            var shop = Shops.Any(seed, jobs: 6, longestRoute: 5);
            foreach (var rule in shop.Problem.Parts.Rules)
                Assert.InRange(Draw.Objective(shop, rule.Name), LowerBound.Of(shop), (decimal)shop.Horizon);
        });
}
