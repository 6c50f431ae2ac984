using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace ExperimentGrid.Reports.Statistics;

/// <summary>Friedman's test on the ranks within each instance, as Demšar (JMLR 7, 2006) sets it out.</summary>
/// <param name="Chi2">With the correction for ties.</param>
/// <param name="Ranks">Mean ranks; 1 is best.</param>
/// <param name="CriticalDifference">Nemenyi's, at 5%.</param>
internal sealed record Friedman(
    int N,
    double? Chi2,
    double? P,
    double? Chi2Uncorrected,
    double? CriticalDifference,
    Dictionary<string, double> Ranks,
    string? Note
)
{
    /// <param name="rows">For each instance a value for each label; less is better.</param>
    public static Friedman Of(IReadOnlyList<string> labels, IEnumerable<double[]> rows)
    {
        var (k, n, ties, sums) = ((double)labels.Count, 0, 0.0, new double[labels.Count]);
        foreach (var ranked in rows.Select(row => Statistics.Ranks.Of(row, Statistics.Ranks.OfMeans)))
        {
            (n, ties) = (n + 1, ties + ranked.Ties);
            for (var column = 0; column < sums.Length; column++)
                sums[column] += ranked.Ranks[column];
        }
        var ranks = labels.Zip(sums, (label, sum) => (label, sum / n)).Where(_ => n > 0).ToDictionary();
        var spread = 1 - ties / (n * k * (k * k - 1));
        var note =
            k < 2 ? "There is only one algorithm, so there is nothing to rank."
            : n < 2 ? "Fewer than two instances have a result for every algorithm, so the ranks cannot be tested."
            : spread <= 0 ? "All algorithms tie on every instance, so the ranks cannot be tested."
            : null;
        if (note is not null)
            return new(n, null, null, null, null, ranks, note);
        var plain = 12 / (n * k * (k + 1)) * sums.Sum(sum => Math.Pow(sum - n * (k + 1) / 2, 2));
        return new(
            n,
            plain / spread,
            SpecialFunctions.GammaUpperRegularized((k - 1) / 2, plain / spread / 2),
            plain,
            RangeQuantile(labels.Count) * Math.Sqrt(k * (k + 1) / (12.0 * n)),
            ranks,
            null
        );
    }

    // The 95% point of the range of so many standard normal values. Printed tables stop long before 42.
    private static double RangeQuantile(int count) =>
        Bisection.FindRoot(
            range =>
            {
                var sum = 0.0;
                for (var step = -200; step <= 200; step++)
                {
                    sum +=
                        Normal.PDF(0, 1, step / 20.0)
                        * Math.Pow(Normal.CDF(0, 1, step / 20.0 + range) - Normal.CDF(0, 1, step / 20.0), count - 1);
                }

                return count * sum / 20 - 0.95;
            },
            2,
            12,
            1e-9
        );
}
