using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Remote;
using ExperimentGrid.Formats;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Transfers;
using Serilog;

namespace ExperimentGrid.Worker;

/// <summary>Why a <see cref="WorkerActor"/> stopped.</summary>
internal enum ExitReason
{
    ExperimentEnded,
    Left,
    CoordinatorSilent,
    NeverAnswered,
}

/// <summary>Feeds a backlog over one connection, until there is a reason to stop.</summary>
internal sealed class WorkerActor : ReceiveActor, IWithTimers
{
    private const int MaxNotes = 20;
    private const int LongestNote = 8000;

    // Many workers that start together on busy cores are slow to get their first answer.
    private const int PatienceAtFirst = 4;
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(2);

    // More work often follows soon: a retry, or a race's next instance.
    private static readonly TimeSpan KeepsAsking = TimeSpan.FromSeconds(5);

    private readonly SolverThreads _solvers;
    private readonly Backlog _backlog;
    private readonly IActorRef _registrar;
    private readonly TaskCompletionSource<ExitReason> _exit;
    private readonly IActorRef _self = Context.Self;
    private readonly Courier _courier = new(TimeProvider.System);
    private readonly DownloadNotices _notices = new();
    private readonly Pulse _pulse = new() { SinceSent = Heartbeat };
    private IActorRef? _peer;
    private bool _isRegistered;
    private bool _awaitsAnswer;
    private TimeSpan _longestSilence;
    private int _woken;
    private int _notes;

