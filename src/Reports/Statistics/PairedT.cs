using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace ExperimentGrid.Reports.Statistics;

/// <summary>The two-sided t-test of differences against 0, with its 95% interval and Cohen's d for paired samples.</summary>
internal sealed record PairedT(double T, double P, double Low, double High, double EffectSize)
{
    private static readonly ConcurrentDictionary<int, double> CriticalValues = new();

    /// <summary>Null for fewer than two differences, or for constant ones.</summary>
    public static PairedT? Of(Moments differences)
    {
        if (
            differences is not { Mean: { } mean, Deviation: > 0 and { } deviation }
            || Ranks.Tie(differences.Sorted[0], differences.Sorted[^1], Ranks.OfDifferences)
        )
        {
            return null;
        }

        var (freedom, error) = (differences.Count - 1, deviation / Math.Sqrt(differences.Count));
        var reach =
            error * CriticalValues.GetOrAdd(freedom, static freedom => Brent.FindRoot(t => TwoSided(t, freedom) - 0.05, 1.9, 13, 1e-13));
        return new(mean / error, TwoSided(mean / error, freedom), mean - reach, mean + reach, mean / deviation);
    }

    // From the tail itself, since 1 minus the distribution function would turn every small p into 0.
    private static double TwoSided(double t, double freedom) =>
        SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + t * t));
}
