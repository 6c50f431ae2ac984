using System.CommandLine;
using System.Runtime;
using ExperimentGrid.Cli.Commands;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Solvers;
using ExperimentGrid.Worker.Commands;

namespace ExperimentGrid.Cli;

internal static class Program
{
    private const string Summary =
        "Computational experiments for scheduling research. Begin with: expgrid init, then expgrid run";

    public static int Main(string[] args)
    {
        // No collection in the background, on a solver's core. The project setting of the same purpose would also have
        // the collector give back memory all the time, and fetch it anew.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        return ExitCode.Guarded(() =>
            args switch
            {
                [Guard.Verb, var folder] => Guard.Watch(folder),
                [IraceCommand.Verb, .. { Length: > 1 } words] => IraceCommand.Run(words),
                _ => Dispatch(args is [] ? ["--help"] : args),
            }
        );
    }

    private static int Dispatch(string[] args)
    {
        var root = new RootCommand(Summary)
        {
            InitCommand.Create(),
            RunCommand.Create(),
            RerunCommand.Create(),
            WorkerCommand.Create(),
            StatusCommand.Create(),
            ReportCommand.Create(),
            ExportCommand.Create(),
            VerifyCommand.Create(),
            RepairCommand.Create(),
            BackupCommand.Create(),
            MergeCommand.Create(),
            ArchiveCommand.Create(),
            SolveCommand.Create(),
            CompareCommand.Create(),
            InspectCommand.Create(),
            CheckCommand.Create(),
            ListCommand.Create(),
            SchemaCommand.Create(),
            IraceCommand.Create(),
        };
        foreach (var calculator in Catalogue.Problems.SelectMany(problem => problem.Calculators))
            root.Add(CalculatorCommand.Create(calculator));

        // A file may be called @anything, so response files are off.
        var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
            ? throw Arguments.Refusal(parsed)
            : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
}
