using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// The options with which a generator adds due dates, weights, releases and setups to its times. They are drawn from
/// streams of their own, so an axis over one option leaves the rest of the instance as it is.
/// </summary>
internal static class ShopExtras
{
    private static readonly Parameter Setups =
        Parameter.Range("setups", "draws sequence-dependent setups, as in 1..49", 0, 1_000_000_000);

    public static IReadOnlyList<Parameter> Options { get; } = [Links.Option, Setups, .. DrawnTerms.Options];

    /// <summary>
    /// Due dates lie around a lower bound on the makespan (Vallada, Ruiz and Minella, Comput. Oper. Res. 35, 2008).
    /// </summary>
    /// <param name="label">Tells these times from the generator's others.</param>
    public static ShopInstance Build(decimal[][] times, Settings options, string label)
    {
        var terms = DrawnTerms.Draw(options, times.Length, LowerBound(times), SplitMix64.For($"{label} terms"));
        var setups = options.Has(Setups.Name) ? DrawSetups(times, options.Range(Setups.Name), label) : null;
        return ShopInstance.Numbered(times, options.Find(Links.Option.Name), terms, setups);
    }

    // As in Ruiz, Maroto and Alcaraz (Eur. J. Oper. Res. 165, 2005), the first job has none.
    private static SetupMatrices? DrawSetups(decimal[][] times, WholeRange range, string label)
    {
        var random = SplitMix64.For($"{label} setups");
        return SetupMatrices.Of(times.Length, times[0].Length, (_, from, _) =>
            from == SetupTimes.Initial ? 0 : random.Between(range)
        );
    }

    // Taillard's: the longest job, or a machine's work between the shortest way to it and the shortest way from it.
    private static decimal LowerBound(decimal[][] times)
    {
        var before = new decimal[times.Length];
        var after = Array.ConvertAll(times, row => row.Sum());
        var bound = after.Max();
        for (var machine = 0; machine < times[0].Length; machine++)
        {
            var shortestBefore = before.Min();
            decimal work = 0;
            for (var job = 0; job < times.Length; job++)
            {
                work += times[job][machine];
                before[job] += times[job][machine];
                after[job] -= times[job][machine];
            }
            bound = Math.Max(bound, shortestBefore + work + after.Min());
        }
        return bound;
    }
}
