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

    private SolverThreads? _lastSolvers;

    /// <exception cref="FaultException">The worker cannot serve the run, or has waited for too long.</exception>
    public async Task<ExitReason> ServeOneRunAsync(CancellationToken leave)
    {
        // Each run meets a new worker, which has nothing left of the last one's searches and files.
        using var commands = new CommandRunner(Self.Words);
        var backlog = new Backlog(info with { Id = Guid.NewGuid() }, AwakeClock.Shared);
        using var solvers = new SolverThreads(backlog, runner ?? new(commands), solverProcess);
        _lastSolvers = solvers;
        var reason = await new RemoteWorker(solvers, readJoinFile, options).RunAsync(leave);
        Log.Information(
            "{Reason:l} This worker delivered {Count:l} searches",
            reason == ExitReason.ExperimentEnded
                ? "The experiment has ended."
                : "Stopped, and handed back the unfinished work.",
            Say.Whole(backlog.Delivered)
        );
        return reason;
    }

    /// <summary>Returns when it is told to leave, or when no run has come for as long as its patience lasts.</summary>
    public async Task StayAsync(CancellationToken leave)
    {
        while (!leave.IsCancellationRequested)
        {
            var pause = LongestGoodbye;
            try
            {
                if (await ServeOneRunAsync(leave) == ExitReason.Left)
                    return;
            }
            catch (FaultException error) when (error.InnerException is TimeoutException)
            {
                Log.Information("No run has come within --wait, so this worker ends");
                return;
            }
            catch (FaultException error)
            {
                Log.Warning("Sitting out this run: {Cause:l}", error.Message);
                pause = BeforeAskingAgain;
            }
            if (_lastSolvers!.IsAnyAlive)
                throw new FaultException("a solver will not stop, and would slow the next run. Restart this worker.");
            await AwaitEndOfRunAsync(pause, leave);
            Log.Information("Waiting for the next run");
        }
    }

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
}
