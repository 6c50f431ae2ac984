using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Analysis;

namespace ExperimentGrid.Reports.Racing;

/// <summary>How a race ended, in a few sentences.</summary>
/// <param name="name">Gives the text that stands for a setting's label.</param>
internal sealed class RaceVerdict(Summary summary, RaceSummary race, Func<string, string> name)
{
    private const int MaxNamed = 4;

    private string Margin => $"{Say.Exact(race.Margin)}{race.Unit}";

    private string After =>
        race.Instances > 1 && race.Instances == summary.Instances && race.Unmade == 0
            ? $"after all {Say.Count(race.Instances, "instance")}"
            : $"after {Say.Whole(race.Instances)} of {(race.Unmade > 0 ? "more than " : "")}"
                + Say.Count(summary.Instances, "instance");

    public override string ToString()
    {
        string?[] sentences = [Outcome(), Closest(), Guarantee(), Saved()];
        return string.Join(' ', sentences.OfType<string>());
    }

    private string Outcome()
    {
        var settings = race.Survivors.Count + race.Dropped.Count;
        var others = race.Dropped.Count switch
        {
            0 => "",
            1 => "; 1 other setting was dropped",
            var count => $"; {count} other settings were dropped",
        };
        return race.State switch
        {
            RaceEnding.OneSurvivor when settings == 2 =>
                $"{Survivors()} is better than {Named(race.Dropped[0])}: it won the race {After}.",
            RaceEnding.OneSurvivor => $"{Survivors()} is the best of {settings} settings: it won the race {After}.",
            RaceEnding.Equivalent when race.AreTwins =>
                $"{Survivors()} gave the same results throughout, and count as equivalent {After}{others}.",
            RaceEnding.Equivalent => $"{Survivors()} are equivalent within the margin of {Margin} {After}{others}.",
            RaceEnding.LastInstance => $"{Survivors()} cannot be told apart {After}{others}.",
            _ => $"The race is unfinished: {After}, {Survivors()} are still in it{others}.",
        };
    }

    private string Survivors()
    {
        var shown = race.Finalists.Count > MaxNamed ? MaxNamed - 1 : MaxNamed;
        var named = race.Finalists.Take(shown).Select(Named).ToList();
        if (named.Count < race.Finalists.Count)
            named.Add($"{race.Finalists.Count - named.Count} more");
        return Say.List(named);
    }

    private string? Closest()
    {
        var second = race.BestFirst[1];
        if (second is not { By: { } by, Mean: { } mean, Ci: [var low, var high] })
            return null;
        var subject = race.Survivors.Count == 1 && race.Dropped.Count > 1
            ? $"The closest of the others was {Named(second)}, which was"
            : $"On average {name(second.Algorithm)} was";
        var range = mean < 0 ? $"{Amount(-high)} to {Amount(-low)}" : $"{Amount(low)} to {Amount(high)}";
        var sentence = $"{subject} {Amount(Math.Abs(mean))} {(mean < 0 ? "better" : "worse")} than {name(by)} "
            + $"(anytime-valid interval {range})";
        return high < 0 && second.Unsolved > race.Finalists[0].Unsolved
            ? $"{sentence}, but cannot drop a setting that solved more."
            : $"{sentence}.";

        string Amount(double value) => Say.Number(value, 3) + race.Unit;
    }

    private string? Guarantee() =>
        race.Dropped.Count == 0
            ? null
            : $"The race was set to drop the best setting with a chance of at most {RaceTable.Percent(race.Alpha)}.";

    private string? Saved() =>
        summary is { Cells.Skipped: > 0, Saved: { } saved }
            ? $"{(race.IsOver ? "It skipped" : "So far it skips")} {Say.Whole(summary.Cells.Skipped)} of "
                + $"{Say.Count(summary.Cells.Total, "cell")} ({Savings.Percent(saved.Cells)})."
            : null;

    private string Named(RaceEntry entry)
    {
        var caveats = new List<string>();
        if (entry.Unsolved > 0)
            caveats.Add($"solved {Say.Whole(entry.After - entry.Unsolved)} of {Say.Count(entry.After, "instance")}");
        if (summary.Standings.Exists(each => each.Algorithm == entry.Algorithm && each.Overran > 0))
            caveats.Add("overran its time");
        return caveats.Count == 0 ? name(entry.Algorithm) : $"{name(entry.Algorithm)} (which {Say.List(caveats)})";
    }
}
