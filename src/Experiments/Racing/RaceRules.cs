using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;

namespace ExperimentGrid.Experiments.Racing;

/// <summary>The key <c>race</c> of an experiment file.</summary>
/// <param name="Alpha">The accepted chance of dropping the best setting.</param>
/// <param name="Margin">Survivors that are shown to be this close end the race. With 0 they never do.</param>
/// <param name="Seed">Of the order of the instances.</param>
internal sealed record RaceRules(double Alpha, double Margin, int Seed)
{
    public const string Key = "race";
    public const double UsualAlpha = 0.05;
    public const int UsualSeed = 1;

    /// <summary>Every pair of settings is followed, so the cost grows with the square of this.</summary>
    public const int MaxSettings = 1000;

    private const double UsualPercent = 0.1;

    /// <summary>The rows that the matrix will have once every batch is made; null if it has them all.</summary>
    public int? MostRows { get; init; }

    /// <summary>Null if no race is asked for.</summary>
    /// <param name="margin">That of <c>compare</c>, which serves unless the race has its own.</param>
    public static RaceRules? Read(Node? race, ImprovementMeasure measure, double? margin)
    {
        var usual = new RaceRules(UsualAlpha, margin ?? UsualMargin(measure), UsualSeed);
        if (race?.Entries is null)
            return race?.Parse(Parameter.Truth) == true ? usual : null;
        race.WithKeys("alpha", "margin", "seed");
        return new(
            race.Optional("alpha")?.Parse(ParseAlpha) ?? usual.Alpha,
            race.Optional("margin")?.Parse(text => ParseMargin(text, measure)) ?? usual.Margin,
            race.Optional("seed")?.Whole(0, int.MaxValue) ?? usual.Seed
        );
    }

    /// <summary>No amount of an unknown objective can be taken to be negligible.</summary>
    public static double UsualMargin(ImprovementMeasure measure) =>
        measure == ImprovementMeasure.Absolute ? 0 : UsualPercent;

    /// <summary><c>0.05</c> or <c>5%</c>.</summary>
    public static double ParseAlpha(string text)
    {
        var alpha = Numbers.Parse(text.TrimEnd('%', ' ')) / (text.EndsWith('%') ? 100 : 1);
        return alpha is > 0 and <= 0.5m
            ? (double)alpha
            : throw new InputException($"expected a chance above 0 and at most 0.5, found {Numbers.Quote(text)}.");
    }

    public static double ParseMargin(string text, ImprovementMeasure measure) =>
        Numbers.Parse(text.TrimEnd('%', ' ')) == 0 ? 0 : ImprovementMeasures.ParseMargin(text, measure);

    /// <summary>Says why a race of this size is of little or no use.</summary>
    /// <exception cref="InputException">It has too many settings.</exception>
    public static string? Warning(int settings, int instances)
    {
        if (settings > MaxSettings)
        {
            throw new InputException(
                $"a race takes up to {MaxSettings} settings, and these are {settings}. irace suits so many better."
            );
        }
        if (settings < 2)
            return "a race needs two settings or more, so this one is left out.";
        return instances > RaceOrder.EarliestLook
            ? null
            : $"a race cannot stop before {RaceOrder.EarliestLook} instances, so with {instances} it saves "
                + "nothing, and its intervals are wider than those of a full matrix.";
    }
}
