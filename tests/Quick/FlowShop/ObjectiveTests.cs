using CsCheck;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Tests.Solvers;

namespace ExperimentGrid.Tests.FlowShop;

public class ObjectiveTests
{
    private const string Jobs = """ "jobs": [{"processing": [3, 2]}, {"processing": [1, 4]}, {"processing": [2, 1]}]""";
    private const string Setups = """ "setups": [[[0,1,3], [2,0,1], [1,2,0]], [[0,2,1], [1,0,3], [1,1,0]]]""";

    public static TheoryData<string> Objectives => [.. BuiltInProblem.ShopObjectives.Select(each => each.Name)];

    [Fact]
    public void The_worked_flow_time_is_19() =>
        Assert.Equal(19, Draw.Objective(Shop($$"""{"objective": "flow-time", {{Jobs}} }"""), "auto"));

    // Transposed matrices would give 11, and setups that wait for their job 13.
    [Fact]
    public void The_worked_setups_give_their_schedule()
    {
        var shop = Shop($$"""{ {{Jobs}}, {{Setups}} }""");
        Assert.Equal([0, 1, 3, 6, 9, 11], ShopTiming.Schedule(shop, [1, 0, 2]).Select(operation => operation.Start));
        Assert.Equal(12, Draw.Objective(shop, "auto"));
    }

    [Fact]
    public void A_setup_waits_until_a_blocking_job_has_left_and_is_drawn_there()
    {
        // Job 3 ends on the first machine at 4, and blocks it until the second has been set up, at 8.
        var shop = Shop($$"""{"links": "blocking", {{Jobs}}, {{Setups}} }""");
        var pauses = shop.Pauses(ShopTiming.Schedule(shop, [1, 2, 0])).ToList();
        Assert.Contains(new Pause(PauseKind.Blocking, 0, 4, 8), pauses);
        Assert.Contains(new Pause(PauseKind.Setup, 0, 8, 9), pauses);
    }

    // The checker shares no code with the timing, so each holds the other to the rules.
    [Fact]
    public void The_checker_accepts_a_sequences_schedule_and_none_that_is_earlier_anywhere() =>
        Gen.Select(Gen.Int[1, 5], Gen.Int).Holds(150, each =>
        {
            var random = Draw.Stream(each.Item2);
            var shop = Shops.Any(random, each.Item1, most: 100_000);
            var sequence = random.Permutation(shop.Jobs);
            var schedule = ShopTiming.Schedule(shop, sequence);
            Assert.Equal(ShopTiming.Value(shop, sequence), shop.Check(schedule).Objective);

            // Operations that no-wait links join can only move together.
            var chosen = random.Pick(schedule);
            var earlier = Array.ConvertAll(schedule, other =>
                IsJoined(other) ? other with { Start = other.Start - 1, End = other.End - 1 } : other
            );
            Assert.Throws<InvalidScheduleException>(() => shop.Check(earlier));

            bool IsJoined(Operation other) =>
                other.Job == chosen.Job
                && shop.Links[Math.Min(other.Machine, chosen.Machine)..Math.Max(other.Machine, chosen.Machine)]
                    .All(link => link == Link.NoWait);
        });

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Every_search_finds_the_enumerated_optimum(string name)
    {
        var objective = BuiltInProblem.ShopObjectives.Single(each => each.Name == name);
        Gen.Select(Gen.Int[1, 6], Gen.Int).Holds(20, each =>
        {
            var shop = Shops.Any(Draw.Stream(each.Item2), each.Item1, objective, most: 99);
            var optimum = Shops.Optimum(shop);
            foreach (var solver in (string[])["auto", "ig", "ils", "sa", "tabu"])
            {
                var found = Draw.Solve(shop, solver, "rounds=150").Evaluation.Objective;
                Assert.Equal((solver, optimum), (solver, found));
            }
        });
    }

