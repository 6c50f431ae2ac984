using ExperimentGrid.Solvers.Problems.FlowCell;

namespace ExperimentGrid.Tests.Objectives;

public class FlowCellObjectiveTests
{
    [Theory]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void Ig_and_auto_find_the_optimum_of_small_cells(string objective)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var instance = Dated.Cell(seed, 1 + seed % 6, objective);
            var found = Draw.Solve(instance, seed % 2 == 0 ? "ig" : "auto", "rounds=200").Evaluation.Objective;
            Assert.Equal((seed, Optimum(instance)), (seed, found));
        }
    }

    [Theory]
    [Trait("Category", "Kernel")]
    [MemberData(nameof(Dated.Objectives), MemberType = typeof(Dated))]
    public void Tabu_follows_the_plain_search(string objective)
    {
        string[] neighbourhoods = ["adjacent", "swap", "insertion", "reeves"];
        for (var seed = 0; seed < 32; seed++)
        {
            var given = $"neighbourhood={neighbourhoods[seed % 4]} representation={(seed < 16 ? "flat" : "segmented")}";
            Dated.RequirePlainCourse(Dated.Cell(seed, 2 + seed % 9, objective), given, seed);
        }
    }

    private static long Optimum(FlowCellInstance instance) =>
        Draw.Permutations(instance.Jobs)
            .Where(order => FamilyRuns(instance, order) == instance.UsedFamilies.Length)
            .Min(order => Dated.Value(instance, Ends(instance, order)));

    private static int FamilyRuns(FlowCellInstance instance, int[] order) =>
        1 + order.Zip(order.Skip(1)).Count(pair => instance.Family[pair.First] != instance.Family[pair.Second]);

    private static long[] Ends(FlowCellInstance instance, int[] order)
    {
        var ends = new long[instance.Jobs];
        var free = new long[instance.Machines];
        var previous = instance.NoFamily;
        foreach (var job in order)
        {
            var time = instance.ReleaseDate(job);
            for (var machine = 0; machine < free.Length; machine++)
            {
                var setUp = free[machine] + instance.Setups(previous, instance.Family[job])[machine];
                time = Math.Max(time, setUp) + instance.Times(job)[machine];
                free[machine] = time;
            }
            ends[job] = time;
            previous = instance.Family[job];
        }
        return ends;
    }
}
