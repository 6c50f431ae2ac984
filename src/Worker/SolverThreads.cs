using Akka.Actor;
using ExperimentGrid.Messages;
using ExperimentGrid.Worker.Apart;

namespace ExperimentGrid.Worker;

/// <summary>Dedicated threads, because solvers on the thread pool would silence the worker.</summary>
internal sealed class SolverThreads : IDisposable
{
    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(5);

    private readonly List<Thread> _threads = [];
    private readonly string[]? _solverProcess;

    /// <param name="solverProcess">The command that starts a <see cref="SolverProcess"/>, if there is one.</param>
    public SolverThreads(Backlog backlog, SearchRunner runner, string[]? solverProcess = null)
    {
        Backlog = backlog;
        Runner = runner;
        _solverProcess = solverProcess;
        for (var number = 1; number <= backlog.Worker.Threads; number++)
            _threads.Add(new Thread(Work) { Name = $"solver {number}", IsBackground = true });
        _threads.ForEach(thread => thread.Start());
    }

    public Backlog Backlog { get; }

    public SearchRunner Runner { get; }

    /// <summary>True after disposal if a solver has ignored its interruption, and still takes a core.</summary>
    public bool IsAnyAlive => _threads.Exists(thread => thread.IsAlive);

    /// <summary>Starts an actor that feeds these threads, and tells when and why it ends.</summary>
    public Task<ExitReason> Serve(ActorSystem system, IActorRef registrar, TimeSpan longestSilence)
    {
        var exit = new TaskCompletionSource<ExitReason>(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(Props.Create<WorkerActor>(this, registrar, longestSilence, exit), $"worker-{Guid.NewGuid():N}");
        return exit.Task;
    }

    public void Dispose()
    {
        Backlog.Close();
        foreach (var thread in _threads)
        {
            if (!thread.Join(TimeToEnd))
                return;
        }
    }

    private void Work()
    {
        SolverProcess? process = null;
        while (Backlog.Take(wait: true) is { } work)
        {
            var runsApart = work.Lease.Precaution != Precaution.None && _solverProcess is not null;
            if (process is not null && !(runsApart && process.IsUsable))
            {
                process.Dispose();
                process = null;
            }
            if (runsApart)
                process ??= SolverProcess.Start(_solverProcess!);
            work.AwaitsProcess = process is not null;
            Backlog.Finish(work, process is null ? Runner.Run(work) : process.Run(work, Backlog.Clock));
        }
        process?.Dispose();
    }
}
