using Akka.Actor;
using Akka.Cluster;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Security;
using Serilog;
using Serilog.Events;

namespace ExperimentGrid.Worker;

/// <param name="Listen">Where Akka's unused listening socket goes; on loopback if null.</param>
/// <param name="Patience">How long to go on trying while there is no coordinator; null for ever.</param>
/// <param name="Stays">It serves one run after another, so that finding none is no cause for a warning.</param>
internal sealed record RemoteOptions(Endpoint? Listen, TimeSpan? Patience, bool Stays);

/// <summary>
/// Keeps a worker in the coordinator's cluster. A member cannot join twice, so each connection gets an actor system of
/// its own. The searches go on meanwhile.
/// </summary>
/// <param name="readJoinFile">Called before each attempt, because a restarted coordinator may have moved.</param>
internal sealed class RemoteWorker(SolverThreads solvers, Func<JoinFile> readJoinFile, RemoteOptions options)
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan TimeToStart = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongAlone = TimeSpan.FromMinutes(1);

    private readonly TimeProvider _clock = solvers.Backlog.Clock;
    private long _aloneSince = solvers.Backlog.Clock.GetTimestamp();
    private string? _lastWarning;

    /// <summary>Whether it has ended with a fault because no coordinator came in time.</summary>
    public bool HasGivenUp { get; private set; }

    private TimeSpan TimeAlone => _clock.GetElapsedTime(_aloneSince);

    /// <param name="leave">Asks the worker to deliver what it has and hand back the rest.</param>
    public async Task<ExitReason> RunAsync(CancellationToken leave)
    {
        using var abandon = new CancellationTokenSource();
        await using var leaving = leave.Register(() =>
        {
            solvers.Backlog.Close();
            abandon.CancelAfter(TimeToLeave);
        });
        while (!leave.IsCancellationRequested)
        {
            // The node is made first, so that it is ready when the coordinator is.
            var join = readJoinFile();
            var bound = options.Listen?.Reserve() ?? new Endpoint("127.0.0.1", 0);
            var node = ActorSystems.WorkerNode(new Route(), bound, join.Credentials);
            try
            {
                if (!await FindCoordinatorAsync(node, join.Credentials, leave))
                    continue;
                var reason = await ServeAsync(node, abandon.Token);
                if (reason is ExitReason.ExperimentEnded or ExitReason.Left)
                    return reason;
                if (!leave.IsCancellationRequested)
                    NoteLoss(Route.Of(node).To!, reason);
            }
            finally
            {
                await ActorSystems.StopAsync(node);
            }
            await Task.Delay(BetweenAttempts, CancellationToken.None);
        }
        return ExitReason.Left;
    }

    /// <summary>Sets the node's route. False if the worker is to leave, or the credentials have changed.</summary>
    private async Task<bool> FindCoordinatorAsync(ActorSystem node, Credentials credentials, CancellationToken leave)
    {
        for (var join = readJoinFile(); join.Credentials == credentials; join = readJoinFile())
        {
            var handshake = await Handshake.TryAsync(join, leave);
            Route.Of(node).To = handshake.Route;
            if (handshake.Route is not null || leave.IsCancellationRequested)
                return handshake.Route is not null;
            var trouble = $"cannot reach the coordinator at {join.Coordinator}: {handshake.WhyUnreachable}.";
            WarnOrGiveUp(trouble, isUrgent: false);
            await Task.Delay(TimeAlone < LongAlone ? BetweenAttempts : 4 * BetweenAttempts, CancellationToken.None);
        }
        return false;
    }

    private void NoteLoss(Endpoint coordinator, ExitReason reason)
    {
        if (reason == ExitReason.NeverAnswered)
        {
            var trouble = $"the coordinator at {coordinator} takes connections but never answered.";
            WarnOrGiveUp($"{trouble} It may be another version.", isUrgent: true);
            return;
        }
        _aloneSince = _clock.GetTimestamp();
        _lastWarning = null;
        WarnOrGiveUp($"lost the coordinator at {coordinator}.", isUrgent: true);
    }

    private void WarnOrGiveUp(string trouble, bool isUrgent)
    {
        var patience = options.Patience is { } limit ? Duration.Format(limit) : null;
        HasGivenUp = TimeAlone > options.Patience;
        if (HasGivenUp)
            throw new FaultException($"{trouble} Gave up after {patience} (see --wait).");
        if (trouble == _lastWarning || (!isUrgent && TimeAlone < TimeToStart))
            return;
        var level = options.Stays && !isUrgent ? LogEventLevel.Information : LogEventLevel.Warning;
        var plan = patience is null ? "Waiting for it" : $"Trying for up to {patience}";
        Log.Write(level, "{Trouble:l} {Plan:l}", trouble, plan);
        _lastWarning = trouble;
    }

    private async Task<ExitReason> ServeAsync(ActorSystem node, CancellationToken abandon)
    {
        var cluster = Cluster.Get(node);
        var removed = new TaskCompletionSource<ExitReason>(TaskCreationOptions.RunContinuationsAsynchronously);
        cluster.RegisterOnMemberRemoved(() => removed.TrySetResult(ExitReason.CoordinatorSilent));
        cluster.Join(ActorSystems.Coordinator);
        var exit = solvers.Serve(node, ActorSystems.FindCoordinator(node), LongestSilence);
        try
        {
            return await await Task.WhenAny(exit, removed.Task).WaitAsync(abandon);
        }
        catch (OperationCanceledException)
        {
            return ExitReason.Left;
        }
    }
}
