namespace ExperimentGrid.Experiments.Racing;

/// <summary>
/// Intervals for a mean that hold at all sample sizes at once, and so wherever one stops: Theorem 4.9 of Wang and
/// Ramdas (arXiv 2310.03722). For n normal values with sum S and sum of squares V about their true mean,
/// <code>G = sqrt(c² / (n + c²)) ((n + c²) V / ((n + c²) V - S²))^(n / 2)</code>
/// is a martingale, which ever reaches 1 / level with a chance of at most the level. The interval is the means that
/// keep it below that.
/// </summary>
/// <param name="precision">The paper's c². Any value is valid; it decides at which n the intervals are best.</param>
internal sealed class ConfidenceSequence(double level, double precision = ConfidenceSequence.UsualPrecision)
{
    /// <summary>The best for about 50 instances, and nearly so for several times as many.</summary>
    public const double UsualPrecision = 4;

    private readonly List<double> _radii = [double.PositiveInfinity];

    /// <summary>The chance that any of the intervals misses the mean.</summary>
    public double Level => level;

    /// <summary>In standard deviations (with the divisor n); infinite while there are too few values.</summary>
    public double Radius(int n)
    {
        while (_radii.Count <= n)
            _radii.Add(Compute(_radii.Count));
        return _radii[n];
    }

    /// <summary>
    /// A sample that happens to lack its long tail has both too short a mean and too small a variance. So the paper's
    /// interval is lengthened on that side, by twice the term for skewness in the Cornish-Fisher expansion of t: such a
    /// sample understates its skewness too. The other side stays, and so does the guarantee for normal values.
    /// </summary>
    /// <param name="squares">The sum of the squares of the values about their mean, and likewise the cubes.</param>
    public Shortfall Around(double mean, int n, double squares, double cubes)
    {
        var radius = Radius(n);
        if (!double.IsFinite(radius))
            return new(mean, double.NegativeInfinity, double.PositiveInfinity);
        var reach = radius * Math.Sqrt(squares / n);
        var tail = squares > 0 ? 2 * (cubes / squares) * radius * radius / 3 : 0;
        return new(mean, mean - reach + Math.Min(0, tail), mean + reach + Math.Max(0, tail));
    }

    private double Compute(int n)
    {
        var weight = n + precision;
        var q = Math.Pow(level * level * precision / weight, 1.0 / n);
        var room = q * weight - precision;
        return room > 0 ? Math.Sqrt((1 - q) * weight / room) : double.PositiveInfinity;
    }
}
