using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Figures;

namespace ExperimentGrid.Reports.Writing;

/// <summary>What the tables and figures show, in sentences. Only what a test supports is called significant.</summary>
internal sealed class Findings(Summary summary, Labels labels)
{
    private const int MaxNamed = 6;

    public string Verdict => Analysis.Verdict.Of(summary, label => labels[label]);

    public string? Deviations()
    {
        var ranked = summary
            .Standings.Where(each => each.Deviation is not null)
            .OrderBy(each => each.Deviation)
            .ToList();
        if (ranked.Count < 2 || ranked[0].Deviation == ranked[^1].Deviation)
            return null;
        return $"Over {Say.Count(ranked[0].N, "instance")}, the {summary.MeanDeviation} "
            + $"ranges from {Value(ranked[0])} to {Value(ranked[^1])}.";

        string Value(Standing each) => $"{Say.Number(each.Deviation!.Value, 3)} for {Name(each.Algorithm)}";
    }

    public string? AgainstBaseline()
    {
        var tests = summary.Overall;
        if (summary.Baseline is null || tests.Count < 2)
            return null;
        var better = tests.Count(test => test is { IsSignificant: true, Mean: > 0 });
        var worse = tests.Count(test => test is { IsSignificant: true, Mean: < 0 });
        var equivalent = tests.Count(test => test.Equivalence == Comparison.Equivalent);
        var noWorse = tests.Count(test => test is { Equivalence: Comparison.NoWorse, IsSignificant: false });
        return $"Of the {tests.Count} other settings, {Share(better)} "
            + $"significantly better than {labels[summary.Baseline]} "
            + $"and {Share(worse)} significantly worse."
            + (
                summary.Margin is { } margin
                    ? $" Within the margin of {Say.Exact(margin)}{tests[0].Unit}, {Share(equivalent)} "
                        + $"equivalent to it, "
                        + $"and {Share(noWorse)} shown only to be no worse."
                    : ""
            );

        static string Share(int count) => count == 0 ? "none is" : $"{count} {(count == 1 ? "is" : "are")}";
    }

    public string? Parameters()
    {
        var sentences = summary.Anova.GroupBy(effect => effect.Algorithm).Take(MaxNamed).Select(Effects).ToList();
        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    public string? Time()
    {
        var front = EffortFigures.Undominated(summary);
        if (summary.Standings.Count(each => each.Seconds > 0) < 2 || front.Count == 0)
            return null;
        if (front is [var only])
            return $"{Timed(only)} has both the least mean time and the least mean deviation.";
        var names =
            front.Count > MaxNamed
                ? $"from {Timed(front[0])} to {Timed(front[^1])}"
                : Say.List(front.ConvertAll(Timed));
        return $"In mean time and mean deviation, {front.Count} settings are not dominated by any other: {names}.";

        string Timed(Standing each) => $"{Name(each.Algorithm)} at {Say.Seconds(each.Seconds!.Value)}";
    }

    private string Name(string label) =>
        labels[label]
        + (
            summary.Standings.Exists(each => each.Algorithm == label && each.Overran > 0)
                ? " (which overran its time)"
                : ""
        );

    private static string Effects(IGrouping<string, AnovaEffect> effects)
    {
        var significant = effects
            .Where(effect => effect.P < Summary.Level)
            .OrderByDescending(effect => effect.PartialEta2)
            .ToList();
        if (significant.Count == 0)
            return $"For {effects.Key}, no effect is significant.";
        var named = significant.Take(MaxNamed).Select(Describe).ToList();
        if (significant.Count > MaxNamed)
            named.Add($"{significant.Count - MaxNamed} more");
        return $"For {effects.Key}, the ANOVA finds an effect of {Say.List(named)}.";

        static string Describe(AnovaEffect effect) =>
            (effect.Effect.Split(':') is [var one, var other] ? $"{one} with {other}" : effect.Effect)
            + $" (F({effect.Df[0]}, {effect.Df[1]}) = {Say.Number(effect.F!.Value, 3)}, p "
            + $"{Say.PRelation(effect.P!.Value)})";
    }
}
