using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using MathNet.Numerics.Distributions;

namespace ExperimentGrid.Tests.Racing;

/// <summary>How made-up results scatter around an instance's size.</summary>
public enum Scatter
{
    Normal,
    Lognormal,

    /// <summary>Between 40% and all of an instance's runs end at 0, as with tardiness.</summary>
    ZeroHeavy,

    /// <summary>Normal, in six groups of which three favour the first setting as much as three do the others.</summary>
    Groups,

    /// <summary>Normal, and one run in fifty fails.</summary>
    Failures,

    /// <summary>The first setting is mostly a little worse, and makes up for it on a few instances.</summary>
    Skewed,

    /// <summary>Likewise, but it makes up for all on one instance in twenty. No test of means copes.</summary>
    RareGains,
}

/// <summary>Races on made-up tables whose truth is known. A table has a row for each instance.</summary>
internal static class MadeRaces
{
    /// <summary>A run without a solution.</summary>
    public const double Unsolved = double.PositiveInfinity;

    private const int Groups = 6;

    public static RaceRules Usual { get; } = new(0.05, 0.1, 1);

    public static RaceRow Row(string unit, string group = "all") => new(unit, group, new Dictionary<string, string>());

    public static RaceField Field(
        int instances,
        int settings,
        RaceRules rules = null,
        ImprovementMeasure measure = default
    )
    {
        RaceRow[] rows = [.. Enumerable.Range(0, instances).Select(row => Row($"i{row}", $"g{row % Groups}"))];
        return new(rules ?? Usual, rows, settings, measure, maximise: false);
    }

    public static Race Run(RaceField field, double[][] table) =>
        new Race(field, (row, setting) => ResultOf(table[row][setting])).Advance();

    public static RaceResult ResultOf(double objective) => RaceResult.Of([objective == Unsolved ? null : objective]);

    /// <param name="step">Each setting's results are higher than those of the one before by this share.</param>
    public static double[][] Table(Scatter scatter, int instances, int settings, double step, Random random) =>
        [.. Enumerable.Range(0, instances).Select(row => Draw(scatter, row, settings, step, random))];

    private static double[] Draw(Scatter scatter, int row, int settings, double step, Random random)
    {
        var size = Math.Exp(4 + 4 * random.NextDouble());
        var zeroShare = 0.4 + 0.6 * random.NextDouble();
        return [.. Enumerable.Range(0, settings).Select(setting => size * (1 + step * setting) * Factor(setting))];

        double Factor(int setting) =>
            scatter switch
            {
                Scatter.Lognormal => LogNormal.Sample(random, 0, 1),
                Scatter.ZeroHeavy => random.NextDouble() < zeroShare ? 0 : LogNormal.Sample(random, 0, 1),
                Scatter.Groups when setting == 0 => Noise(0.05) * Math.Exp(row % 2 == 0 ? 0.1 : -0.1),
                Scatter.Failures when random.NextDouble() < 0.02 => Unsolved,
                Scatter.Skewed when setting == 0 => Worse(Math.Exp(0.5) - LogNormal.Sample(random, 0, 1)),
                Scatter.RareGains when setting == 0 => Worse(random.NextDouble() < 0.05 ? -19 : 1),
                Scatter.Skewed or Scatter.RareGains => Noise(0.001),
                _ => Noise(0.05),
            };

        double Noise(double spread) => Normal.Sample(random, 1, spread);

        // The factor that is worse than 1 by so many percent in the symmetric measure.
        static double Worse(double percent) => (200 + percent) / (200 - percent);
    }
}
