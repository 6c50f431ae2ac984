using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Tests.FlowShop;

/// <summary>Flow shops with any mix of links, setups and releases, at sizes of time for every width of lane.</summary>
internal static class Shops
{
    public static ShopInstance Any(SplitMix64 random, int jobs, Objective objective = null, long? most = null)
    {
        string[] kinds = ["buffer", "buffer", "no-wait", "blocking"];
        var longest = most ?? random.Pick([2L, 99, 99, 1500, 100_000, 10_000_000_000]);
        var machines = random.Between(1, 5);
        var links = machines == 1 || random.Between(0, 2) > 0
            ? random.Pick(kinds)
            : string.Join(',', Words.Repeat(machines - 1, () => random.Pick(kinds)));
        var times = Words.Repeat(jobs, () => Words.Repeat(machines, () => UpTo(longest)).ToArray()).ToList();
        var latestRelease = random.Pick([0, 0, longest * jobs / 2]);
        var heaviest = random.Pick([5, 5, longest > 100_000 ? 5 : 60_000]);
        var terms = times.Select((_, job) => new JobTerms(
            job > 0 && random.Between(0, 9) == 0 ? null : UpTo(longest * jobs),
            UpTo(heaviest),
            UpTo(latestRelease)
        ));
        var setups = random.Between(0, 1) == 0 ? null : SetupMatrices.Of(jobs, machines, (_, _, _) => UpTo(longest));
        var shop = ShopInstance.Numbered(times, links, [.. terms], setups);
        return (ShopInstance)shop.Under(objective ?? random.Pick(BuiltInProblem.ShopObjectives));

        decimal UpTo(long limit) => random.Between(0, limit);
    }

    public static ShopInstance Uniform(string options) => (ShopInstance)Draw.Generate("flow-shop", "uniform", options);

    public static long Optimum(ShopInstance shop) =>
        Draw.Permutations(shop.Jobs).Min(sequence => ShopTiming.Value(shop, sequence));
}
