using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Tables;
using Spectre.Console;

namespace ExperimentGrid.Cli.Terminal;

/// <summary>What goes to standard output.</summary>
internal static class Output
{
    public static void Line(string text = "") => Console.Out.WriteLine(Say.Printable(text));

    public static void Json(JsonNode json) =>
        Console.Out.WriteLine(
            json.ToJsonString(
                new()
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        );

    /// <summary>The best settings and the baseline, then the verdict and the warnings.</summary>
    public static void Standings(Summary summary, int most)
    {
        var table = summary.Race is { } race ? RaceTable.Of(race, summary.Saved) : StandingsTable.Of(summary);
        var shown = table.Rows.Where((row, index) => index < most || row[0].Text == summary.Baseline).ToList();
        Table(table with { Rows = shown });
        if (shown.Count < table.Rows.Count)
            Line($"({Say.Count(table.Rows.Count - shown.Count, "more setting")} in the report)");
        Line();
        Line(summary.Verdict);
        if (summary.Saved?.Sentence is { } saved)
            Line(saved);
        Logging.Warn(summary.Warnings);
    }

    public static void Table(ReportTable table)
    {
        var (_, _, _, columns, rows) = table.For(Media.Screen);
        Table(columns, rows.Select(row => row.Select(entry => entry.Text + (entry.Significant ? "*" : ""))));
    }

    public static void Table(IEnumerable<Column> columns, IEnumerable<IEnumerable<string>> rows)
    {
        var grid = new Grid();
        var headings = columns.ToList();
        headings.ForEach(column =>
            grid.AddColumn(column.IsText ? new GridColumn() : new GridColumn().RightAligned().NoWrap())
        );
        if (headings.Exists(column => column.Heading.Length > 0))
        {
            grid.AddRow([
                .. headings.Select(column => new Text(
                    Say.Printable(column.Heading),
                    new Style(decoration: Decoration.Bold)
                )),
            ]);
        }
        foreach (var row in rows)
            grid.AddRow([.. row.Select(text => new Text(Say.Printable(text)))]);
        var console = AnsiConsole.Create(
            new()
            {
                Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Out = new AnsiConsoleOutput(Console.Out),
            }
        );
        if (Console.IsOutputRedirected || console.Profile.Width < 40)
            console.Profile.Width = 200;
        console.Write(grid);
    }
}
