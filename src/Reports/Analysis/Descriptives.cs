using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>Counts and means, which test nothing.</summary>
internal sealed class Descriptives(Scores scores)
{
    public CellCounts Cells()
    {
        var each = Enumerable.Range(0, scores.Study.Settings.Length).Select(Cells).ToList();
        return new(
            each.Sum(cells => cells.Total),
            each.Sum(cells => cells.Done),
            each.Sum(cells => cells.Failed),
            each.Sum(cells => cells.Pending),
            each.Sum(cells => cells.Overran),
            each.Sum(cells => cells.NoSolution),
            each.Sum(cells => cells.Skipped)
        );
    }

    public GroupStatistics Of(string grouping, Group group, int setting)
    {
        var results = scores.Results;
        var solved = Array.FindAll(group.Units, unit => scores.IsComplete(unit, setting));
        var values = new Moments(solved.Select(unit => scores.Objective(unit, setting)));
        var rows = solved.SelectMany(unit => unit).ToList();
        var known = rows.FindAll(row => scores.Study.Instances[row].BestKnown is not null);
        var gaps = known.ConvertAll(row => Gap(row, setting));
        return new(
            grouping,
            group.Label,
            scores.Study.Settings[setting].Label,
            values.Count,
            values.Mean,
            values.Deviation,
            values.Median,
            Best: values.Quantile(scores.Study.Maximise ? 1 : 0),
            Worst: values.Quantile(scores.Study.Maximise ? 0 : 1),
            Tally.MeanOf(gaps),
            gaps.Count(gap => gap is not null),
            Reached: known.Count == 0 ? null : known.Count(row => Excess(row, setting) <= 0),
            Tally.MeanOf(solved.Select(unit => scores.Seconds(unit, setting))),
            results.MeasureNames.ToDictionary(
                name => name,
                name => Tally.MeanOf(solved.Select(unit => unit.Average(row => results.Measure(name, row, setting))))
            )
        )
        {
            Excluded = group.Units.Length - solved.Length,
        };
    }

    public GroupDeviations Deviations(Group group)
    {
        var common = CommonGround.Of(scores, group.Units);
        var settings = Enumerable.Range(0, scores.Study.Settings.Length).ToList();
        return new(
            group.Label,
            group.Units.Length,
            common.Units.Length,
            [.. settings.Select(setting => common.Mean(setting, (unit, own) => scores.Deviation(unit, own)))],
            [.. settings.Select(setting => common.Mean(setting, scores.Seconds))]
        );
    }

    /// <summary>The settings by how far each is behind the best on the common instances, least first.</summary>
    public List<int> BestFirst(CommonGround common) =>
        [
            .. Enumerable
                .Range(0, scores.Study.Settings.Length)
                .OrderBy(setting =>
                    common.Mean(setting, (unit, own) => scores.Shortfall(unit, own)) ?? double.MaxValue
                ),
        ];

    /// <summary>Without any test: neither a leader nor compared with the baseline.</summary>
    public Standing Standing(int setting, int[][] units, CommonGround common)
    {
        var cells = Cells(setting);
        return new(
            scores.Study.Settings[setting].Label,
            Leader: false,
            Solved: units.Count(unit => scores.IsComplete(unit, setting)) / (double)units.Length,
            cells.Total - cells.Skipped,
            cells.Overran,
            N: common.Has(setting) ? common.Units.Length : 0,
            common.Mean(setting, (unit, own) => scores.Objective(unit, own)),
            common.Mean(setting, (unit, own) => scores.Deviation(unit, own)),
            common.Mean(setting, (unit, own) => unit.Average(row => ComparableGap(row, own))),
            common.Mean(setting, scores.Seconds),
            Comparison: null
        );
    }

    private CellCounts Cells(int setting)
    {
        var samples = Enumerable.Range(0, scores.Study.Instances.Length).Select(row => scores.Results[row, setting]);
        return new(
            samples.Sum(sample => (long)sample.Runs),
            samples.Sum(sample => (long)sample.Objective.Count),
            samples.Sum(sample => (long)sample.Failed),
            samples.Sum(sample => (long)sample.Pending),
            samples.Sum(sample => (long)sample.Overran),
            samples.Sum(sample => (long)sample.Unsolved),
            samples.Sum(sample => (long)sample.Skipped)
        );
    }

    // A best known value of 0 gives a gap only to those that reach it, so it is left out for all.
    private double? ComparableGap(int row, int setting) =>
        scores.Study.Instances[row].BestKnown is null or 0 ? null : Gap(row, setting);

    private double? Gap(int row, int setting)
    {
        var excess = Excess(row, setting);
        var best = Math.Abs(scores.Study.Instances[row].BestKnown!.Value);
        return excess == 0 ? 0
            : best == 0 ? null
            : 100 * excess / best;
    }

    private double Excess(int row, int setting)
    {
        var best = scores.Study.Instances[row].BestKnown!.Value;
        return scores.Cost(row, setting).Minus(Rounded.Of(scores.Study.Maximise ? -best : best)).Value;
    }
}
