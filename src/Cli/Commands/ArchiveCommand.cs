using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Reports;
using ExperimentGrid.Store.Archives;

namespace ExperimentGrid.Cli.Commands;

internal static class ArchiveCommand
{
    public static Command Create()
    {
        var folder = Arguments.Folder();
        var file = new Argument<string>("FILE") { Description = "The zip file to write" };
        var keep = Arguments.Pairs("--keep", "NAME", "Publish a variable, parameter or file that may be secret");
        var force = Arguments.Force();
        var command = new Command("archive", "Pack the experiment, its results and its report for publication")
        {
            folder,
            file,
            keep,
            force,
        };
        command.SetAction(given =>
        {
            var path = given.GetRequiredValue(file);
            var report = Archive.Write(
                given.GetRequiredValue(folder),
                path,
                given.GetValue(force),
                given.GetValue(keep) ?? [],
                staging => ReportCommand.Write(staging)
            );
            Show(path, report);
        });
        return command;
    }

    private static void Show(string path, ArchiveReport report)
    {
        var cells = report.Cells;
        Output.Line($"{path} holds {Say.Count(cells.Total, "cell")}. Its README.md says how to check them.");
        if (cells.Failed + cells.Pending > 0)
            Logging.Warn($"it is partial: {Say.Whole(cells.Failed)} failed and {Say.Whole(cells.Pending)} pending.");
        var withheld = string.Join(", ", report.Withheld);
        if (withheld.Length > 0)
            Logging.Warn($"withheld as possible secrets: {withheld}. --keep NAME publishes one.");
    }
}
