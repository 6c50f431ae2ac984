using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Sources.Tables;

namespace ExperimentGrid.Cli.Commands;

internal sealed class CompareCommand
{
    private readonly Argument<string> _file = new("TABLE")
    {
        Description =
            "Results as CSV, Excel, Markdown, LaTeX or JSON: a row for each run, or a column for each algorithm",
    };

    private readonly Option<string> _baseline = Arguments.Text(
        "--baseline",
        "A",
        "The algorithm that the others are tested against [default: every pair]"
    );

    private readonly Option<bool> _maximise = Arguments.Flag("--maximise", "Higher is better");
    private readonly Option<string[]> _with = Arguments.Pairs("--with", "option=value", "decimal, encoding or sheet");
    private readonly Dictionary<TableFlag, Option> _reading = TableFlag.All.ToDictionary(flag => flag, OptionFor);
    private readonly ReportOptions _report = new();

    public static Command Create() => new CompareCommand().Build();

    private static Option OptionFor(TableFlag flag) =>
        flag.Placeholder is null
            ? Arguments.Flag(flag.Name, flag.Help)
            : new Option<string[]>(flag.Name) { Description = flag.Help, HelpName = flag.Placeholder };

    private Command Build()
    {
        _maximise.Aliases.Add("--maximize");
        _reading[TableFlag.Minimise].Aliases.Add("--minimize");
        _reading[TableFlag.Run].Aliases.Add("--seed");
        var command = new Command("compare", "Apply the report's statistics to any table of results") { _file };
        foreach (var option in _reading.Values.Concat([_maximise, _with, _baseline]))
            command.Add(option);
        _report.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        var request = new TableRequest([
            .. _reading.Keys.SelectMany(flag => Values(given, flag), (flag, text) => (flag, text)),
        ]);
        var maximise = given.GetValue(_maximise);
        if (maximise && request.Has(TableFlag.Minimise))
            throw new InputException("--maximise and --minimise contradict each other.");
        var options = given.Settings(_with, key => Parameter.Find(ReadOptions.Common, key, "option"));
        var table = new ResultTable(TextFile.Read(given.GetRequiredValue(_file), options, Logging.Warn), request);

        // With --json, standard output holds nothing but the JSON.
        var screen = given.GetValue<bool>("--json") ? Console.Error : Console.Out;
        foreach (var line in table.Account(maximise).Append(""))
            screen.WriteLine(Say.Printable(line));
        _report.Present(given, table.Analyse(given.GetValue(_baseline), maximise, _report.IsRace(given)));
    }

    private string[] Values(ParseResult given, TableFlag flag) =>
        _reading[flag] switch
        {
            Option<string[]> values => given.GetValue(values) ?? [],
            var option => given.GetValue((Option<bool>)option) ? [""] : [],
        };
}
