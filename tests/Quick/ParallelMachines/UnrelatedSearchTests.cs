using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Conformance;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.ParallelMachines;
using ExperimentGrid.Tests.Objectives;

namespace ExperimentGrid.Tests.ParallelMachines;

public class UnrelatedSearchTests
{
    [Theory]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void Auto_finds_the_optimum_of_small_instances(string objective)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var instance = Dated.Unrelated(seed, 1 + seed % 6, objective, mostMachines: 3);
            var found = Draw.Solve(instance, "auto", "rounds=30").Evaluation.Objective;
            Assert.Equal((seed, Optimum(instance)), (seed, found));
        }
    }

    [Theory]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void Auto_is_no_worse_than_any_rule_however_short_its_time(string objective)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var instance = Dated.Unrelated(seed, 30, objective);
            var rules = UnrelatedRules.All.Min(rule => Draw.Objective(instance, rule.Name));
            Assert.True(Draw.Objective(instance, "auto", "rounds=0") <= rules, $"seed {seed}");
        }
    }

    [Theory]
    [Trait("Category", "Kernel")]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void The_fast_inserters_follow_the_plain_one(string objective)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var instance = Dated.Unrelated(seed, 2 + seed, objective);
            var fast = Run(Inserter.Fastest(instance));
            var plain = Run(new Inserter(instance));
            Assert.Equal(plain.Schedule, fast.Schedule);
            Assert.Equal(
                plain.Improvements.Select(each => each.Objective),
                fast.Improvements.Select(each => each.Objective)
            );

            Incumbent Run(Inserter inserter) =>
                new RuinSearch(instance, inserter, new(long.MaxValue, Draw.NoLimit, Draw.Stream(seed))).Run([2])[0];
        }
    }

    [Theory]
    [Trait("Category", "Kernel")]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void Tabu_follows_the_plain_search(string objective)
    {
        string[] neighbourhoods = ["shift", "exchange", "critical"];
        string[] memories = ["moves", "visited", "precedence"];
        for (var seed = 0; seed < 36; seed++)
        {
            var given = $"neighbourhood={neighbourhoods[seed % 3]} memory={memories[seed / 3 % 3]}";
            Dated.RequirePlainCourse(Dated.Unrelated(seed, 1 + seed % 11, objective, mostMachines: 5), given, seed);
        }
    }

    [Theory]
    [InlineData("shift", 14)]
    [InlineData("exchange", 6)]
    [InlineData("critical", 14)]
    public void A_neighbourhood_has_each_of_its_neighbours_once(string name, int count)
    {
        // Three jobs end last on the first machine, and one is on the second.
        var instance = Draw.Json(
            "parallel-machines",
            """{"machines": 2, "jobs": [{"processing": 1}, {"processing": 1}, {"processing": 1}, {"processing": 1}]}"""
        );
        var solution = new UnrelatedSolution((UnrelatedInstance)instance, [0, 1, 2, 4, 3]);
        var moves = instance.Problem.Parts.Neighbourhoods.Find(part => part.Name == name).Value.Create(solution);
        var neighbours = moves.List().Select(move => string.Concat(moves.Neighbour(move).ToArray())).ToList();
        Assert.Equal((count, count), (neighbours.Count, neighbours.Distinct().Count()));
    }

    [Theory]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void Every_solver_and_neighbourhood_passes_the_check_for_plug_ins(string objective)
    {
        var instance = Dated.Unrelated(seed: 3, jobs: 6, objective);
        Assert.Equal(instance.Hash, Catalogue.FromJson(instance.ToJson()).Hash);
        var findings = new ConformanceCheck(instance.Problem, new("drawn", instance)).Run([]);
        Assert.DoesNotContain(findings, finding => finding.Verdict != Verdict.Passed);
    }

    // Every order of the jobs, cut into the machines' lists in every way.
    private static long Optimum(UnrelatedInstance instance)
    {
        var ends = new long[instance.Jobs];
        return Draw.Permutations(instance.Jobs).Min(order => Best(order, 0, 0, SetupTimes.Initial, 0));

        long Best(int[] order, int position, int machine, int previous, long free)
        {
            if (position == order.Length)
                return Dated.Value(instance, ends);
            var job = order[position];
            var start = Math.Max(free + instance.Setup(machine, previous, job), instance.ReleaseDate(job));
            ends[job] = start + instance.Time(job, machine);
            var here = Best(order, position + 1, machine, job, ends[job]);
            return machine + 1 == instance.Machines
                ? here
                : Math.Min(here, Best(order, position, machine + 1, SetupTimes.Initial, 0));
        }
    }
}
