using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Tables;

/// <summary>The field's main table: each setting's mean deviation and mean time in each group of instances.</summary>
internal sealed class DeviationTable(Study study, Summary summary)
{
    private const int MaxSettingsAcross = 4;
    private const int MaxSettingsInOrder = 20;
    private const int MaxGroupsAcross = 40;

    private readonly List<GroupDeviations> _groups = summary.Deviations;
    private readonly TimeColumn _time = new(summary.Deviations[^1].Seconds);
    private readonly int _decimals = Math.Clamp(Entry.Decimals(summary.Deviations[^1].Deviations, 2), 2, 4);
    private readonly Dictionary<string, double?> _best = summary.Deviations.ToDictionary(
        group => group.Group,
        group => group.Deviations.Min()
    );

    private bool SomeLeftOut => _groups.Exists(group => group.N < group.Instances);

    public static string Definition(Summary summary) =>
        summary.Deviation == "RPD"
            ? "ARPD is the mean percentage by which a result is worse than its instance's reference: the best "
                + "known value, "
                + "or else the best that any run found."
            : "RDI is the mean of 100 (x - best) / (worst - best), where best and worst are over all runs on "
                + "the instance "
                + "and any best known value. It stands in for percentages, since the best of some instance is 0.";

    /// <summary>For a reader: with the times beside the deviations, and turned if the settings are many.</summary>
    public ReportTable Main()
    {
        var isTurned =
            study.Settings.Length > Math.Max(MaxSettingsAcross, _groups.Count) && _groups.Count <= MaxGroupsAcross;
        var table = isTurned ? SettingsDown() : GroupsDown();
        return table with { CsvForm = Plain("arpd", "", group => group.Deviations) };
    }

    /// <summary>The times of the main table, for a program.</summary>
    public ReportTable Seconds() => Plain("seconds", "Mean seconds a run", group => group.Seconds);

    private ReportTable Plain(string name, string title, Func<GroupDeviations, double?[]> values) =>
        new(
            name,
            title,
            "",
            [new("group", IsText: true), .. study.Settings.Select(setting => new Column(setting.Label))],
            _groups.ConvertAll(group => values(group).Select(Entry.Seconds).Prepend(new(group.Group)).ToArray())
        );

    private ReportTable GroupsDown()
    {
        List<(Column, Func<GroupDeviations, Entry>)> columns =
        [
            (new("Group", IsText: true), group => new(group.Group)),
            (new("n"), group => SomeLeftOut ? Entry.Whole(group.N) : Entry.None),
        ];
        foreach (var (index, setting) in study.Settings.Index())
        {
            columns.Add((new(summary.MeanDeviation) { Over = setting.Label }, group => Deviation(group, index)));
            columns.Add((new(_time.Unit) { Over = setting.Label }, group => _time.Entry(group.Seconds[index])));
        }
        return Table(_groups, columns) with { HasTotal = _groups.Count > 1 };
    }

    private ReportTable SettingsDown()
    {
        List<(Column, Func<int, Entry>)> columns =
        [
            (new("Setting", IsText: true), setting => new(study.Settings[setting].Label)),
        ];

        // With many groups, the overall figures come first, where they are seen without scrolling.
        foreach (var group in _groups.Count > MaxSettingsAcross ? [_groups[^1], .. _groups[..^1]] : _groups)
        {
            var heading = SomeLeftOut ? $"{summary.MeanDeviation} (n={group.N})" : summary.MeanDeviation;
            columns.Add((new(heading) { Over = group.Group }, setting => Deviation(group, setting)));
            columns.Add((new(_time.Unit) { Over = group.Group }, setting => _time.Entry(group.Seconds[setting])));
        }

        // In a long table, the best would otherwise be out of sight.
        var settings = Enumerable.Range(0, study.Settings.Length);
        if (study.Settings.Length > MaxSettingsInOrder)
            settings = settings.OrderBy(setting => _groups[^1].Deviations[setting] ?? double.MaxValue);
        return Table([.. settings], columns);
    }

    private ReportTable Table<T>(List<T> rows, List<(Column, Func<T, Entry>)> columns)
    {
        var isTimed = _groups[^1].Seconds.Any(seconds => seconds is not null);
        var note =
            $"{Definition(summary)} The best of a group is in bold."
            + (isTimed ? $" {_time.Unit} is the mean time of a run in {_time.Name}." : "")
            + (SomeLeftOut ? " Each group is over the n instances that its settings have solved in common." : "")
            + (summary.Cells.Skipped > 0 ? $" It covers the {_groups[^1].Instances} instances that all ran." : "");
        return ReportTable.Of("arpd", $"Deviation from the reference ({summary.MeanDeviation})", note, rows, columns);
    }

    private Entry Deviation(GroupDeviations group, int setting) =>
        group.Deviations[setting] is { } deviation
            ? Entry.Fixed(deviation, _decimals) with
            {
                Best = study.Settings.Length > 1 && deviation - _best[group.Group] < 1e-12,
            }
            : new("–");
}