    [SkippableFact]
    public void A_no_wait_line_with_setups_is_still_a_tour()
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "It enumerates the sequences of eight jobs.");
        var random = Draw.Stream(1);
        var times = Enumerable.Range(0, 8).Select(_ => new decimal[] { random.Between(1, 20), random.Between(1, 20) });
        var setups = SetupMatrices.Of(8, 2, (_, _, _) => random.Between(0, 40));
        var shop = ShopInstance.Numbered([.. times], "no-wait", setups: setups);
        Assert.Contains("tour", ShopSearch.Method(shop).Name);
        Assert.Equal(Shops.Optimum(shop), Draw.Solve(shop, "ig", "rounds=500").Evaluation.Objective);
    }

    [Theory]
    [InlineData("objective=flow-time", "tabu", "neighbourhood=blocks", "'blocks' is for the makespan")]
    [InlineData("setups=1..9", "sa", "neighbourhood=blocks", "without setups or releases")]
    [InlineData("release-range=1", "ils", "neighbourhood=blocks", "without setups or releases")]
    [InlineData("objective=flow-time", "johnson", "", "for the makespan")]
    [InlineData("objective=flow-time", "tabu", "start=edd", "needs due dates")]
    [InlineData("objective=tardiness tardiness-factor=0.4", "beam", "", "use auto")]
    public void A_method_that_does_not_suit_is_refused(string options, string name, string given, string cause)
    {
        var shop = Shops.Uniform($"machines=2 {options}");
        var solver = shop.Problem.FindSolver(name);
        Assert.Contains(cause, solver.WhyUnsupported(shop, solver.Resolve(Draw.Settings(given))));
    }

    [Theory]
    [InlineData("makespan", "1 0 2")]
    [InlineData("flow-time", "2 0 1")]
    [InlineData("tardiness", "0 2 1")]
    public void Neh_takes_up_the_jobs_in_the_order_that_suits_the_objective(string objective, string order)
    {
        var shop = Shop(
            $$"""
            {"objective": "{{objective}}",
             "jobs": [{"processing": [4], "due": 1}, {"processing": [9], "due": 3}, {"processing": [3], "due": 2}]}
            """
        );
        Assert.Equal(order, string.Join(' ', ShopRules.Priorities(shop)));
    }

    [Fact]
    public void An_instance_comes_back_whole_from_its_json() =>
        Gen.Select(Gen.Int[1, 5], Gen.Int).Holds(40, each =>
        {
            var random = Draw.Stream(each.Item2);
            var shop = Shops.Any(random, each.Item1);
            var copy = (ShopInstance)Catalogue.FromJson(shop.ToJson());
            var sequence = random.Permutation(shop.Jobs);
            Assert.Equal(ShopTiming.Schedule(shop, sequence), ShopTiming.Schedule(copy, sequence));
            Assert.Equal(ShopTiming.Value(shop, sequence), ShopTiming.Value(copy, sequence));
        });

    [Fact]
    public void Drawn_due_dates_and_setups_leave_the_times_and_each_other_alone()
    {
        var both = Shops.Uniform("tardiness-factor=0.4 setups=1..9");
        Assert.Equal(Shops.Uniform("").Processing, both.Processing);
        Assert.Equal(Shops.Uniform("tardiness-factor=0.4").DueDates, both.DueDates);
        Assert.Equal(Shops.Uniform("setups=1..9").SetupsBetween(3, 4), both.SetupsBetween(3, 4));
        Assert.All(both.SetupsBetween(3, 4).ToArray(), setup => Assert.InRange(setup, 1, 9));
    }

    // The lower bound of ta002 is 1290 in Taillard's own file.
    [Fact]
    public void Drawn_due_dates_lie_around_a_share_of_Taillards_lower_bound()
    {
        var shop = (ShopInstance)Draw.Generate("flow-shop", "taillard", "tardiness-factor=0.5 due-range=0", number: 2);
        Assert.Equal([645], shop.DueDates.Distinct());
    }

    private static ShopInstance Shop(string json) => (ShopInstance)Draw.Json("flow-shop", json);
}
