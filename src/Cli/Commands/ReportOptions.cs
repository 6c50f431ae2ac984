using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Tables;

namespace ExperimentGrid.Cli.Commands;

/// <summary>The flags with which <c>compare</c> analyses and shows a table, once that has been read.</summary>
internal sealed class ReportOptions
{
    private readonly Option<string> _measure = Arguments.Text(
        "--measure",
        string.Join('|', ImprovementMeasures.Names),
        "How an improvement is taken [default: symmetric]"
    );

    private readonly Option<string> _margin = Arguments.Text(
        "--margin",
        "X",
        "The largest difference that does not matter, for a test of equivalence"
    );

    private readonly Option<bool> _race = Arguments.Flag("--race", "Replay a race, and say what it would have saved");

    private readonly Option<string> _alpha = Arguments.Text(
        "--alpha",
        "P",
        "The race's accepted chance of dropping the best algorithm [default: 0.05]"
    );

    private readonly Option<string> _raceSeed = Arguments.Text(
        "--race-seed",
        "N",
        "Another value gives the race another order of the instances [default: 1]"
    );

    private readonly Option<string[]> _order = Arguments.Pairs("--order", "A", "An algorithm to show next");
    private readonly Option<string[]> _rename = Arguments.Pairs("--rename", "old=new", "Another name for an algorithm");
    private readonly Option<bool> _json = Arguments.Flag("--json", "Print the whole result as JSON");
    private readonly Option<string> _folder = Arguments.Text("--out", "DIR", "Also write a full report there");

    public void AddTo(Command command)
    {
        Option[] options = [_measure, _margin, _race, _alpha, _raceSeed, _order, _rename, _json, _folder];
        foreach (var option in options)
            command.Add(option);
    }

    public bool IsRace(ParseResult given)
    {
        var isRace = given.GetValue(_race);
        if (!isRace && Array.Find([_alpha, _raceSeed], option => given.GetValue(option) is not null) is { } stray)
            throw new InputException($"{stray.Name} needs --race.");
        return isRace;
    }

    /// <summary>Analyses the results as the flags say, and prints or writes what they ask for.</summary>
    public void Present(ParseResult given, Results read)
    {
        var results = Arranged(given, read);
        if (IsRace(given))
            results = Raced(given, results);
        var analyst = new Analyst(results);
        var summary = analyst.Summarise();
        if (given.GetValue(_folder) is { Length: > 0 } folder)
            Console.Error.WriteLine($"Report: {Report.Write(folder, analyst, summary, null)}");
        if (given.GetValue(_json))
        {
            Logging.Warn(results.Warnings);
            summary.WriteJson(Console.OpenStandardOutput());
            return;
        }
        Print(summary);
    }

    private static void Print(Summary summary)
    {
        if (summary.Race is not null)
        {
            Output.Standings(summary, int.MaxValue);
            return;
        }
        foreach (var table in StatisticsTables.Objective(summary).Concat(TestTables.AgainstBaseline(summary)))
        {
            Output.Line(table.Title);
            Output.Table(table);
            Output.Line($"{table.Note}\n");
        }
        Output.Line(
            summary.Friedman is { Chi2: { } chi2, P: { } p, CriticalDifference: { } difference }
                ? $"Friedman: chi2 = {Say.Number(chi2)}, p = {Say.P(p)}, critical difference "
                    + $"{Say.Number(difference, 3)}"
                : summary.Friedman.Note!
        );
        Output.Standings(summary, int.MaxValue);
    }

    private Results Raced(ParseResult given, Results table)
    {
        var measure = table.Study.Measure;
        var rules = new RaceRules(
            given.Parsed(_alpha, text => (double?)RaceRules.ParseAlpha(text)) ?? RaceRules.UsualAlpha,
            table.Study.Margin ?? RaceRules.UsualMargin(measure),
            given.Whole(_raceSeed, 0, int.MaxValue) ?? RaceRules.UsualSeed
        );
        return InputException.At(new Place(_race.Name), () => TableRace.Replay(table, rules));
    }

    private Results Arranged(ParseResult given, Results read)
    {
        var measure = given.Parsed(_measure, ImprovementMeasures.Parse);
        Func<string, ImprovementMeasure, double> parse =
            IsRace(given) ? RaceRules.ParseMargin : ImprovementMeasures.ParseMargin;
        var margin = given.Parsed(_margin, text => (double?)parse(text, measure));
        var settings = read.Study.Settings;
        var lineUp = new LineUp(Array.ConvertAll(settings, setting => setting.Words()));
        foreach (var text in given.GetValue(_order) ?? [])
        {
            // A name may itself hold a comma.
            foreach (var name in settings.Any(setting => setting.Label == text) ? [text] : text.Split(','))
                InputException.At(new Place(_order.Name), () => lineUp.PutNext(name.Trim()));
        }
        foreach (var pair in given.GetValue(_rename) ?? [])
            InputException.At(new Place(_rename.Name), () => Rename(lineUp, settings, pair));

        var study = read.Study with { Measure = measure, Margin = margin };
        var results = read.As(study, [.. Enumerable.Range(0, settings.Length)]);
        return InputException.At(new Place(_rename.Name), lineUp.Build) is { } shown ? results.Showing(shown) : results;
    }

    // Either name may hold an equals sign, so the old one is the longest label that the text begins with.
    private static LineUp Rename(LineUp lineUp, Setting[] settings, string pair)
    {
        var split = settings
            .Where(setting => pair.StartsWith($"{setting.Label}=", StringComparison.Ordinal))
            .Select(setting => setting.Label.Length)
            .DefaultIfEmpty(pair.LastIndexOf('='))
            .Max();
        return split > 0 && split < pair.Length - 1
            ? lineUp.Rename(pair[..split], pair[(split + 1)..])
            : throw new InputException($"expected old=new, found {Numbers.Quote(pair)}.");
    }
}
