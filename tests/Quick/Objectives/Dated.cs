using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.FlowCell;
using ExperimentGrid.Solvers.Problems.ParallelMachines;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Tests.Objectives;

/// <summary>Seeded instances with due dates, weights and often releases, and with many ties and zeros.</summary>
internal static class Dated
{
    public static TheoryData<string> Objectives => ["makespan", "flow-time", "tardiness", "weighted-tardiness"];

    public static UnrelatedInstance Unrelated(int seed, int jobs, string objective, int mostMachines = 4)
    {
        var random = Draw.Stream(seed);
        var most = random.Pick([2L, 20, 99, 10_000_000_000]);
        var machines = random.Between(1, mostMachines);
        var longestSetup = random.Pick([0, most / 2, 2 * most]);
        var setups = SetupMatrices.Of(jobs, machines, (_, _, _) => random.Between(0, longestSetup));
        var terms = Terms(random, jobs, most * jobs / machines / 2);
        return Under(new UnrelatedInstance(Jobs(random, jobs, machines, most), setups, terms), objective);
    }

    public static FlowCellInstance Cell(int seed, int jobs, string objective)
    {
        var random = Draw.Stream(seed);
        var most = random.Pick([2L, 20, 99, 10_000_000_000]);
        var machines = random.Between(1, 4);
        var families = random.Between(1, 4);
        long[] setups = [.. Words.Repeat((families + 1) * families * machines, () => random.Between(0, 2 * most))];
        var instance = new FlowCellInstance(
            Jobs(random, jobs, machines, most),
            [.. Words.Repeat(jobs, () => random.Between(0, families - 1))],
            families,
            (machine, from, to) => setups[(from * families + to) * machines + machine],
            Terms(random, jobs, most * jobs)
        );
        return Under(instance, objective);
    }

    /// <summary>The objective by its definition, sharing no code with the product's.</summary>
    public static long Value(Instance instance, long[] ends)
    {
        var jobs = Enumerable.Range(0, ends.Length);
        return instance.Objective.Name switch
        {
            "makespan" => ends.Max(),
            "flow-time" => jobs.Sum(job => ends[job] - instance.ReleaseDate(job)),
            "tardiness" => jobs.Sum(Tardiness),
            _ => jobs.Sum(job => instance.JobWeight(job) * Tardiness(job)),
        };

        long Tardiness(int job) => Math.Max(0, ends[job] - instance.DueDate(job) ?? 0);
    }

    /// <summary>Runs a tabu search with a fast neighbourhood and its plain twin, and compares each round.</summary>
    public static void RequirePlainCourse(Instance instance, string given, int seed)
    {
        var solver = (NeighbourhoodSolver)instance.Problem.FindSolver("tabu");
        var settings = solver.Resolve(Draw.Settings($"start=random {given}"));
        var fast = Create();
        var plain = new PlainNeighbourhood(Create());
        var searches = new[] { fast, plain }
            .Select(each => solver.Begin(each, settings, new(long.MaxValue, Draw.NoLimit, Draw.Stream(seed))))
            .ToList();
        for (var round = 1; round <= 12; round++)
        {
            searches.ForEach(search => search.AdvanceTo(round));
            Assert.Equal(plain.Solution.Items, fast.Solution.Items);
            Assert.Equal(instance.Check(fast.Solution.Decode(fast.Solution.Items)).Objective, fast.Solution.Value);
        }

        Neighbourhood Create() => solver.CreateNeighbourhood(new(instance, settings, seed, [], default), Draw.NoLimit);
    }

    private static T Under<T>(T instance, string objective)
        where T : Instance => (T)instance.Problem.Parts.WithObjective(instance, objective);

    // The first job always has a due date.
    private static JobTerms[] Terms(RandomStream random, int jobs, long span)
    {
        var latestRelease = random.Pick([0, span]);
        return
        [
            .. Enumerable
                .Range(0, jobs)
                .Select(job => new JobTerms(
                    job > 0 && random.Between(0, 5) == 0 ? null : random.Between(0, span),
                    random.Between(0, 5),
                    random.Between(0, latestRelease)
                )),
        ];
    }

    private static List<(string, decimal[])> Jobs(RandomStream random, int jobs, int machines, long most) =>
        [
            .. Enumerable
                .Range(1, jobs)
                .Select(job => ($"j{job}", Words.Repeat(machines, () => (decimal)random.Between(0, most)).ToArray())),
        ];
}
