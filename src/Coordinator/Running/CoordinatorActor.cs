using System.Runtime.Serialization;
using Akka.Actor;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Transfers;
using Serilog;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>
/// Carries messages to and from a sweep. Exchanges that arrive together share one commit, and are answered after it.
/// </summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers
{
    private const int TicksToSayGoodbye = 12;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly SweepHandle _handle;
    private readonly Sweep _sweep;
    private readonly Links _links = new();
    private readonly List<(Link Link, IWorkMessage Answer)> _unsent = [];
    private readonly BusySignal _busySignal;
    private ICancelable? _signalling;
    private bool _saidGoodbye;
    private int _ticksSinceComplete;

    public CoordinatorActor(SweepHandle handle)
    {
        _handle = handle;
        _sweep = handle.Sweep;
        _busySignal = new(_links, Self);
        Receive<IWorkMessage>(message => Guarded(() => Hear(message)));
        Receive<CommitDue>(_ => Guarded(CommitAndAnswer));
        Receive<Ticked>(_ => Guarded(OnTick));
        Receive<WorkerNoted>(note => Log.Debug("Worker {Worker:l}: {Text:l}", note.Worker, note.Text));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(SweepHandle handle) =>
        Akka.Actor.Props.Create<CoordinatorActor>(handle).WithDispatcher(ActorSystems.OwnThread);

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Ticked), new Ticked(), Tick);
        _signalling = Context.System.Scheduler.Advanced.ScheduleRepeatedlyCancelable(
            BusySignal.Period,
            BusySignal.Period,
            _busySignal.SendIfHeldUp
        );
    }

    protected override void PostStop() => _signalling?.Cancel();

    private void Hear(IWorkMessage frame)
    {
        if (frame is RegisterWorker register)
        {
            Register(register.Worker);
            return;
        }
        if (_links.Find(Sender) is not { } link)
        {
            Sender.Tell(new RegistrationLapsed());
            return;
        }

        // Whatever comes from a worker shows that it lives, so a long transfer is no silence.
        _sweep.Book.Renew(link.Holder);
        switch (Unwrap(link, frame))
        {
            case Fetch fetch when (link.Courier.Serve(fetch) ?? _sweep.Shipping.Serve(link.Holder, fetch)) is { } piece:
                Sender.Tell(piece);
                break;
            case Exchange exchange when _sweep.Answer(exchange) is { } answer:
                if (_unsent.Count == 0)
                    Self.Tell(new CommitDue());
                _unsent.Add((link, answer));
                break;
            case WorkerLeft:
                _sweep.Forget(link.Holder);
                EndIfAllHaveLeft();
                break;
        }
        AskForPieces(link);
    }

    private static IWorkMessage? Unwrap(Link link, IWorkMessage frame)
    {
        try
        {
            return link.Courier.Unwrap(frame);
        }
        catch (SerializationException error)
        {
            Log.Debug("Dropped a message of worker {Worker:l}: {Cause:l}", link.Holder.Info.Name, error.Message);
            return null;
        }
    }

    private void AskForPieces(Link link)
    {
        foreach (var fetch in link.Courier.Requests([]))
            link.Peer.Tell(fetch, Self);
    }

    private void Register(WorkerInfo worker)
    {
        var isNew = _sweep.Book.Find(worker.Id) is null;
        var isLocal = Sender.Path.Address.HasLocalScope;
        var reply = _sweep.Register(worker, isLocal);
        if (reply is WorkerRefused)
        {
            Sender.Tell(reply);
            return;
        }
        if (isNew && !isLocal)
            Log.Information("Worker {Worker:l} joined with {Threads} thread(s)", worker.Name, worker.Threads);
        _links.Connect(_sweep.Book.Find(worker.Id)!, Sender).Send(reply, Self);
    }

    private void CommitAndAnswer()
    {
        _sweep.Commit();
        _handle.PublishCounts();
        foreach (var (link, answer) in _unsent)
            link.Send(answer, Self);
        _unsent.Clear();

        // Without a goodbye the workers wait for the next sweep, as they do for a coordinator that restarts.
        if (_sweep.NeedsInstances)
            _handle.End();
        else if (_sweep.IsComplete && !_saidGoodbye)
            SayGoodbye();
        EndIfAllHaveLeft();
    }

    private void OnTick()
    {
        _sweep.Expire();
        CommitAndAnswer();
        _handle.Publish();
        _links.KeepOnly(holder => _sweep.Book.Find(holder.Info.Id) == holder);
        if (!_sweep.IsComplete || _sweep.NeedsInstances)
            return;
        SayGoodbye();
        if (!_handle.Lingers)
            _ticksSinceComplete++;
        if (_ticksSinceComplete > TicksToSayGoodbye)
            _handle.End();
    }

    private void SayGoodbye()
    {
        _saidGoodbye = true;
        foreach (var link in _links.All)
            link.Peer.Tell(new ExperimentEnded());
    }

    private void EndIfAllHaveLeft()
    {
        if (_sweep.IsComplete && _sweep.Book.Holders.Count == 0 && _unsent.Count == 0 && !_handle.Lingers)
            _handle.End();
    }

    // After a failed write the sweep is ahead of the store. A restarted actor would acknowledge results that are lost.
    private void Guarded(Action handle)
    {
        _busySignal.NoteStep();
        lock (_handle.Gate)
        {
            try
            {
                if (!_handle.Ended.IsCompleted)
                    handle();
            }
            catch (Exception error)
            {
                _handle.End(error);
            }
        }
    }

    private sealed record CommitDue;

    private sealed record Ticked;
}
