using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Reports;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Cli.Commands;

internal static class VerifyCommand
{
    private const int MaxShown = 50;

    public static Command Create()
    {
        var folder = Arguments.Folder();
        var sample = Arguments.Text("--sample", "N|all", "How many cells to solve again [default: 20]");
        var reopen = Arguments.Flag("--reopen", "Take wrong results out, for the next run to solve their cells again");
        var plugins = Arguments.Pairs("--plugin", "DLL", "Load this plug-in, to check the schedules that depend on it");
        var command = new Command("verify", "Check every stored schedule again, and repeat a sample of the cells")
        {
            folder,
            sample,
            reopen,
            plugins,
        };
        command.SetAction(given =>
        {
            var count = given.GetValue(sample) == "all" ? int.MaxValue : given.Whole(sample, 0, int.MaxValue) ?? 20;
            if (given.GetValue(plugins) is [_, ..] paths)
                Registry.Load(paths.Select(PluginFile.Read));
            return Verify(given.GetRequiredValue(folder), count, given.GetValue(reopen));
        });
        return command;
    }

    private static int Verify(string folder, int sample, bool reopen)
    {
        ReadAccess.Require(folder);
        using var folderLock = reopen ? FolderLock.Take(folder, Logging.Warn) : null;
        var findings = Examine(folder, sample);
        if (findings.Count == 0)
            return ExitCode.Done;
        if (findings.Exists(finding => finding.Row is null))
        {
            Output.Line($"'expgrid repair {folder}' saves the results that are intact.");
            return ExitCode.Fault;
        }
        if (!reopen)
        {
            // Another sample would not meet the same cells.
            var everything = findings.Exists(finding => finding.Fault == Audit.NotRepeated) ? " --sample all" : "";
            Output.Line($"'expgrid verify {folder} --reopen{everything}' lets the next run solve such cells again.");
            return ExitCode.Fault;
        }
        Reopening.Reopen(folder, findings);
        Output.Line($"Reopened {Say.Count(findings.Count, "cell")}. Run the experiment again to solve what is open.");
        return ExitCode.Done;
    }

    private static List<Finding> Examine(string folder, int sample)
    {
        using var store = StoreReader.Open(folder);
        var audit = new Audit(store);
        var findings = new List<Finding>();
        foreach (var finding in audit.Check().Concat(audit.Repeat(sample)))
        {
            findings.Add(finding);
            if (findings.Count <= MaxShown)
                Output.Line(finding.ToString());
        }
        Output.Line(
            $"Checked {Say.Count(audit.Checked, "schedule")} and repeated {Say.Count(audit.Repeated, "cell")}: "
                + $"{Say.Count(findings.Count, "fault")}."
        );
        if (audit.Unchecked > 0)
            Logging.Warn($"{Say.Count(audit.Unchecked, "result")} had no schedule or no instance to check.");
        if (audit.WithoutPlugin > 0)
        {
            Logging.Warn(
                $"{Say.Count(audit.WithoutPlugin, "schedule")} could not be checked again without a plug-in. "
                    + "Name the build that ran with --plugin DLL."
            );
        }
        if (audit.Repeated == 0 && sample > 0 && findings.Count == 0)
            Logging.Warn("nothing was repeated: it takes a built-in solver of the stored version, without a time.");
        return findings;
    }
}
