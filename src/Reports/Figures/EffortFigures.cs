using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Reports.Figures;

/// <summary>What more rounds or more time buy.</summary>
internal sealed class EffortFigures(Analyst analyst, Summary summary, Cast cast)
{
    private const int MaxGroups = 6;
    private const int MaxDominated = 400;

    private readonly Scores _scores = analyst.Scores;

    /// <summary>The settings that no other beats in both time and deviation, fastest first.</summary>
    public static List<Standing> Undominated(Summary summary)
    {
        var front = new List<Standing>();
        foreach (var standing in Timed(summary).OrderBy(each => (each.Seconds, each.Deviation)))
        {
            var isTwin =
                front.Count > 0 && (front[^1].Seconds, front[^1].Deviation) == (standing.Seconds, standing.Deviation);
            if (front.Count == 0 || isTwin || standing.Deviation < front[^1].Deviation)
                front.Add(standing);
        }
        return front;
    }

    public IEnumerable<Chart> DeviationAgainstTime()
    {
        if (Timed(summary).Count < 2)
            yield break;
        var front = Undominated(summary);
        var dominated = Timed(summary).Except(front).ToList();
        var chart = new Chart(
            "time-and-quality",
            "Deviation against time",
            "One point a setting. A cross marks one that is dominated: another is at least as fast and as "
                + "good, on average."
                + (front.Count > Look.MaxMarkers ? $" The best {Look.MaxMarkers} of the others are named." : "")
                + (dominated.Count > MaxDominated ? $" Only {MaxDominated} crosses are drawn." : ""),
            new("Mean seconds a run") { Logarithmic = true },
            new(summary.MeanDeviation)
        );
        var stairs = front.Zip(front.Skip(1), (one, next) =>
            new[] { At(one), At(next) with { Y = At(one).Y }, At(next) }
        );
        if (front.Count > 1)
            chart.Marks.Add(new Curve([.. stairs.SelectMany(step => step)], Look.Grey, Dash.Solid) { Thickness = 0.4 });
        if (dominated.Count > 0)
        {
            chart.Marks.Add(
                new Curve([.. dominated.Take(MaxDominated).Select(At)], Look.Grey, null, Marker.Cross)
                {
                    Label = "dominated",
                }
            );
        }
        foreach (var (index, standing) in Enumerable.Reverse(front).Take(Look.MaxMarkers).Index())
        {
            chart.Marks.Add(
                new Curve([At(standing)], Look.Colour(index), null, Look.MarkerOf(index)) { Label = standing.Algorithm }
            );
        }
        yield return chart;

        static Point At(Standing standing) => new(standing.Seconds!.Value, standing.Deviation!.Value);
    }

    /// <summary>Over all instances, and then for each group if they are few.</summary>
    public IEnumerable<Chart> AgainstRounds()
    {
        var counts = cast
            .Lines.Where(line => line.Count() > 1)
            .SelectMany(line => line)
            .Select(Rounds)
            .OfType<double>()
            .ToList();
        if (counts.Count == 0)
            yield break;
        var groups = analyst.Groupings.Where(each => each.Name is Summary.Everything or Grouping.Scenario);
        var parts = groups.Where(each => each.Groups.Count <= MaxGroups).SelectMany(each => each.Groups);
        var rounds = new ChartAxis("Rounds") { Logarithmic = counts.Min() > 0 && counts.Max() >= 100 * counts.Min() };
        var note =
            "A level line has no limit on rounds." + (cast.LineCount > cast.Lines.Count ? " The best are shown." : "");
        foreach (var (index, group) in parts.Index())
        {
            var common = CommonGround.Of(_scores, group.Units);
            var where = index == 0 ? "" : $", {group.Label}";
            var suffix = index == 0 ? "" : $"-{index}";
            yield return new(
                $"objective-by-rounds{suffix}",
                $"Objective against rounds{where}",
                note,
                rounds,
                new($"Mean {summary.Objective}")
            )
            {
                Marks = Lines(counts, setting => common.Mean(setting, (unit, own) => _scores.Objective(unit, own))),
            };
            var times = Lines(counts, setting =>
                common.Mean(setting, _scores.Seconds) is > 0 and var mean ? mean : null
            );
            if (times.Count > 0)
            {
                var seconds = new ChartAxis("Mean seconds") { Logarithmic = true };
                yield return new(
                    $"time-by-rounds{suffix}",
                    $"Time against rounds{where}",
                    "Solving time only.",
                    rounds,
                    seconds
                )
                {
                    Marks = times,
                };
            }
        }
    }

    private static List<Standing> Timed(Summary summary) =>
        summary.Standings.FindAll(each => each is { Seconds: > 0, Deviation: not null });

    private double? Rounds(int setting) => _scores.Study.Settings[setting].Number(Solver.Rounds);

    private List<Mark> Lines(List<double> counts, Func<int, double?> valueOf)
    {
        var lines = new List<Mark>();
        foreach (var (index, line) in cast.Lines.Index())
        {
            var hasRounds = line.Any(setting => Rounds(setting) is not null);
            var points =
                from setting in line.OrderBy(Rounds)
                where Rounds(setting) is not null == hasRounds && valueOf(setting) is not null
                from rounds in hasRounds ? [Rounds(setting)!.Value] : new[] { counts.Min(), counts.Max() }
                where rounds > 0 || counts.Min() == 0
                select new Point(rounds, valueOf(setting)!.Value);
            if (Curve.Styled(index, points, markers: hasRounds) is { Points.Count: > 0 } curve)
                lines.Add(curve with { Label = line.Key });
        }
        return lines;
    }
}
