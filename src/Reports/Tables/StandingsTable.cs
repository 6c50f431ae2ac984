using ExperimentGrid.Reports.Analysis;

namespace ExperimentGrid.Reports.Tables;

/// <summary>One row a setting, best first, over the instances that all have solved.</summary>
internal static class StandingsTable
{
    public static ReportTable Of(Summary summary)
    {
        var rows = summary.Standings;
        var ranks = summary.Friedman.Ranks;
        var bestRank = ranks.Values.DefaultIfEmpty().Min();
        var tests = summary.Baseline is null || summary.Race is not null
            ? ""
            : $" Improvement is over {summary.Baseline}. {TestTables.Stars(summary)}";
        return ReportTable.Of(
            "standings",
            "All settings, best first",
            $"{Basis(rows, summary.Cells.Skipped > 0)} A leader cannot be ruled out as the best.{tests}",
            rows,
            [
                .. Means(rows, summary.MeanDeviation, summary.Maximise),
                TestTables.Improvement(rows, row => row.Comparison, bold: true),
                (new("p (Holm)", Media: Media.Csv | Media.Screen), row => Entry.P(row.Comparison?.PHolm)),
                (new("W/T/L", Media: Media.Csv | Media.Screen), row => TestTables.Record(row.Comparison)),
                (new("Gap %"), Best(rows, row => row.Gap, 3)),
                (new("Mean rank"), Rank),
                .. Times(rows),
                (new("Leader"), row => new(row.Leader && rows.Count > 1 ? "yes" : "")),
            ]
        );

        Entry Rank(Standing row) =>
            ranks.Count > 1
                ? Entry.Fixed(ranks[row.Algorithm], 2) with
                {
                    Best = ranks[row.Algorithm] == bestRank,
                }
                : Entry.None;
    }

    /// <summary>Without any test, since one that is read while results come in is wrong a third of the time.</summary>
    public static ReportTable Live(Analyst analyst)
    {
        var rows = analyst.Untested();
        var deviation = analyst.Scores.UsesIndex ? "RDI" : "ARPD";
        var note = analyst.Scores.Results.Race is null
            ? $"{Basis(rows, false)} Tests wait for the report: stopping when one first looks good would make it wrong."
            : Basis(rows, someSkipped: true);
        return ReportTable.Of(
            "standings",
            "Means so far",
            note,
            rows,
            [.. Means(rows, deviation, analyst.Scores.Study.Maximise), .. Times(rows)]
        );
    }

    private static string Basis(List<Standing> rows, bool someSkipped) =>
        !someSkipped && rows.TrueForAll(row => row.Solved == 1)
            ? "Means over instances; the best is in bold."
            : $"Means over the {Say.Count(rows.Max(row => row.N), "instance")} in common; the best is in bold.";

    private static IEnumerable<(Column, Func<Standing, Entry>)> Means(
        List<Standing> rows,
        string deviation,
        bool maximise
    )
    {
        var someUnsolved = rows.Exists(row => row.Solved < 1);
        yield return (new("Setting", IsText: true), row => new(row.Algorithm));
        yield return (new("Solved %"), row => someUnsolved ? Solved(row.Solved) : Entry.None);
        yield return (new("n"), row => someUnsolved ? Entry.Whole(row.N) : Entry.None);
        yield return (new("Mean"), Best(rows, row => row.Mean, 4, maximise));
        yield return (new(deviation), Best(rows, row => row.Deviation, 3));
    }

    private static IEnumerable<(Column, Func<Standing, Entry>)> Times(List<Standing> rows)
    {
        var someLate = rows.Exists(row => row.Overran > 0);
        yield return (new("Seconds") { Brief = "Time (s)" }, row => Entry.Seconds(row.Seconds));
        yield return (new("Overran"), row => someLate ? Entry.Whole(row.Overran) : Entry.None);
    }

    // Rounded down, so that only a setting that solved everything shows 100.
    private static Entry Solved(double share) => new(Say.Fixed(Math.Floor(1000 * share + 1e-9) / 10, 1), 100 * share);

    private static Func<Standing, Entry> Best(
        List<Standing> rows,
        Func<Standing, double?> value,
        int digits,
        bool highest = false
    )
    {
        var decimals = Entry.Decimals(rows.Select(value), digits);
        var best = highest ? rows.Max(value) : rows.Min(value);
        return row =>
            Entry.Fixed(value(row), decimals) with
            {
                Best = rows.Count > 1 && best is not null && value(row) == best,
            };
    }
}
