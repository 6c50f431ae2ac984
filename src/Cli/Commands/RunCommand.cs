using System.CommandLine;
using ExperimentGrid.Cli.Running;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Formats;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Reports;
using ExperimentGrid.Store;

namespace ExperimentGrid.Cli.Commands;

internal static class RunCommand
{
    // After an interruption, a larger report would keep the user waiting.
    private const int MaxCellsReportedUnasked = 100_000;
    private const int LongestFolderName = 60;

    public static Command Create()
    {
        var file = new Argument<string>("SPEC")
        {
            Description = "The experiment file",
            DefaultValueFactory = _ => InitCommand.DefaultFile,
        };
        var folder = Arguments.Text(
            "--out",
            "DIR",
            "The folder for the store, the log and the report [default: results/<name>]"
        );
        var threads = Arguments.Text(
            "--threads",
            "N",
            "Solver threads in this process; 0 only coordinates [default: one a core]"
        );
        var dryRun = Arguments.Flag("--dry-run", "Check the file, and show its axes, its cost and what is stored");
        var estimate = Arguments.Flag("--estimate", "Run and keep a small sample, and predict the time of the rest");
        var retry = Arguments.Flag("--retry-failed", "Give failed cells a new set of attempts");
        var listen = Arguments.Text("--listen", "HOST:PORT", "Also take workers, which join with DIR/join.json");
        var joinFile = Arguments.Text(
            "--join-file",
            "FILE",
            "Take the workers that have this join file, and write none into DIR. With --listen, make or update it"
        );
        var advertise = Arguments.Advertise();
        var dashboard = Arguments.Text(
            "--dashboard",
            "PORT",
            "Serve a live, read-only page on this machine; without a port, on any free one"
        );
        dashboard.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command("run", "Run or resume an experiment, then write its report")
        {
            file, folder, threads, dryRun, estimate, retry, listen, joinFile, advertise, dashboard,
        };
        command.SetAction(given =>
        {
            var isDryRun = given.GetValue(dryRun);
            var options = new RunOptions(
                given.Threads(threads, 0),
                given.GetValue(retry),
                given.Address(listen),
                given.Address(advertise),
                given.Parsed(joinFile, NotEmpty),
                given.GetResult(dashboard) is null ? null : given.Whole(dashboard, 0, ushort.MaxValue) ?? 0
            );
            if (options is { Listen: null, Advertise: not null })
                throw new InputException("--advertise needs --listen.");
            if (options is { TakesWorkers: false, Threads: 0 } && !isDryRun)
                throw new InputException("--threads 0 solves nothing, so it needs --listen.");
            if (isDryRun && given.GetValue(estimate))
                throw new InputException("--dry-run solves nothing and --estimate solves a sample. Choose one.");

            if (!isDryRun)
                ActorSystems.WarmUp();
            var experiment = Read(given.GetRequiredValue(file), solvesHere: options.Threads > 0);
            var output = given.OutputFolder(folder) ?? DefaultFolder(experiment.Matrix.Name);
            Logging.Warn(RerunNotice.For(experiment, output, solvesHere: options.Threads > 0));
            var plan = StoredState.Grown(output, new Plan(experiment), options.RetryFailed);
            if (isDryRun)
                return Outline(plan, output, options);
            return given.GetValue(estimate) ? Estimate(plan, output, options) : Run(plan, output, options);
        });
        return command;
    }

    /// <summary>Where an experiment with this name goes without <c>--out</c>.</summary>
    public static string DefaultFolder(string name)
    {
        var letters = name.Take(LongestFolderName).Select(letter => IsSafe(letter) ? letter : '-');
        return Path.Combine("results", string.Concat(letters));

        // Beyond U+02FF come the accents that combine with a letter.
        static bool IsSafe(char letter) =>
            char.IsLetterOrDigit(letter) || letter is '-' or '_' || (letter > 0x2ff && !char.IsSurrogate(letter));
    }

    private static Experiment Read(string path, bool solvesHere)
    {
        var experiment = ExperimentFile.Read(path, new SlowProgress(Console.Error.WriteLine), batches: 1);
        Logging.Warn(experiment.Warnings);
        if (solvesHere)
            SweepHost.RequirePrograms(experiment);
        return experiment;
    }

    private static string NotEmpty(string path) =>
        path.Length > 0 ? path : throw new InputException("expected a file, found nothing.");

    private static int Run(Plan plan, string folder, RunOptions options)
    {
        using var folderLock = FolderLock.Take(folder, Logging.Warn);
        Logging.Start(Path.Combine(folder, "run.log"));
        var (counts, interrupted) = SweepAsync(plan, folder, options, folderLock).GetAwaiter().GetResult();
        if (interrupted)
        {
            Console.Error.WriteLine(
                $"Interrupted with {Say.Whole(counts.Done)} of {Say.Count(counts.Total, "cell")} stored. "
                    + "Run the same command to resume."
            );
            if (counts.Done is > 0 and <= MaxCellsReportedUnasked)
                Output.Line($"Partial report: {ReportCommand.Write(folder).Page}");
            return ExitCode.Interrupted;
        }
        ReportCommand.WriteAndShow(folder);
        return CodeFor(counts, folder);
    }

    // A race that has used up its instances goes on with another batch.
    private static async Task<(Counts Counts, bool Interrupted)> SweepAsync(
        Plan plan,
        string folder,
        RunOptions options,
        FolderLock folderLock
    )
    {
        var end = await new SweepHost(plan, folder, options).RunAsync(folderLock);
        var grown = end.Interrupted ? plan : StoredState.Grown(folder, plan, retryFailed: false);
        return grown == plan ? end : await SweepAsync(grown, folder, options with { RetryFailed = false }, folderLock);
    }

    private static int Outline(Plan plan, string folder, RunOptions options)
    {
        RunPreview.Outline(StoredState.Peek(folder, plan, options.RetryFailed).Cells, folder, options.Threads);
        return ExitCode.Done;
    }

    private static int Estimate(Plan plan, string folder, RunOptions options)
    {
        using var folderLock = FolderLock.Take(folder, Logging.Warn);
        Logging.Start(Path.Combine(folder, "run.log"));
        var host = new SweepHost(plan, folder, options) { Sample = TimingSample.Of(plan) };
        var (counts, interrupted) = host.RunAsync(folderLock).GetAwaiter().GetResult();
        RunPreview.Estimate(StoredState.Peek(folder, plan, retryFailed: false).Cells, folder, options.Threads);
        if (!interrupted)
            return CodeFor(counts, folder);
        Logging.Warn("interrupted before the whole sample was timed, so this rests on the smaller instances.");
        return ExitCode.Interrupted;
    }

    private static int CodeFor(Counts counts, string folder)
    {
        if (counts.Failed == 0)
            return ExitCode.Done;
        Console.Error.WriteLine(
            $"{Say.Count(counts.Failed, "cell")} failed. 'expgrid status {folder}' says why, "
                + "and --retry-failed tries them again."
        );
        return ExitCode.Fault;
    }
}
