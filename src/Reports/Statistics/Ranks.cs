namespace ExperimentGrid.Reports.Statistics;

internal static class Ranks
{
    /// <summary>Two means are equal if they differ only by the rounding of their sums.</summary>
    public const double OfMeans = 2e-15;

    /// <summary>Subtraction loses digits, as in 0.768 - 0.763, so differences need more room to tie.</summary>
    public const double OfDifferences = 1e-10;

    public static bool Tie(double a, double b, double tolerance) => Math.Abs(a - b) <= tolerance * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>Ranks from 1 for the least value, ties sharing their mean rank; and the sum of t^3 - t over ties of size t.</summary>
    public static (double[] Ranks, double Ties) Of(double[] values, double tolerance)
    {
        var (sorted, order, ranks, ties) = (values.ToArray(), Enumerable.Range(0, values.Length).ToArray(), new double[values.Length], 0.0);
        Array.Sort(sorted, order);
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            end = first + 1;
            while (end < sorted.Length && Tie(sorted[first], sorted[end], tolerance))
                end++;
            for (var at = first; at < end; at++)
                ranks[order[at]] = (first + end + 1) / 2.0;
            ties += Math.Pow(end - first, 3) - (end - first);
        }
        return (ranks, ties);
    }
}
