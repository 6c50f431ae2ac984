using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>What a reader should know before trusting the numbers, in plain words.</summary>
internal static class Cautions
{
    /// <summary>Begins a warning that means that something is wrong, and not merely weak.</summary>
    public const string Alarm = "CHECK THIS:";

    private const int SmallSample = 10;

    public static IEnumerable<string> For(Results results, Summary summary)
    {
        var (study, overall) = (results.Study, summary.Overall);
        if (BeatenOptima(results) is [var first, ..] beaten)
        {
            yield return $"{Alarm} results beat a value marked optimal on {Say.Count(beaten.Count, "instance")}. {first}. "
                + "Either the best-known table is wrong, or it is for another instance or other options.";
        }
        if (summary.Partial)
        {
            yield return $"This report is partial: of {Say.Count(summary.Cells.Total, "cell")}, {Say.Whole(summary.Cells.Failed)} "
                + $"failed and {Say.Whole(summary.Cells.Pending)} are missing. An instance with such a cell leaves that setting's "
                + $"statistics (up to {Say.Whole(overall.Select(each => each.Excluded).DefaultIfEmpty().Max())} of "
                + $"{Say.Whole(study.Instances.Length)} in a comparison). "
                + "If the hard instances are the ones missing, the rest flatter the setting.";
        }
        if (overall.Where(each => each.N > 0).MinBy(each => each.N) is { N: < SmallSample } small)
        {
            yield return $"The sample is small: {Say.Count(small.N, "instance")}. Only large differences can show, "
                + "and more seeds do not help; add instances.";
        }
        else if (
            summary.Comparisons.Where(each => each.N is > 0 and < SmallSample).Select(each => each.Group).Distinct().Count()
            is > 0
                and var groups
        )
        {
            yield return $"The tests within {Say.Count(groups, "group")} rest on fewer than {SmallSample} instances, "
                + "so only large differences can show there.";
        }

        if (overall.FindAll(each => each.NonNormal) is [var example, ..] skewed)
        {
            yield return $"The differences are clearly not normal in {Say.Count(skewed.Count, "overall comparison")}, such as {example.B} "
                + $"against {example.A}: a few instances dominate the mean. Rely on the Wilcoxon test and the wins there.";
        }
        if (!study.Absolute && overall.Find(each => !each.IsRelative) is { } absolute)
            yield return $"{absolute.A} is 0 on some instances, so those comparisons use absolute differences and not percentages.";
        var known = study.Instances.Count(instance => instance.BestKnown is not null);
        if (known > 0 && known < study.Instances.Length)
        {
            yield return $"The gaps cover only the {Say.Whole(known)} of {Say.Count(study.Instances.Length, "instance")} with a best "
                + $"known value. There is none for {study.Instances.First(instance => instance.BestKnown is null).Name}, for example.";
        }
        var zeros = study.Instances.Count(instance => instance.BestKnown == 0);
        if (zeros > 0)
        {
            yield return $"The best known value is 0 on {Say.Count(zeros, "instance")}. Missing it there has no percentage and "
                + "leaves the mean gap; see 'Reached'.";
        }
    }

    private static List<string> BeatenOptima(Results results)
    {
        var (study, beaten) = (results.Study, new List<string>());
        foreach (var (index, instance) in study.Instances.Index().Where(each => each.Item.Optimal))
        {
            for (var setting = 0; setting < study.Settings.Length; setting++)
            {
                var (sample, optimum) = (results[index, setting], instance.BestKnown!.Value);
                var found = study.Maximise ? sample.Most : sample.Least;
                if (sample.Objective.Count == 0 || Ranks.Tie(found, optimum, 1e-12) || found > optimum != study.Maximise)
                    continue;
                beaten.Add($"On {instance.Name}, {study.Settings[setting].Label} found {Say.Exact(found)} against {Say.Exact(optimum)}");
                break;
            }
        }
        return beaten;
    }
}
