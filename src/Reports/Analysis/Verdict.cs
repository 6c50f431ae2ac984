namespace ExperimentGrid.Reports.Analysis;

/// <summary>The answer in a sentence or two: what is better, by how much, and how sure that is.</summary>
internal static class Verdict
{
    public static string For(Summary summary)
    {
        var (overall, prefix) = (summary.Overall.FindAll(each => each.N > 0), summary.Partial ? "On the cells that are done: " : "");
        if (overall.Count == 0)
        {
            return
                summary.Statistics.FindAll(each => each is { Grouping: Summary.Everything, N: > 0 }) is [var only] && only.Mean is { } mean
                ? $"{prefix}{only.Algorithm} has a mean {summary.Objective} of {Say.Number(mean)} over {Say.Count(only.N, "instance")}"
                    + $"{(only.Gap is { } gap ? $", with a mean gap of {Say.Number(gap, 3)}% to the best known" : "")}. "
                    + "There is nothing to compare it with."
                : "No instance has complete results for two settings, so nothing can be compared yet.";
        }
        if (overall.TrueForAll(each => each.Wins + each.Losses == 0))
            return $"{prefix}{(summary.Partial ? "all" : "All")} settings give the same {summary.Objective} on every instance.";
        var leading = Leading(summary, overall);
        var turned = leading is { IsSignificant: true, Mean: < 0 };
        var standing =
            turned ? $"{leading.A} is better than {leading.B}"
            : leading.IsSignificant ? $"{leading.B} is better than {leading.A}"
            : leading.P is null ? $"{leading.B} against {leading.A} cannot be t-tested"
            : $"{leading.B} does not differ significantly from {leading.A}";
        return $"{prefix}{standing}{Size(summary, leading, turned)}{Others(summary, overall, leading)}";
    }

    // The greatest gain over the baseline; without one, the first against the second by mean rank.
    private static Comparison Leading(Summary summary, List<Comparison> overall)
    {
        var top = summary.Friedman.Ranks.OrderBy(rank => rank.Value).Take(2).Select(rank => rank.Key).ToList();
        return summary.Baseline is null
            ? overall.Find(each => top.Contains(each.A) && top.Contains(each.B)) ?? overall[0]
            : overall.MaxBy(each =>
                overall.TrueForAll(other => other.Measure == each.Measure) ? each.Mean : (each.Wins - each.Losses) / (double)each.N
            )!;
    }

    private static string Size(Summary summary, Comparison comparison, bool turned)
    {
        var (sign, unit) = (comparison.Mean >= 0 ? 1 : -1, comparison.IsRelative ? "%" : "");
        var interval = comparison.Ci?.Select(end => Say.Number(sign * end, 3) + unit).ToList();
        var evidence = interval is null
            ? ""
            : $" (95% CI {interval[sign > 0 ? 0 : 1]} to {interval[sign > 0 ? 1 : 0]}, "
                + $"Holm-adjusted p {Say.PRelation(comparison.PHolm!.Value)})";
        var (its, it) = turned ? (", whose", "which") : (": its", "it");
        return $"{its} {summary.Objective} is {Say.Number(sign * comparison.Mean!.Value, 3)}{unit} "
            + $"{(sign > 0 == summary.Maximise ? "higher" : "lower")} on average{evidence}, and {it} {(sign > 0 ? "wins" : "loses")} on "
            + $"{Say.Whole(sign > 0 ? comparison.Wins : comparison.Losses)} of {Say.Count(comparison.N, "instance")}.";
    }

    private static string Others(Summary summary, List<Comparison> overall, Comparison leading)
    {
        var better = overall.Count(each => each.IsSignificant && each.Mean > 0);
        return overall.Count == 1 ? ""
            : summary.Baseline is null
                ? $" These two rank best of {summary.Statistics.Count(each => each.Grouping == Summary.Everything)} algorithms."
            : leading.Mean <= 0 ? " No other setting does better against the baseline."
            : $" That is the largest gain among {Say.Count(overall.Count, "setting")}, "
                + $"of which {(better == 0 ? "none" : Say.Whole(better))} "
                + $"{(better < 2 ? "beats" : "beat")} the baseline significantly.";
    }
}
