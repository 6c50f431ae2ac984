using ExperimentGrid.Experiments;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Sources.Tables;

/// <summary>Anyone's results: with a row for each run (long), or with a column for each algorithm (wide).</summary>
internal sealed class ResultTable
{
    private const int MaxForAllPairs = 20;

    private static readonly TableFlag BaselineFlag = new("--baseline", "A", "");

    private readonly TextFile _file;
    private readonly List<string> _warnings = [];
    private readonly Reading _reading;
    private readonly Observations _observations;

    public ResultTable(TextFile file, TableRequest? request = null)
    {
        _file = file;
        _reading = new TableReader(request ?? TableRequest.None, _warnings).Read(file);
        _observations = new(_reading, file.Stem);
        WhyHigherIsBetter = _reading.Request.Has(TableFlag.Minimise) ? null : Direction.WhyHigher(_reading);
    }

    /// <summary>What in the table says that higher is better, if anything does.</summary>
    public string? WhyHigherIsBetter { get; }

    /// <summary>How the table was read, a line for each kind of column.</summary>
    public List<string> Account(bool maximise)
    {
        var algorithms = Say.Count(_observations.Settings.Length, "algorithm");
        var instances = Say.Count(_observations.InstanceCount, "instance");
        var direction =
            maximise ? "higher"
            : WhyHigherIsBetter is { } why ? $"higher, since {why}; otherwise give --minimise"
            : _reading.Request.Has(TableFlag.Minimise) ? "lower"
            : "lower; otherwise give --maximise";
        var lines = _reading.Account().Append((Role: "better", Text: direction));
        return
        [
            $"Read {_reading.Frame.Sheet.Source} as {algorithms} on {instances}, {_reading.Layout}.",
            .. lines.Select(line => $"  {line.Role, -11} {line.Text}"),
        ];
    }

    /// <param name="isRace">A race needs no baseline, however many algorithms it has.</param>
    public Results Analyse(string? baseline = null, bool maximise = false, bool isRace = false)
    {
        var isHigherBetter = maximise || WhyHigherIsBetter is not null;
        var instances = _observations.Instances(isHigherBetter);
        var results = new Results(
            new(_file.Stem, ObjectiveName(), instances, _observations.Settings)
            {
                Baseline = isRace && baseline is null ? null : Baseline(baseline),
                Maximise = isHigherBetter,
                GroupBy = GroupBy(instances),
            }
        );
        results.Warnings.AddRange(_warnings.Distinct());
        if (!maximise && WhyHigherIsBetter is { } why)
            results.Warnings.Add($"Higher was taken to be better, since {why}. Otherwise give --minimise");
        var alike = _observations.Settings.GroupBy(setting => setting.Label, StringComparer.OrdinalIgnoreCase);
        if (alike.FirstOrDefault(same => same.Count() > 1)?.ToList() is [var one, var other, ..])
            results.Warnings.Add($"'{one.Label}' and '{other.Label}' differ only in letter case, and count as two.");
        _observations.Fill(results);
        return results;
    }

    private int? Baseline(string? name)
    {
        var settings = _observations.Settings;
        if (name is null && settings.Length > MaxForAllPairs)
        {
            throw new InputException(
                _file.Place,
                $"{settings.Length} algorithms are too many to compare in pairs. "
                    + $"Name one to test the others against, as with {BaselineFlag.With(settings[0].Label)}"
            );
        }
        if (name is null)
            return null;
        var spelt = settings.Where(each => Keys.Canonical(each.Label) == Keys.Canonical(name));
        var lineUp = new LineUp([.. settings.Select(setting => setting.Words())]);
        var label = spelt.MinBy(each => each.Label != name)?.Label
            ?? InputException.At(BaselineFlag.Place, () => lineUp.One(name));
        return Array.FindIndex(settings, each => each.Label == label);
    }

    private string ObjectiveName() =>
        Heading.Of(_reading.ObjectiveName) is { IsName: false, Quantity: not Quantity.Unstated } heading
        && heading.Words.Any(word =>
            word is not ("objective" or "obj" or "value" or "val" or "result")
            && !Vocabulary.Aggregates.ContainsKey(word)
        )
            ? _reading.ObjectiveName
            : "objective";

    // An attribute that leaves most instances alone in their group would give only empty tests.
    private static string[] GroupBy(StudyInstance[] instances) =>
        [
            .. instances
                .SelectMany(instance => instance.Attributes)
                .GroupBy(pair => pair.Key, pair => pair.Value)
                .Where(values => 2 * values.Distinct().Count() <= instances.Length)
                .Select(values => values.Key),
        ];
}
