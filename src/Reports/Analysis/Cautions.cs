using ExperimentGrid.Experiments.Results;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>What a warning bears on, most urgent first.</summary>
internal enum Urgency
{
    /// <summary>Something is wrong.</summary>
    Alarm,

    /// <summary>Results are missing.</summary>
    Results,

    /// <summary>Anything else, which may stand below the answer.</summary>
    Other,
}

/// <summary>What a reader should know before trusting the numbers, in plain words.</summary>
internal sealed class Cautions(Scores scores, Summary summary)
{
    /// <summary>Begins a warning that means that something is wrong, and not merely weak.</summary>
    public const string Alarm = "CHECK THIS:";

    public const string FixedSample =
        "The p-values, stars and intervals are fixed-sample ones: they hold only if the run was not stopped for what "
        + "they showed.";

    private const string IsPartial = "This report is partial";
    private const string MixesObjectives = "This experiment mixes objectives";
    private const int SmallSample = 10;

    private readonly List<Comparison> _overall = summary.Overall;

    public static Urgency UrgencyOf(string warning) =>
        warning.StartsWith(Alarm, StringComparison.Ordinal) ? Urgency.Alarm
        : warning.StartsWith(IsPartial, StringComparison.Ordinal) ? Urgency.Results
        : warning.StartsWith(MixesObjectives, StringComparison.Ordinal) ? Urgency.Results
        : Urgency.Other;

    /// <param name="fair">
    /// If the summary's measure favours one side, its comparisons again in one that does not.
    /// </param>
    public IEnumerable<string> All(List<Comparison> fair)
    {
        string?[] cautions =
        [
            BeatenOptima(),
            MixedObjectives(),
            Partial(),
            NoSolution(),
            Lateness(),
            FavouredSide(fair),
            ZeroBaseline(),
            SmallSamples(),
            NotNormal(),
            AnovaInDoubt(),
            FewBestKnown(),
            ZeroBestKnown(),
        ];
        return cautions.OfType<string>();
    }

    private string? BeatenOptima()
    {
        var beaten = Enumerable.Range(0, scores.Study.Instances.Length).Select(BeatenOptimum).OfType<string>().ToList();
        return beaten.Count == 0
            ? null
            : $"{Alarm} results beat a value marked optimal on {Say.Count(beaten.Count, "instance")}. {beaten[0]}. "
                + "Either the best-known table is wrong, or it is for another instance or other options.";
    }

    private string? BeatenOptimum(int row)
    {
        var instance = scores.Study.Instances[row];
        return instance.Optimal && NewBest.On(scores.Results, row) is { } best
            ? $"On {instance.Name}, {scores.Study.Settings[best.Setting].Label} found {Say.Exact(best.Objective)} "
                + $"against {Say.Exact(instance.BestKnown!.Value)}"
            : null;
    }

    private string? MixedObjectives()
    {
        var stated = scores.Study.Instances.Select(each => each.Attributes.GetValueOrDefault(Grouping.Objective));
        var names = stated.OfType<string>().Distinct().ToList();
        return names.Count < 2
            ? null
            : $"{MixesObjectives}: {string.Join(", ", names)}. Each run is compared only with runs under its own "
                + "objective, but the verdict and every mean over all instances pool them. "
                + "Read the groups by objective.";
    }

    private string? Partial()
    {
        if (!summary.Partial)
            return null;
        var cells = summary.Cells;
        var counts = $"{IsPartial}: of {Say.Count(cells.Total, "cell")}, {Say.Whole(cells.Failed)} failed and "
            + $"{Say.Whole(cells.Pending)} are missing.";
        return summary.Race switch
        {
            null => $"{counts} {CommonInstances()}{(cells.Pending > 0 ? $" {FixedSample}" : "")}",
            { IsOver: false } => $"{counts} The race may not need them all, and its intervals hold as they stand.",
            _ => $"{counts} A failure counts as a loss in the race, and no setting drops one that has solved more.",
        };
    }

    private string? NoSolution() =>
        summary.Cells.NoSolution == 0
            ? null
            : $"{Say.Count(summary.Cells.NoSolution, "run")} found no solution "
                + $"({Settings(summary.Standings.FindAll(each => each.Solved < 1))}). "
                + $"Such a run is in no mean, and is a loss when the leaders are chosen. {CommonInstances()}";

