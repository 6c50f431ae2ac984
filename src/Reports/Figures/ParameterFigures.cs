using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;

namespace ExperimentGrid.Reports.Figures;

/// <summary>The main effects and the interactions of one algorithm's parameters.</summary>
/// <param name="suffix">Tells this algorithm's files from another's.</param>
internal sealed class ParameterFigures(ParameterStudy study, Summary summary, string suffix)
{
    private const int MaxStudies = 3;
    private const int MaxInteractions = 6;
    private const int MaxLevelsAcross = 16;

    private const string Intervals =
        "The intervals are for comparisons within instances, and hold at 95% for all levels of an effect at once: "
        + "two levels differ if theirs do not overlap.";

    private string Response => summary.Measure == "absolute" ? $"Mean {summary.Objective}" : summary.MeanDeviation;

    public static IEnumerable<Chart> Of(Analyst analyst, Summary summary) =>
        analyst
            .ParameterStudies.Take(MaxStudies)
            .Select((study, index) => new ParameterFigures(study, summary, index == 0 ? "" : $"-{index + 1}"))
            .SelectMany(figures => figures.MainEffects().Concat(figures.Interactions()));

    private IEnumerable<Chart> MainEffects()
    {
        var names = new List<string>();
        var chart = new Chart(
            $"main-effects{suffix}",
            $"Main effects of {study.Algorithm}",
            $"Means over the instances and the other parameters. {Intervals}",
            new(Response),
            new("") { Names = names }
        );
        foreach (var factor in study.Factors.Where(factor => names.Count + factor.Levels.Count < Chart.MaxRows))
        {
            chart.Headings[names.Count] = factor.Name;
            names.Add("");
            foreach (var (level, (mean, reach)) in factor.Levels.Zip(study.Means(null, factor)))
            {
                chart.Marks.Add(
                    Curve.Between(new(mean - reach, names.Count), new(mean + reach, names.Count), Look.Colour(0), 1.2)
                );
                chart.Marks.Add(new Curve([new(mean, names.Count)], Look.Ink, null, Marker.Circle));
                names.Add(level);
            }
        }
        return names.Count > 0 ? [chart] : [];
    }

    private IEnumerable<Chart> Interactions()
    {
        var pairs = study.FactorPairs.Select(pair =>
            pair.First.Levels.Count <= pair.Second.Levels.Count
                ? Between(pair.First, pair.Second)
                : Between(pair.Second, pair.First)
        );
        var withSize = study.Factors.Select(WithSize);
        return pairs
            .Concat(withSize)
            .OfType<Chart>()
            .Take(MaxInteractions)
            .Select((chart, index) => chart with { Name = $"interaction{suffix}-{(char)('a' + index)}" });
    }

    private Chart? Between(Factor lines, Factor across) =>
        Fit(lines, across)
            ? Plot(lines, across, [.. study.Means(lines, across).Chunk(across.Levels.Count)], Intervals)
            : null;

    private Chart? WithSize(Factor factor)
    {
        var size = new Factor("size", study.Sizes.ConvertAll(each => each.Label));
        if (size.Levels.Count < 2 || !(Fit(factor, size) || Fit(size, factor)))
            return null;
        const string Note = "The intervals hold at 95% for all at once, and compare the levels within one size.";
        List<LevelMean[]> bySize = [.. size.Levels.Select((_, index) => study.Means(null, factor, index))];
        return Fit(size, factor) && size.Levels.Count < factor.Levels.Count || !Fit(factor, size)
            ? Plot(size, factor, bySize, Note)
            : Plot(
                factor,
                size,
                [.. factor.Levels.Select((_, level) => bySize.Select(means => means[level]).ToArray())],
                Note
            );
    }

    private static bool Fit(Factor lines, Factor across) =>
        lines.Levels.Count <= Look.MaxLines && across.Levels.Count <= MaxLevelsAcross;

    private Chart Plot(Factor lines, Factor across, List<LevelMean[]> means, string note)
    {
        var chart = new Chart(
            "",
            $"Interaction of {lines.Name} and {across.Name}, for {study.Algorithm}",
            $"Lines that are not parallel mean that the effect of one depends on the other. {note}",
            new(across.Name) { Names = across.Levels },
            new(Response)
        );
        foreach (var (line, (level, own)) in lines.Levels.Zip(means).Index())
        {
            // Set a little apart, so that the intervals do not hide each other.
            var shift = 0.08 * (line - (means.Count - 1) / 2.0);
            foreach (var (at, (mean, reach)) in own.Index())
            {
                chart.Marks.Add(
                    Curve.Between(new(at + shift, mean - reach), new(at + shift, mean + reach), Look.Colour(line))
                );
            }
            var points = own.Select((each, at) => new Point(at + shift, each.Mean));
            var label = level.Contains('=') ? level : $"{lines.Name}={level}";
            chart.Marks.Add(Curve.Styled(line, points, markers: true) with { Label = label });
        }
        return chart;
    }
}
