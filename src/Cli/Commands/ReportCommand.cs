using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Formats;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Sources;
using ExperimentGrid.Store;

namespace ExperimentGrid.Cli.Commands;

internal static class ReportCommand
{
    private const int MaxShown = 8;

    public static Command Create()
    {
        var folder = Arguments.Folder();
        var output = Arguments.Text("--out", "DIR", "Where to write it [default: DIR/report]");
        var command = new Command("report", "Write the report again from what is stored, without solving")
        {
            folder,
            output,
        };
        command.SetAction(given => WriteAndShow(given.GetRequiredValue(folder), given.OutputFolder(output)));
        return command;
    }

    public static void WriteAndShow(string folder, string? output = null)
    {
        var (summary, page) = Write(folder, output);
        Output.Standings(summary, MaxShown);
        Output.Line($"Report: {page}");
    }

    /// <param name="output">Null for the folder's own report.</param>
    public static (Summary Summary, string Page) Write(string folder, string? output = null)
    {
        using var store = StoreReader.Open(folder);
        var study = new StoredStudy(store);
        var evidence = study.Evidence();
        var analyst = new Analyst(study.Results);
        var summary = analyst.Summarise();
        try
        {
            return (summary, Report.Write(output ?? Path.Combine(folder, "report"), analyst, summary, evidence));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FaultException(
                $"cannot write the report: {error.Message.TrimEnd('.')}. Stored results are intact; 'expgrid report' "
                    + "tries again, and its --out names another place.",
                error
            );
        }
    }
}