    private string CommonInstances() =>
        $"The standings use the {Say.Whole(summary.Standings.Max(each => each.N))} of "
        + $"{Say.Count(summary.Instances, "instance")} that the settings have in common"
        + (summary.Race is null ? ", and a paired test those that both of its settings solved." : ".");

    private string? Lateness() =>
        summary.Cells.Overran == 0
            ? null
            : $"{Say.Count(summary.Cells.Overran, "result")} overran the time budget by more than {Overrun.Tolerance} "
                + $"({Settings(summary.Standings.FindAll(each => each.Overran > 0))}). "
                + "They had more time than their setting says. The export marks them as 'overran'.";

    private static string Settings(List<Standing> standings) =>
        standings.Count > 3
            ? $"{standings[0].Algorithm} and {standings.Count - 1} other settings"
            : Say.List(standings.ConvertAll(each => each.Algorithm));

    private string? FavouredSide(List<Comparison> fair)
    {
        var changed = summary
            .Comparisons.Concat(summary.Along)
            .Zip(fair)
            .Where(pair => Finding(pair.First) != Finding(pair.Second))
            .ToList();
        if (changed is not [var (asked, symmetric), ..])
            return null;
        var where = asked.Grouping == Summary.Everything ? "" : $" in {asked.Group}";
        return $"The measure 'relative' favours the setting that it divides by, and that changes "
            + $"{Say.Count(changed.Count, "finding")}. For {asked.B} against {asked.A}{where} it finds "
            + $"{Finding(asked)}, "
            + $"and 'symmetric' finds {Finding(symmetric)}. The leaders go by 'symmetric'.";

        static string Finding(Comparison test) =>
            !test.IsSignificant ? "no significant difference"
            : test.Mean > 0 ? "an improvement"
            : "a loss";
    }

    private string? ZeroBaseline() =>
        _overall.Concat(summary.Along).MaxBy(each => each.Zeros) is { Zeros: > 0 } test
            ? $"{test.A} is 0 on {Say.Count(test.Zeros, "instance")}, where the measure 'relative' has no percentage. "
                + "Comparisons against a setting leave out its zeros, which flatters the other side. "
                + "The measure 'symmetric' keeps them."
            : null;

    private string? SmallSamples()
    {
        if (_overall.Where(each => each.N > 0).MinBy(each => each.N) is { N: < SmallSample } small)
        {
            return $"The sample is small: {Say.Count(small.N, "instance")}. Only large differences can show, "
                + "and the p-values are rough. More seeds do not help; add instances.";
        }
        var groups = summary.Comparisons.Where(each => each.N is > 0 and < SmallSample).DistinctBy(each => each.Group);
        return groups.Any()
            ? $"The tests within {Say.Count(groups.Count(), "group")} rest on fewer than {SmallSample} instances, "
                + "so only large differences can show there."
            : null;
    }

    private string? NotNormal() =>
        _overall.FindAll(each => each.NonNormal) is [var example, ..] skewed
            ? $"The differences are clearly not normal in {Say.Count(skewed.Count, "overall comparison")}, such as "
                + $"{example.B} against {example.A}: a few instances dominate the mean. "
                + "Rely on the Wilcoxon test and the wins there."
            : null;

    private string? AnovaInDoubt() =>
        summary.Anova.FindAll(each => each is { F: not null, Note: not null }) is [var example, ..] doubtful
            ? $"The assumptions of the ANOVA fail for {Say.Count(doubtful.Count, "effect")}, such as {example.Effect} "
                + $"of {example.Algorithm}, where {example.Note}. Take those p-values as rough."
            : null;

    private string? FewBestKnown()
    {
        var instances = scores.Study.Instances;
        var known = instances.Count(instance => instance.BestKnown is not null);
        return known == 0 || known == instances.Length
            ? null
            : $"The gaps cover only the {Say.Whole(known)} of {Say.Count(instances.Length, "instance")} with a best "
                + $"known value. There is none for {instances.First(each => each.BestKnown is null).Name}, "
                + $"for example.";
    }

    private string? ZeroBestKnown()
    {
        var zeros = scores.Study.Instances.Count(instance => instance.BestKnown == 0);
        return zeros == 0
            ? null
            : $"The best known value is 0 on {Say.Count(zeros, "instance")}, and missing it has no percentage. "
                + "The standings' gaps leave those out; elsewhere 'Gap n' says how many a gap covers.";
    }
}
