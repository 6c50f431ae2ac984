using System.CommandLine;
using System.Diagnostics;
using ExperimentGrid.Cli.Running;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Security;
using ExperimentGrid.Worker;
using ExperimentGrid.Worker.Apart;
using ExperimentGrid.Worker.Commands;
using Serilog;

namespace ExperimentGrid.Cli.Commands;

internal static class WorkerCommand
{
    public const string ApartVerb = "apart";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan PatienceForFile = TimeSpan.FromSeconds(10);

    /// <summary>The words that start a process in which a worker runs searches apart.</summary>
    public static string[] SolverProcess => [.. Self.Words, "worker", ApartVerb];

    /// <param name="runner">Lets a test put a faulty solver into a real worker.</param>
    /// <param name="solverProcess">The words that start such a worker's solver process.</param>
    public static Command Create(SearchRunner? runner = null, string[]? solverProcess = null)
    {
        var join = Arguments.Text("--join", "FILE", "A copy of the coordinator's join.json");
        join.Required = true;
        var threads = Arguments.Text("--threads", "N", "Solver threads [default: one a core]");
        var allow = Arguments.Flag(
            "--allow-commands",
            "Run the experiment's programs and plug-ins. Anyone with the join file can then run anything as you"
        );
        var stay = Arguments.Flag("--stay", "When the experiment ends, wait for the next run with the same join file");
        var connect = Arguments.Text(
            "--connect",
            "HOST:PORT",
            "Reach the coordinator here, such as through a tunnel, and not at the join file's address"
        );
        var wait = Arguments.Text(
            "--wait",
            "TIME",
            "How long to wait for the coordinator and for the join file [default: 10m, or for ever with --stay; 10s]"
        );
        var verbose = Arguments.Flag("--verbose", "Also show the cluster's own log");

        // Nothing connects to a worker. These two remain for the scripts that give them.
        var listen = Arguments.Text("--listen", "HOST:PORT", "Not needed: a worker only dials out");
        var advertise = Arguments.Text("--advertise", "HOST:PORT", "Not needed, and without effect");

        var command = new Command("worker", "Solve cells for a coordinator until its experiment ends")
        {
            join, threads, allow, stay, connect, wait, verbose, listen, advertise, Apart(runner),
        };
        command.SetAction(given =>
        {
            var path = given.GetRequiredValue(join);
            var patience = given.Parsed(wait, text => (TimeSpan?)Duration.Parse(text));
            var route = given.Address(connect);
            var stays = given.GetValue(stay);
            var options = new RemoteOptions(given.Address(listen), patience ?? (stays ? null : Patience), stays);
            _ = given.Address(advertise);
            var info = WorkerInfo.OfThisProcess(given.Threads(threads, 1), given.GetValue(allow));
            Logging.Start(null, given.GetValue(verbose));
            AwaitFile(path, patience ?? PatienceForFile);
            var known = Read(path, null);

            using var interruption = new Interruption();
            var host = new WorkerHost(info, CurrentJoinFile, options, runner, solverProcess ?? SolverProcess);
            var serving = stays ? host.StayAsync(interruption.Token) : host.ServeOneRunAsync(interruption.Token);
            serving.GetAwaiter().GetResult();
            return interruption.ByKeyboard ? ExitCode.Interrupted : ExitCode.Done;

            JoinFile CurrentJoinFile()
            {
                known = Reread(path, known);
                return known with { Coordinator = route ?? known.Coordinator };
            }
        });
        return command;
    }

    private static Command Apart(SearchRunner? runner)
    {
        var pipe = new Argument<string>("PIPE");
        var command = new Command(ApartVerb) { pipe };
        command.Hidden = true;
        command.SetAction(given =>
        {
            using var commands = new CommandRunner(Self.Words);
            SolverProcessMain.Serve(given.GetRequiredValue(pipe), runner ?? new(commands));
            return ExitCode.Done;
        });
        return command;
    }

    private static void AwaitFile(string path, TimeSpan patience)
    {
        if (Path.Exists(path))
            return;
        ActorSystems.WarmUp();
        Log.Information("Waiting up to {Patience:l} for {Path:l} to appear", Duration.Format(patience), path);
        for (var waiting = Stopwatch.StartNew(); !File.Exists(path) && waiting.Elapsed < patience;)
            Thread.Sleep(100);
    }

    private static JoinFile Read(string path, Credentials? known)
    {
        try
        {
            return JoinFile.Parse(TextFile.Read(path, Settings.Empty, _ => { }).Text, known);
        }
        catch (FormatException error)
        {
            throw new InputException(new Place(path), error.Message);
        }
    }

    // The file may be half copied or gone by now, and the last good one still serves.
    private static JoinFile Reread(string path, JoinFile known)
    {
        try
        {
            return Read(path, known.Credentials);
        }
        catch (InputException)
        {
            return known;
        }
    }
}
