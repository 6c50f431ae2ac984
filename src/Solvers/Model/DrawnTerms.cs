using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Input;

namespace ExperimentGrid.Solvers.Model;

/// <summary>
/// A generator's options for due dates, weights and releases. Due dates lie evenly around a share of an estimated
/// makespan, after Potts and Van Wassenhove (Oper. Res. Lett. 1, 1982).
/// </summary>
internal static class DrawnTerms
{
    private const string Tardiness = "tardiness-factor";
    private const string DueRange = "due-range";
    private const string Weights = "weights";
    private const string ReleaseRange = "release-range";

    public static IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Amount(Tardiness, "draws due dates around 1 minus this, times the estimated makespan", most: 1),
        Parameter.Amount(DueRange, "their spread, as a share of that makespan", "0.6", most: 2),
        Parameter.Range(Weights, "the jobs' weights", 0, 1_000_000, "1"),
        Parameter.Amount(ReleaseRange, "draws releases up to this share of that makespan", "0", most: 10),
    ];

    /// <summary>Draws the same numbers under any options, so that an axis over one changes nothing else.</summary>
    public static JobTerms[] Draw(Settings options, int jobs, decimal makespan, RandomStream random)
    {
        var terms = new JobTerms[jobs];
        var weights = options.Range(Weights);
        for (var job = 0; job < jobs; job++)
        {
            var release = Math.Floor(Share() * options.Amount(ReleaseRange) * makespan);
            var weight = weights.Least + Math.Floor(Share() * (weights.Most - weights.Least + 1));
            var spread = (Share() - 0.5m) * options.Amount(DueRange);
            decimal? due = options.Has(Tardiness)
                ? release + Math.Floor(Math.Max(0, 1 - options.Amount(Tardiness) + spread) * makespan)
                : null;
            terms[job] = new(due, weight, release);
        }
        return terms;

        decimal Share() => random.Between(0, 999_999_999) / 1_000_000_000m;
    }
}
