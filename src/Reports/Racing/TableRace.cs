using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Racing;

/// <summary>Replays a race on a finished table.</summary>
internal static class TableRace
{
    /// <summary>The results with those skipped that the race would not have needed.</summary>
    /// <exception cref="InputException">The table has too few or too many settings.</exception>
    public static Results Replay(Results table, RaceRules rules)
    {
        var study = table.Study;
        if (study.Settings.Length < 2)
            throw new InputException("a race needs two algorithms or more, and the table has one.");
        var warning = RaceRules.Warning(study.Settings.Length, study.Instances.DistinctBy(each => each.Unit).Count());
        var race = Run(table, rules);
        var raced = table.As(study, [.. Enumerable.Range(0, study.Settings.Length)]);
        raced.Race = race;
        raced.Unraced = table;
        if (warning is not null)
            raced.Warnings.Add(char.ToUpperInvariant(warning[0]) + warning[1..]);
        for (var row = 0; row < study.Instances.Length; row++)
        {
            for (var setting = 0; setting < study.Settings.Length; setting++)
            {
                if (!race.Needs(row, setting))
                    raced.Skip(row, setting);
            }
        }
        return raced;
    }

    public static Race Run(Results table, RaceRules rules)
    {
        var study = table.Study;
        var rows = Array.ConvertAll(
            study.Instances,
            each => new RaceRow(each.Unit, each.Group, each.Attributes, each.BestKnown)
        );
        var field = new RaceField(rules, rows, study.Settings.Length, study.Measure, study.Maximise);
        return new Race(field, (row, setting) => ResultOf(table[row, setting])).Advance();
    }

    private static RaceResult ResultOf(Sample sample) =>
        sample.Mean is { } mean ? new(Finish.Solved, mean) : new(sample.HasFailure ? Finish.Unsolved : Finish.Missing);
}
