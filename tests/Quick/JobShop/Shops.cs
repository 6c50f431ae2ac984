using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop;

namespace ExperimentGrid.Tests.JobShop;

/// <summary>Seeded job shops that are awkward: times of 0, ties, revisits, releases and idle machines.</summary>
internal static class Shops
{
    public const string Problem = "job-shop";

    /// <summary>Its optimum is 9.</summary>
    public const string Classic = "3 2\n0 3 1 2\n1 4 0 1\n0 2 1 3\n";

    /// <summary>Its optimum is 7.</summary>
    public const string Flexible = "3 2 1.6\n2 2 1 3 2 5 1 2 2\n2 1 1 2 2 1 4 2 3\n1 2 1 4 2 2\n";

    public static TheoryData<string> Objectives => [.. BuiltInProblem.ShopObjectives.Select(each => each.Name)];

    public static JobShopInstance Parse(string text, string options = "") =>
        (JobShopInstance)JobShopProblem.Definition
            .Read(new TextFile("shop.txt", text) { Options = Draw.Settings(options) })[0].Instance;

    public static JobShopInstance Generate(string options, int number = 1) =>
        (JobShopInstance)Draw.Generate(Problem, "uniform", options, number);

    /// <summary>Every other seed gives a flexible one.</summary>
    public static JobShopInstance Any(int seed, int jobs, int longestRoute, string objective = "makespan")
    {
        var random = Draw.Stream(seed);
        var machines = random.Between(2, 4);
        var longest = random.Pick([2L, 9, 99, 10_000_000_000]);
        var latestRelease = random.Pick([0, 2 * longest]);
        var drawn = Enumerable.Range(1, jobs).Select(job => new RoutedJob(
            $"j{job}",
            [.. Words.Repeat(random.Between(longestRoute - 1, longestRoute), Options)],
            new(random.Between(0, longestRoute * longest), random.Between(0, 4), random.Between(0, latestRelease))
        ));
        var shop = new JobShopInstance(machines, [.. drawn]);
        return (JobShopInstance)shop.Under(BuiltInProblem.ShopObjectives.Single(each => each.Name == objective));

        MachineOption[] Options() =>
        [
            .. random.Permutation(machines)
                .Take(random.Between(1, 1 + seed % 2))
                .Select(machine => new MachineOption(machine, random.Between(0, longest))),
        ];
    }

    public static int[] RandomOrder(JobShopInstance shop, RandomStream random)
    {
        int[] jobs = [.. shop.JobOf];
        random.Shuffle(jobs);
        var next = shop.FirstOperation[..^1];
        var operations = Array.ConvertAll(jobs, job => next[job]++);
        return [.. operations.Select(each => random.Between(shop.FirstOption[each], shop.FirstOption[each + 1] - 1))];
    }

    /// <summary>Tries every order and every choice of machines, with none of the product's code for timing.</summary>
    public static long Optimum(JobShopInstance shop)
    {
        var done = new int[shop.Jobs];
        long[] jobFree = [.. shop.Releases];
        var machineFree = new long[shop.Machines];
        return Best(shop.Operations);

        long Best(int left)
        {
            var best = left == 0 ? Value(shop, jobFree) : long.MaxValue;
            for (var job = 0; job < shop.Jobs; job++)
            {
                for (var machine = 0; machine < shop.Machines; machine++)
                {
                    if (shop.OperationLength(job, done[job], machine) is not { } time)
                        continue;
                    var before = (jobFree[job], machineFree[machine]);
                    jobFree[job] = machineFree[machine] = Math.Max(jobFree[job], machineFree[machine]) + time;
                    done[job]++;
                    best = Math.Min(best, Best(left - 1));
                    done[job]--;
                    (jobFree[job], machineFree[machine]) = before;
                }
            }
            return best;
        }
    }

    private static long Value(JobShopInstance shop, long[] ends)
    {
        long value = 0;
        for (var job = 0; job < ends.Length; job++)
        {
            var late = Math.Max(0, ends[job] - shop.DueDates[job]);
            value = shop.Objective.Name switch
            {
                "makespan" => Math.Max(value, ends[job]),
                "flow-time" => value + ends[job] - shop.Releases[job],
                "tardiness" => value + late,
                _ => value + late * shop.Weights[job],
            };
        }
        return value;
    }
}
