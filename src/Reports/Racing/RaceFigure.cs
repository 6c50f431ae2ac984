using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Racing;

/// <summary>The intervals of the first survivor's closest rivals, as they narrow.</summary>
internal static class RaceFigure
{
    private const int MaxRivals = 4;
    private const int MaxPoints = 120;

    // In standard deviations. The first intervals are so wide that the later ones would look like lines.
    private const double WidestRadius = 1.2;

    private const string Crosses = " Crosses mark where it was dropped: an interval against some setting lay above 0.";

    public static IEnumerable<Chart> Of(Race race, RaceSummary summary, Study study)
    {
        var numbers = study.Settings.Index().ToDictionary(each => each.Item.Label, each => each.Index);
        var first = numbers[summary.Survivors[0]];
        var start = Enumerable.Range(1, race.Judged).FirstOrDefault(n => race.Intervals.Radius(n) <= WidestRadius);
        var all = summary.BestFirst.Skip(1).ToList();
        var rivals = Few(all.FindAll(each => Differs(numbers[each.Algorithm])), summary);
        if (start == 0 || start == race.Judged || rivals.Count == 0)
            yield break;

        var chart = new Chart(
            "race-intervals",
            "Intervals during the race",
            $"Each pair of lines bounds the mean by which a setting is worse than {summary.Survivors[0]}."
                + (summary.Dropped.Count > 0 ? Crosses : "")
                + (rivals.Count < all.Count ? $" Shown are {rivals.Count} of its {all.Count} rivals." : ""),
            new("Instances") { Logarithmic = race.Judged > 20 * start },
            new($"Worse by ({summary.Measure}{(summary.Unit.Length > 0 ? ", %" : "")})")
        );
        if (summary.Margin > 0)
        {
            var band = new Box(new(start, -summary.Margin), new(race.Judged, summary.Margin), "E7EBF0", false);
            chart.Marks.Add(band with { Label = "margin" });
        }
        chart.Marks.Add(Curve.Between(new(start, 0), new(race.Judged, 0)));
        foreach (var (look, rival) in rivals.Index())
        {
            var course = Thinned(race.Course(numbers[rival.Algorithm], first), start);
            chart.Marks.AddRange(Bounds(course, look, rival.Algorithm, !summary.Survivors.Contains(rival.Algorithm)));
        }
        yield return chart;

        bool Differs(int setting) => race.HasAmounts(setting, first) && !race.AreTwins(setting, first);
    }

    // The closest survivors, with up to half the room kept for the last to leave.
    private static List<RaceEntry> Few(List<RaceEntry> bestFirst, RaceSummary summary)
    {
        var dropped = bestFirst.Intersect(summary.Dropped).ToList();
        var survivors = bestFirst.Except(dropped).Take(MaxRivals - Math.Min(dropped.Count, MaxRivals / 2));
        return [.. survivors.Concat(dropped).Take(MaxRivals)];
    }

    private static List<(int N, Shortfall Behind)> Thinned(IEnumerable<Shortfall> course, int start)
    {
        var all = course
            .Select((behind, index) => (N: index + 1, Behind: behind))
            .Where(each => each.N >= start && each.Behind.IsBounded)
            .ToList();
        if (all.Count <= MaxPoints)
            return all;

        // Evenly on a logarithmic scale, since the intervals change fastest at first.
        var step = Math.Log(all[^1].N / (double)all[0].N) / MaxPoints;
        return [.. all.SkipLast(1).DistinctBy(each => (int)(Math.Log(each.N) / step)), all[^1]];
    }

    private static IEnumerable<Mark> Bounds(List<(int N, Shortfall Behind)> course, int look, string label, bool isOut)
    {
        if (course.Count == 0)
            yield break;
        var lows = course.ConvertAll(each => new Point(each.N, each.Behind.Low));
        var highs = course.ConvertAll(each => new Point(each.N, each.Behind.High));
        yield return Curve.Styled(look, lows, markers: false) with { Label = label };
        yield return Curve.Styled(look, highs, markers: false);
        if (isOut)
            yield return new Curve([lows[^1], highs[^1]], Look.Colour(look), null, Marker.Cross);
    }
}
