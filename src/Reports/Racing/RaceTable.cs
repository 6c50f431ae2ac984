using ExperimentGrid.Reports.Tables;

namespace ExperimentGrid.Reports.Racing;

/// <summary>Who survived, and who was dropped when and by whom.</summary>
internal static class RaceTable
{
    public static string Percent(double share) => $"{Say.Exact(Math.Round(100 * share, 9))}%";

    /// <param name="saved">Null to say nothing of it.</param>
    public static ReportTable Of(RaceSummary race, Savings? saved)
    {
        var rows = race.BestFirst;
        var decimals = Math.Min(6, Entry.Decimals(rows.Select(row => row.Ci?[1] - row.Ci?[0] ?? row.Mean), 3));
        var someUnsolved = rows.Exists(row => row.Unsolved > 0);
        var stillIn = race.IsOver ? "survivor" : "racing";
        return ReportTable.Of(
            "race",
            race.IsOver ? "The race" : "The race so far",
            $"{Note(race, someUnsolved)} {saved?.Sentence}",
            rows,
            (new("Setting", IsText: true), row => new(row.Algorithm, Best: IsIn(row))),
            (new("State", IsText: true), row => new(IsIn(row) ? stillIn : "dropped")),
            (new("Instances") { Brief = "n" }, row => Entry.Whole(row.After)),
            (new("Unsolved"), row => someUnsolved ? Entry.Whole(row.Unsolved) : Entry.None),
            (new("Against", IsText: true), row => new(row.By ?? "")),
            (new($"Worse by {race.Unit}".Trim()), row => Entry.Fixed(row.Mean, decimals)),
            (new("Interval", Media: Media.Shown), Interval),
            (new("Low", Media: Media.Csv), row => Entry.Fixed(row.Ci?[0], decimals)),
            (new("High", Media: Media.Csv), row => Entry.Fixed(row.Ci?[1], decimals))
        );

        bool IsIn(RaceEntry row) => race.Survivors.Contains(row.Algorithm);

        Entry Interval(RaceEntry row) =>
            row.Ci is [var low, var high]
                ? new($"[{Say.Fixed(low, decimals)}, {Say.Fixed(high, decimals)}]", low)
                : Entry.None;
    }

    // With two digits of the level, rounded down.
    private static string Confidence(double level)
    {
        var step = Math.Pow(10, -Say.Decimals(level, 2));
        return Percent(1 - step * Math.Ceiling(level / step - 1e-9));
    }

    private static string Note(RaceSummary race, bool someUnsolved) =>
        "A dropped setting stands against the one that beat it, and a survivor against the first. Each interval holds "
        + $"at {Confidence(race.Level)} however often it is looked at. Nothing is decided before "
        + $"{Say.Count(race.FirstLook, "instance")}."
        + (someUnsolved ? " An unsolved instance counts as a loss of the largest difference seen." : "");
}
