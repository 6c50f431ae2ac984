using ExperimentGrid.Cli.Commands;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Coordinator.Racing;
using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Reports;
using ExperimentGrid.Store;
using ExperimentGrid.Worker;
using ExperimentGrid.Worker.Commands;
using Serilog;

namespace ExperimentGrid.Cli.Running;

/// <param name="JoinFile">One that other runs use too; null for the folder's own.</param>
/// <param name="DashboardPort">0 for any; null for no dashboard.</param>
internal sealed record RunOptions(
    int Threads,
    bool RetryFailed,
    Endpoint? Listen,
    Endpoint? Advertise,
    string? JoinFile,
    int? DashboardPort
)
{
    public bool TakesWorkers => Listen is not null || JoinFile is not null;
}

/// <summary>Puts a store, a coordinator and this process's own worker together, until the sweep ends.</summary>
internal sealed class SweepHost(Plan plan, string folder, RunOptions options)
{
    private static readonly TimeSpan TimeToRejoin = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TimeToDeliver = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(200);

    private readonly Pace _pace = new(TimeProvider.System);

    /// <summary>The only searches to run; null for all.</summary>
    public int[]? Sample { get; init; }

    public static void RequirePrograms(Experiment experiment)
    {
        foreach (var algorithm in experiment.Algorithms.Where(each => each.Solver.RunsCommands))
        {
            var files = RerunNotice.Shipped(experiment, algorithm);
            if (CommandRunner.WhyUnsupported(algorithm.Settings, files) is { } obstacle)
                throw new InputException(algorithm.Place, $"{obstacle}.");
        }
    }

    public async Task<(Counts Counts, bool Interrupted)> RunAsync(FolderLock folderLock)
    {
        using var interruption = new Interruption();
        using var store = new StoreWriter(folder);
        var invitation = Invite();
        using var log = new PipelinedLog(store);
        var sweep = Open(store, log, takesWorkers: invitation is not null);
        using var journal = sweep.Journal;
        var linger = invitation is not null && folderLock.WorkersMayWait;
        if (sweep.IsComplete && !linger)
            return (sweep.Cells.Counts, false);

        var handle = new SweepHandle(sweep, linger ? TimeToRejoin : default);
        await using var dashboard = options.DashboardPort is { } port
            ? await Dashboard.StartAsync(port, folder, plan.Experiment.Matrix.Name, handle, _pace)
            : null;
        if (invitation is not null)
            folderLock.WorkersMayWait = true;
        using var commands = new CommandRunner(Self.Words);
        using var solvers = options.Threads == 0 ? null : OwnWorker(commands);

        // At once, on the signal's own thread: the answer of a program that got the same signal must not go out.
        await using var stopping = interruption.Token.Register(() => solvers?.Backlog.Close());
        try
        {
            while (!await ServeAsync(handle, invitation, solvers, interruption.Token))
                Log.Warning("The cluster broke down, and is being formed again. No result is lost");
        }
        finally
        {
            handle.End();
            ProgressView.Clear();
        }
        await handle.Ended;
        var counts = handle.Progress.Counts;
        var isUnfinished = handle.Progress.OpenSearches > 0;
        folderLock.WorkersMayWait &= isUnfinished || sweep.NeedsInstances;
        Log.Information(
            "{Done:l} done and {Failed:l} failed after {Time:l}",
            Say.Count(counts.Done, "cell"),
            Say.Whole(counts.Failed),
            Say.Seconds(_pace.Elapsed)
        );
        return (counts, isUnfinished || (sweep.NeedsInstances && interruption.Token.IsCancellationRequested));
    }

    private Invitation? Invite()
    {
        if (options.JoinFile is { } path)
            return Invitation.Reuse(path, options.Listen, options.Advertise);
        return options.Listen is null ? null : Invitation.Issue(folder, options.Listen, options.Advertise);
    }

    private Sweep Open(StoreWriter store, PipelinedLog log, bool takesWorkers)
    {
        var progress = new SlowProgress(text => Log.Information("{Text:l}", text));
        var (cells, failures) = store.Begin(plan, options.RetryFailed, progress);
        var book = new LeaseBook(cells, plan.Experiment.Limits, failures, TimeProvider.System);
        var race = FillQueue(cells, book, ReadObjective);
        Log.Information(
            "{Name:l}: {Cells:l}, {Stored:l} already stored, {Searches:l} to run",
            plan.Experiment.Matrix.Name,
            Say.Count(cells.Counts.Total, "cell"),
            Say.Whole(cells.Counts.Done),
            race is null ? Say.Searches(book.OpenSearches) : $"at most {Say.Searches(cells.PendingSearches())}"
        );

        var journal = takesWorkers ? new LeaseJournal(folder, cells, book) : null;
        if (journal is { Reserved: > 0 })
        {
            Log.Information(
                "Keeping {Searches:l} for up to {Time:l} for the workers that had them",
                Say.Searches(journal.Reserved),
                Duration.Format(journal.ReservedFor)
            );
        }
        return new(cells, book, log, new InstanceCache(ReadInstance, TimeProvider.System), race) { Journal = journal };

        double? ReadObjective(Search search, int checkpoint)
        {
            log.CatchUp();
            return store.Objective(search, checkpoint);
        }

        byte[] ReadInstance(string hash)
        {
            log.CatchUp();
            return store.InstanceJson(hash);
        }
    }

    /// <summary>Queues the sample, the start of the race, or else all searches. Gives the race, if one runs.</summary>
    private RaceQueue? FillQueue(Cells cells, LeaseBook book, Func<Search, int, double?> readObjective)
    {
        if (Sample is null && RaceQueue.Start(cells, book, readObjective) is { } race)
            return race;
        book.Append(Sample ?? FairOrder.Searches(plan));
        return null;
    }

    private SolverThreads OwnWorker(CommandRunner commands)
    {
        var backlog = new Backlog(WorkerInfo.OfThisProcess(options.Threads, allowsCommands: true), AwakeClock.Shared);
        return new(backlog, new SearchRunner(commands), WorkerCommand.SolverProcess);
    }

    // False if the actor system ended by itself.
    private async Task<bool> ServeAsync(
        SweepHandle handle,
        Invitation? invitation,
        SolverThreads? solvers,
        CancellationToken interrupted
    )
    {
        await using var node = invitation is null
            ? CoordinatorNode.Alone(handle)
            : CoordinatorNode.Clustered(handle, invitation.Address.Bound, invitation.Credentials);
        if (invitation is not null)
        {
            Log.Information(
                "Listening at {Address:l}. Add workers with: expgrid worker --join {Path:l}",
                invitation.Address.Advertised.ToString(),
                invitation.Path
            );
        }

        var view = new ProgressView(_pace, hasOwnWorker: solvers is not null, isSample: Sample is not null);
        var ownWorker = solvers?.Serve(node.System, node.Registrar, TimeSpan.MaxValue);
        while (!handle.Ended.IsCompleted && !interrupted.IsCancellationRequested)
        {
            if (node.Lost.IsCompleted)
                return false;
            if (ownWorker is { IsFaulted: true })
                await ownWorker;
            view.Show(handle.Progress);
            await Task.WhenAny(handle.Ended, Task.Delay(Redraw, interrupted));
        }
        solvers?.Backlog.Close();
        if (ownWorker is not null && !handle.Ended.IsCompleted)
            await Task.WhenAny(ownWorker, Task.Delay(TimeToDeliver, CancellationToken.None));
        return true;
    }
}