    /// <param name="registrar">The coordinator, or the cluster's proxy for it.</param>
    public WorkerActor(
        SolverThreads solvers,
        IActorRef registrar,
        TimeSpan longestSilence,
        TaskCompletionSource<ExitReason> exit
    )
    {
        _solvers = solvers;
        _backlog = solvers.Backlog;
        _registrar = registrar;
        _longestSilence = longestSilence;
        _exit = exit;
        Receive<IWorkMessage>(frame => Guarded(() => Hear(frame)));
        Receive<Ticked>(_ => Guarded(OnTick));
        Receive<RanLow>(_ => Guarded(OnRanLow));
        Receive<WorkerNoted>(note => _peer?.Tell(note));
        Receive<DisassociatedEvent>(_ => GiveUp(), closed => closed.RemoteAddress == ActorSystems.Coordinator);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsRemote => _peer!.Path.Address.HasGlobalScope;

    private bool MayRest =>
        _isRegistered && _backlog.IsSettled && !(_backlog.HasIdleThread && _pulse.SinceWork < KeepsAsking);

    protected override void PreStart()
    {
        _backlog.RunningLow += Wake;
        _solvers.Runner.Threw += Note;
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        Self.Tell(new Ticked());
    }

    protected override void PostStop()
    {
        _backlog.RunningLow -= Wake;
        _solvers.Runner.Threw -= Note;
        _exit.TrySetResult(ExitReason.CoordinatorSilent);
    }

    private void Hear(IWorkMessage frame)
    {
        _peer = Sender;
        _pulse.SinceHeard = TimeSpan.Zero;

        // What was sent is not overdue while pieces flow, since it or its answer may be among them.
        if (frame is Piece or Fetch && (_awaitsAnswer || !_isRegistered))
            _pulse.SinceSent = TimeSpan.Zero;
        switch (_courier.Unwrap(frame))
        {
            case Fetch fetch when _courier.Serve(fetch) is { } piece:
                Sender.Tell(piece);
                break;
            case WorkerAccepted terms when !_isRegistered:
                Join(terms);
                break;
            case WorkerRefused refused:
                throw new FaultException($"the coordinator refused this worker: {refused.Reason}");
            case RegistrationLapsed:
                _isRegistered = false;
                break;
            case ExchangeAnswered answer when _backlog.Apply(answer):
                _awaitsAnswer = false;
                if (answer.Leases.Length > 0)
                    _pulse.SinceWork = TimeSpan.Zero;
                if (_backlog.HasLeft)
                    Exit(ExitReason.Left);
                else
                    ExchangeIfLow();
                break;
            case ExperimentEnded:
                Sender.Tell(new WorkerLeft(_backlog.Worker.Id));
                Exit(ExitReason.ExperimentEnded);
                break;
        }
        AskForPieces();
    }

    private void Join(WorkerAccepted terms)
    {
        _backlog.Accept(terms);
        _isRegistered = true;
        _pulse.FitTo(terms.Lease);
        if (terms.Lease * 2 / 3 > _longestSilence)
            _longestSilence = terms.Lease * 2 / 3;
        if (IsRemote)
            Log.Information("Joined the coordinator at {Address:l}", Route.Of(Context.System).To?.ToString());
        SendExchange();
    }

    private void OnTick()
    {
        if (_pulse.SinceHeard / (_peer is null ? PatienceAtFirst : 1) > _longestSilence)
            GiveUp();
        else if (!_isRegistered)
            Register();
        else if (IsExchangeDue())
            SendExchange();
        _notices.Show(AskForPieces());
        PlanTick();
    }

    private bool IsExchangeDue() =>
        _awaitsAnswer
            ? _pulse.SinceSent > RepeatAfter
            : _pulse.IsResting || _backlog.HasBusiness || _pulse.SinceSent >= Heartbeat;

    private void PlanTick()
    {
        _pulse.IsResting = MayRest;
        Timers.StartSingleTimer(nameof(Ticked), new Ticked(), _pulse.Pause);
    }

    private void Register()
    {
        // Until it has found the coordinator, the proxy keeps only the latest of these.
        if (_peer is not null && _pulse.SinceSent < Heartbeat)
            return;
        _registrar.Tell(new RegisterWorker(_backlog.Worker));
        _pulse.SinceSent = TimeSpan.Zero;
    }

    private List<Download> AskForPieces()
    {
        var downloads = _isRegistered ? _backlog.Downloads() : [];
        foreach (var fetch in _courier.Requests(downloads))
            _peer!.Tell(fetch);
        return downloads;
    }

    private void OnRanLow()
    {
        Volatile.Write(ref _woken, 0);
        _pulse.SinceWork = TimeSpan.Zero;
        ExchangeIfLow();
    }

    private void ExchangeIfLow()
    {
        if (_isRegistered && !_awaitsAnswer && _backlog.IsLow)
            SendExchange();
    }

    private void SendExchange()
    {
        var exchange = _backlog.OpenExchange();
        _peer!.Tell(IsRemote ? _courier.Wrap(exchange) : exchange);
        _awaitsAnswer = true;
        _pulse.SinceSent = TimeSpan.Zero;
    }

    private void Wake()
    {
        if (Interlocked.Exchange(ref _woken, 1) == 0)
            _self.Tell(new RanLow());
    }

    private void Note(Exception error)
    {
        if (Interlocked.Increment(ref _notes) <= MaxNotes)
            _self.Tell(new WorkerNoted(_backlog.Worker.Name, string.Concat(error.ToString().Take(LongestNote))));
    }

    private void GiveUp() => Exit(_peer is null ? ExitReason.NeverAnswered : ExitReason.CoordinatorSilent);

    private void Exit(ExitReason reason)
    {
        _exit.TrySetResult(reason);
        Context.Stop(Self);
    }

    // A restart would hide the fault from the user, so it goes to whoever awaits the exit.
    private void Guarded(Action handle)
    {
        try
        {
            _pulse.Advance();
            handle();
            if (_pulse.IsResting && !MayRest)
                PlanTick();
        }
        catch (Exception error)
        {
            var fault = error is SerializationException
                ? new FaultException($"the coordinator cannot be understood: {error.Message}", error)
                : error;
            _exit.TrySetException(fault);
            Context.Stop(Self);
        }
    }

    private sealed record Ticked;

    private sealed record RanLow;
}
