using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Tables;

/// <summary>The tables with a row for each instance.</summary>
internal sealed class InstanceTables(Scores scores)
{
    private const int MaxSamplesInCsv = 200_000;
    private const int MaxSamplesShown = 4000;
    private const int MaxSettingsShown = 100;

    private readonly Study _study = scores.Study;

    // Without the instances that a race never came to.
    private readonly List<int> _rows =
    [
        .. Enumerable
            .Range(0, scores.Study.Instances.Length)
            .Where(row => scores.Study.Settings.Where((_, setting) => scores.Results[row, setting].Skipped == 0).Any()),
    ];

    /// <summary>The reference, and each setting's best, mean and time.</summary>
    public ReportTable Appendix()
    {
        var settings = _study.Settings.Take(MaxSettingsShown).ToList();
        List<int> rows = [.. _rows.Take(MaxSamplesShown / settings.Count)];
        var samples = rows.SelectMany(row => settings.Select((_, setting) => scores.Results[row, setting])).ToList();
        var time = new TimeColumn(samples.Select(sample => sample.Seconds.Mean));
        var decimals = Entry.Decimals(samples.Select(BestOf), 4);
        var meanDecimals = Math.Max(decimals, Entry.Decimals(samples.Select(sample => sample.Mean), 4));

        List<(Column, Func<int, Entry>)> columns =
        [
            (new("Instance", IsText: true), row => new(_study.Instances[row].Name)),
            (new("Reference") { Brief = "Ref." }, row => Entry.Fixed(scores.Reference(row), decimals)),
        ];
        foreach (var (index, setting) in settings.Index())
        {
            columns.Add((new("Best") { Over = setting.Label }, row => Best(row, index, decimals)));
            columns.Add(
                (new("Mean") { Over = setting.Label }, row =>
                    Entry.Fixed(scores.Results[row, index].Mean, meanDecimals)
                )
            );
            columns.Add(
                (new(time.Unit) { Over = setting.Label }, row => time.Entry(scores.Results[row, index].Seconds.Mean))
            );
        }
        var note =
            "The best run, in bold where it reaches the reference, and the mean of the runs if each has a result."
            + (
                samples.Exists(sample => sample.Seconds.Count > 0)
                    ? $" {time.Unit} is their mean time in {time.Name}."
                    : ""
            )
            + Coverage(rows.Count, settings.Count);
        return ReportTable.Of("by-instance", "Results by instance", note, rows, columns) with { CsvForm = LongForm() };
    }

    /// <param name="files">By an instance's number, the file that holds its schedule.</param>
    public ReportTable NewBests(IReadOnlyDictionary<int, string> files) =>
        ReportTable.Of(
            "new-best",
            "New best known solutions",
            files.Count > 0 ? "The files hold the schedules and the instances, for others to check." : "",
            NewBest.All(scores.Results),
            (new("Instance", IsText: true), best => new(_study.Instances[best.Row].Name)),
            (new("Best known"), best => Exact(_study.Instances[best.Row].BestKnown!.Value)),
            (new("Found"), best => Exact(best.Objective) with { Best = true }),
            (new("By", IsText: true), best => new(_study.Settings[best.Setting].Label)),
            (new("Schedule", IsText: true, Media.Csv | Media.Screen), best =>
                new(files.GetValueOrDefault(best.Row, ""))
            )
        );

    private static Entry Exact(double value) => new(Say.Exact(value), value);

    private string Coverage(int instances, int settings)
    {
        if (instances == _rows.Count && settings == _study.Settings.Length)
            return "";
        var rest =
            (long)_rows.Count * _study.Settings.Length <= MaxSamplesInCsv
                ? "all"
                : $"the first {Say.Whole(MaxSamplesInCsv)} pairs of them";
        return $" Only the first {Say.Count(instances, "instance")} and {Say.Count(settings, "setting")} are shown; "
            + $"the CSV file has {rest}.";
    }

    private double? BestOf(Sample sample) =>
        sample.Objective.Count == 0 ? null
        : _study.Maximise ? sample.Most
        : sample.Least;

    private Entry Best(int row, int setting, int decimals) =>
        BestOf(scores.Results[row, setting]) is { } best
            ? Entry.Fixed(best, decimals) with
            {
                Best = scores.DeviationOf(row, best) <= 0,
            }
            : new("–");

    private ReportTable LongForm()
    {
        var pairs =
            from row in _rows
            from setting in Enumerable.Range(0, _study.Settings.Length)
            select (Row: row, Setting: setting);
        string[] headings = ["instance", "group", "setting", "reference", "best", "mean", "seconds"];
        return new(
            "by-instance",
            "",
            "",
            [.. headings.Select(heading => new Column(heading))],
            [.. pairs.Take(MaxSamplesInCsv).Select(pair => Line(pair.Row, pair.Setting))]
        );

        Entry[] Line(int row, int setting)
        {
            var sample = scores.Results[row, setting];
            return
            [
                new(_study.Instances[row].Name),
                new(_study.Instances[row].Group),
                new(_study.Settings[setting].Label),
                new("", scores.Reference(row)),
                new("", BestOf(sample)),
                new("", sample.Mean),
                new("", sample.Seconds.Mean),
            ];
        }
    }
}
