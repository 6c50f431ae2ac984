using System.Diagnostics;
using ExperimentGrid.Formats;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Security;
using ExperimentGrid.Reports;
using ExperimentGrid.Worker;
using ExperimentGrid.Worker.Commands;
using Serilog;

namespace ExperimentGrid.Cli.Running;

/// <summary>Puts a worker together for one run, or for one run after another.</summary>
/// <param name="runner">Null for the usual one.</param>
/// <param name="solverProcess">The words that start a process in which searches run apart.</param>
internal sealed class WorkerHost(
    WorkerInfo info,
    Func<JoinFile> readJoinFile,
    RemoteOptions options,
    SearchRunner? runner,
    string[] solverProcess
)
{
    // A coordinator that has said goodbye is gone sooner than this.
    private static readonly TimeSpan LongestGoodbye = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BeforeAskingAgain = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);

    /// <exception cref="FaultException">The worker cannot serve the run, or has waited for too long.</exception>
    public async Task ServeOneRunAsync(CancellationToken leave)
    {
        if ((await ServeAsync(leave)).Fault is { } fault)
            throw fault;
    }

    /// <summary>Returns when it is told to leave, or when no run has come for as long as its patience lasts.</summary>
    public async Task StayAsync(CancellationToken leave)
    {
        while (!leave.IsCancellationRequested)
        {
            var end = await ServeAsync(leave);
            if (end.HasGivenUp)
            {
                Log.Information("No run has come within --wait, so this worker ends");
                return;
            }
            if (leave.IsCancellationRequested)
                return;
            if (end.Fault is not null)
                Log.Warning("Sitting out this run: {Cause:l}", end.Fault.Message);
            if (end.HasStuckSolver)
                throw new FaultException("a solver will not stop, and would slow the next run. Restart this worker.");
            await AwaitEndOfRunAsync(end.Fault is null ? LongestGoodbye : BeforeAskingAgain, leave);
            Log.Information("Waiting for the next run");
        }
    }

    // Each run meets a new worker, which has nothing left of the last one's searches and files.
    private async Task<EndOfRun> ServeAsync(CancellationToken leave)
    {
        using var commands = new CommandRunner(Self.Words);
        var backlog = new Backlog(info with { Id = Guid.NewGuid() }, AwakeClock.Shared);
        var solvers = new SolverThreads(backlog, runner ?? new(commands), solverProcess);
        var worker = new RemoteWorker(solvers, readJoinFile, options);
        FaultException? fault = null;
        try
        {
            Summarise(await worker.RunAsync(leave), backlog.Delivered);
        }
        catch (FaultException error)
        {
            fault = error;
        }
        finally
        {
            solvers.Dispose();
        }
        return new(fault, worker.HasGivenUp, solvers.IsAnyAlive);
    }

    private static void Summarise(ExitReason reason, long delivered) =>
        Log.Information(
            "{Reason:l} This worker delivered {Count:l} searches",
            reason == ExitReason.ExperimentEnded
                ? "The experiment has ended."
                : "Stopped, and handed back the unfinished work.",
            Say.Whole(delivered)
        );

    private async Task AwaitEndOfRunAsync(TimeSpan longest, CancellationToken leave)
    {
        var waiting = Stopwatch.StartNew();
        while (waiting.Elapsed < longest && !leave.IsCancellationRequested && await IsListeningAsync(leave))
            await Task.Delay(BetweenLooks, CancellationToken.None);
    }

    private async Task<bool> IsListeningAsync(CancellationToken leave)
    {
        try
        {
            return (await Handshake.TryAsync(readJoinFile(), leave)).Route is not null;
        }
        catch (FaultException)
        {
            // A run with another join file has the address.
            return true;
        }
    }

    private sealed record EndOfRun(FaultException? Fault, bool HasGivenUp, bool HasStuckSolver);
}
