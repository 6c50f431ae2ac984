using ExperimentGrid.Experiments.Racing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace ExperimentGrid.Tests.Racing;

public class ConfidenceSequenceTests
{
    [Theory]
    [InlineData(12, 0.05)]
    [InlineData(30, 0.05 / 11)]
    [InlineData(60, 0.001)]
    public void At_the_end_of_an_interval_the_mixture_of_likelihood_ratios_is_one_over_the_level(int n, double level)
    {
        // Values with a standard deviation of 1 whose mean lies one radius from 0.
        var radius = new ConfidenceSequence(level).Radius(n);
        var pull = n * radius / Math.Sqrt(n * (1 + radius * radius));
        var spread = 1 / Math.Sqrt(ConfidenceSequence.UsualPrecision);

        // The paper's martingale from its definition: the scale is integrated out, and the effect size is mixed over.
        var mixture = Sum(effect => Normal.PDF(0, spread, effect) * Likelihood(effect), -4, 4) / Likelihood(0);
        Assert.Equal(1, mixture * level, 4);

        double Likelihood(double effect) =>
            Sum(y => Math.Exp((n - 1) * Math.Log(y) - y * y / 2 + effect * pull * y - n * effect * effect / 2), 0, 40);

        static double Sum(Func<double, double> f, double from, double to) =>
            NewtonCotesTrapeziumRule.IntegrateComposite(f, from, to, 160);
    }

    [Fact]
    public void Too_few_values_give_no_interval()
    {
        var intervals = new ConfidenceSequence(0.05);
        Assert.Equal([false, false, true], new[] { 0, 6, 7 }.Select(n => double.IsFinite(intervals.Radius(n))));
    }

    [Fact]
    public void The_intervals_miss_a_normal_mean_less_often_than_their_level_although_each_is_looked_at()
    {
        var random = new Random(1);
        var intervals = new ConfidenceSequence(0.2);
        var missed = Enumerable.Range(0, 1000).Count(_ => EverMisses());

        // An ordinary interval would miss in nine of ten, and an endless one never.
        Assert.InRange(missed, 100, 200);

        bool EverMisses()
        {
            Duel duel = default;
            for (var n = 0; n < 400; n++)
            {
                duel.Add(Normal.Sample(random, 3, 7));
                if (duel.Shortfall(intervals) is { Low: > 3 } or { High: < 3 })
                    return true;
            }
            return false;
        }
    }

    [Fact]
    public void Only_the_side_of_the_long_tail_is_lengthened()
    {
        // Mean 1, standard deviation 3 and skewness 8 / 3.
        Duel duel = default;
        foreach (var value in Enumerable.Range(0, 40))
            duel.Add(value % 10 == 3 ? 10 : 0);
        var intervals = new ConfidenceSequence(0.05);
        var radius = intervals.Radius(40);
        Assert.Equal(1 - 3 * radius, duel.Shortfall(intervals).Low, 10);
        Assert.Equal(1 + 3 * (radius + 2 * (8 / 3.0) * radius * radius / 3), duel.Shortfall(intervals).High, 10);
    }

    [Fact]
    public void A_failure_counts_as_a_loss_of_the_largest_difference()
    {
        var intervals = new ConfidenceSequence(0.05);
        Duel failing = default;
        Duel plain = default;
        failing.AddFailureOfFirst();
        failing.AddFailureOfFirst();
        failing.AddFailureOfSecond();
        double[] differences = [1, -5, 2, 0, 3, 1, 4];
        foreach (var difference in differences)
            failing.Add(difference);
        foreach (var difference in differences.Concat([5, 5, -5]))
            plain.Add(difference);
        Assert.Equal(1.1, failing.Shortfall(intervals).Mean, 12);
        Assert.Equal(plain.Shortfall(intervals).Low, failing.Shortfall(intervals).Low, 10);
        Assert.Equal(plain.Shortfall(intervals).High, failing.Shortfall(intervals).High, 10);
    }
}
