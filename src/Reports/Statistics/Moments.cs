using MathNet.Numerics.Statistics;

namespace ExperimentGrid.Reports.Statistics;

/// <summary>A sample in ascending order, so that nothing computed from it depends on the order in which it was given.</summary>
internal sealed class Moments
{
    public Moments(IEnumerable<double> values)
    {
        Sorted = [.. values];
        Array.Sort(Sorted);
        Mean = Data.Tally.MeanOf(Sorted.Select(value => (double?)value));
        Deviation = Count < 2 ? null : Math.Sqrt(Sorted.Sum(value => (value - Mean!.Value) * (value - Mean.Value)) / (Count - 1));
    }

    public double[] Sorted { get; }

    public int Count => Sorted.Length;

    public double? Mean { get; }

    /// <summary>The sample standard deviation.</summary>
    public double? Deviation { get; }

    public double? Median => Quantile(0.5);

    /// <summary>By the limits of West, Finch and Curran (1995): skewness beyond 2, or excess kurtosis beyond 7.</summary>
    public bool IsClearlyNotNormal =>
        Count >= 8 && Deviation > 0 && Sorted.SkewnessKurtosis() is var (skewness, kurtosis) && (Math.Abs(skewness) > 2 || kurtosis > 7);

    public double? Quantile(double share) => Count == 0 ? null : SortedArrayStatistics.QuantileCustom(Sorted, share, QuantileDefinition.R7);
}
