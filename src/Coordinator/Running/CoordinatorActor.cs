using Akka.Actor;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Serialization;
using Serilog;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>Carries messages to and from a sweep. Exchanges that arrive together share one commit, and are answered after it.</summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers
{
    private const int TicksToSayGoodbye = 12;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly SweepHandle _handle;
    private readonly Sweep _sweep;
    private readonly Dictionary<IActorRef, Link> _links = [];
    private readonly List<(IActorRef To, Guid Worker, IWorkMessage Answer)> _unsent = [];
    private int _ticksSinceComplete;

    public CoordinatorActor(SweepHandle handle)
    {
        (_handle, _sweep) = (handle, handle.Sweep);
        Receive<IWorkMessage>(message => Guarded(() => Hear(message)));
        Receive<CommitDue>(_ => Guarded(CommitAndAnswer));
        Receive<Ticked>(_ => Guarded(OnTick));
        Receive<WorkerNoted>(note => Log.Debug("Worker {Worker:l}: {Text:l}", note.Worker, note.Text));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(SweepHandle handle) =>
        Akka.Actor.Props.Create<CoordinatorActor>(handle).WithDispatcher(ActorSystems.OwnThread);

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Ticked), new Ticked(), Tick);

    private void Hear(IWorkMessage? message)
    {
        switch (message)
        {
            case Chunk chunk when _links.TryGetValue(Sender, out var link):
                if (_sweep.Book.Find(link.Worker) is { } sending)
                    _sweep.Book.Renew(sending, TimeSpan.Zero);
                Hear(link.Chunks.Add(chunk));
                break;
            case Chunk { Index: 0 }:
                Sender.Tell(new RegistrationLapsed());
                break;
            case RegisterWorker register:
                Register(register.Worker);
                break;
            case Exchange exchange when _sweep.Answer(exchange) is { } answer:
                if (_unsent.Count == 0)
                    Self.Tell(new CommitDue());
                _unsent.Add((Sender, exchange.Worker, answer));
                break;
            case WorkerLeft left when _sweep.Book.Find(left.Worker) is { } holder:
                _sweep.Forget(holder);
                EndIfAllHaveLeft();
                break;
        }
    }

    private void Register(WorkerInfo worker)
    {
        var isNew = _sweep.Book.Find(worker.Id) is null;
        var reply = _sweep.Register(worker);
        if (reply is WorkerRefused)
        {
            Sender.Tell(reply);
            return;
        }
        if (isNew && Sender.Path.Address.HasGlobalScope)
            Log.Information("Worker {Worker:l} joined with {Threads} thread(s)", worker.Name, worker.Threads);
        _links.TryAdd(Sender, new(worker.Id, new Chunks()));
        Chunks.Send(Sender, reply, Self);
    }

    private void CommitAndAnswer()
    {
        _sweep.Commit();
        _handle.Publish();
        foreach (var (to, worker, answer) in _unsent)
        {
            var journey = Chunks.Send(to, answer, Self);
            if (_sweep.Book.Find(worker) is { } holder)
                _sweep.Book.Renew(holder, journey);
        }
        _unsent.Clear();
        if (!_sweep.IsComplete)
            return;
        foreach (var worker in _links.Keys)
            worker.Tell(new ExperimentEnded());
        EndIfAllHaveLeft();
    }

    private void OnTick()
    {
        _sweep.Expire();
        CommitAndAnswer();
        foreach (var gone in _links.Where(link => _sweep.Book.Find(link.Value.Worker) is null).Select(link => link.Key).ToList())
            _links.Remove(gone);
        if (_sweep.IsComplete && !_handle.Lingers && ++_ticksSinceComplete > TicksToSayGoodbye)
            _handle.End();
    }

    private void EndIfAllHaveLeft()
    {
        if (_sweep.IsComplete && _sweep.Book.Holders.Count == 0 && _unsent.Count == 0 && !_handle.Lingers)
            _handle.End();
    }

    // After a failed write the sweep is ahead of the store, so it must end; a restarted actor would acknowledge lost results.
    private void Guarded(Action handle)
    {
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

    private sealed record Link(Guid Worker, Chunks Chunks);

    private sealed record CommitDue;

    private sealed record Ticked;
}
