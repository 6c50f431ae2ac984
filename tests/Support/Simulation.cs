using System.Diagnostics;
using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Coordinator.Racing;
using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;
using ExperimentGrid.Worker;

namespace ExperimentGrid.Tests.Support;

internal sealed class ManualClock : TimeProvider
{
    public double Seconds { get; set; }

    public override long TimestampFrequency => 1_000_000;

    public override long GetTimestamp() => (long)(Seconds * 1e6);
}

/// <summary>A store in memory, which forgets what was not committed.</summary>
internal sealed class MemoryLog : IResultLog
{
    private readonly List<Action> _uncommitted = [];

    // A race reads them before they are committed.
    private readonly Dictionary<(Search Search, int Checkpoint), double> _objectives = [];

    public Dictionary<(Search Search, int Checkpoint), CheckedResult> Results { get; } = [];

    public List<(Search Search, int Checkpoint, Guid Worker, FailureKind Kind, bool Final)> Failures { get; } = [];

    /// <summary>Where the journal of leases is kept, if there is one.</summary>
    public string Folder { get; init; }

    public Exception Fault { get; set; }

    // A second result for a cell throws, as the real store's unique index would.
    public void AddResults(params ReadOnlySpan<NewResult> results)
    {
        foreach (var (search, checkpoint, _, result) in results)
        {
            _objectives[(search, checkpoint)] = result.Objective;
            _uncommitted.Add(() => Results.Add((search, checkpoint), result));
        }
    }

    public void AddFailure(
        Search search,
        int checkpoint,
        StoredWorker worker,
        FailureKind kind,
        string message,
        bool final,
        string output
    ) => _uncommitted.Add(() => Failures.Add((search, checkpoint, worker.Id, kind, final)));

    public void Commit()
    {
        if (Fault is not null && _uncommitted.Count > 0)
            throw Fault;
        _uncommitted.ForEach(write => write());
        _uncommitted.Clear();
    }

    public Sweep Open(Plan plan, TimeProvider clock, IEnumerable<int> searches = null)
    {
        _uncommitted.Clear();
        var cells = new Cells(plan);
        foreach (var failure in Failures.Where(each => each.Final))
            cells[failure.Search, failure.Checkpoint] = CellState.Failed;
        foreach (var (search, checkpoint) in Results.Keys)
            cells[search, checkpoint] = CellState.Done;
        var book = new LeaseBook(cells, plan.Experiment.Limits, [], clock);
        var race = RaceQueue.Start(cells, book, Objective);
        if (race is null)
            book.Append(searches ?? FairOrder.Searches(plan));
        var handles = plan.Instances.ToDictionary(each => each.Instance.Hash, each => each.Instance);
        return new(cells, book, this, new InstanceCache(hash => handles[hash].ToJson(), clock), race)
        {
            Journal = Folder is null ? null : new LeaseJournal(Folder, cells, book),
        };

        double? Objective(Search search, int checkpoint) => _objectives[(search, checkpoint)];
    }
}

/// <summary>The real sweep, lease book and backlogs, with simulated time, threads and network.</summary>
internal sealed class Simulation
{
    private readonly PriorityQueue<Action, (double Time, long Order)> _events = new();
    private readonly Stopwatch _coordinator = new();
    private long _order;

    /// <param name="folder">For the journal of leases.</param>
    /// <param name="searches">Those that are wanted at first; all by default.</param>
    public Simulation(Plan plan, string folder = null, IEnumerable<int> searches = null)
    {
        Log = new MemoryLog { Folder = folder };
        Sweep = Log.Open(plan, Clock, searches);
        Every(0.25, () =>
        {
            if (Clock.Seconds < FrozenUntil)
                return;
            _coordinator.Start();
            Sweep.Expire();
            Sweep.Commit();
            Progress = Progress.Of(Sweep);
            _coordinator.Stop();
        });
    }

    public ManualClock Clock { get; } = new();

    public MemoryLog Log { get; }

    public Sweep Sweep { get; private set; }

    public Progress Progress { get; private set; }

    /// <summary>The coordinator stands still until then.</summary>
    public double FrozenUntil { get; set; }

    /// <summary>The real time that the coordinator's side has taken.</summary>
    public TimeSpan CoordinatorTime => _coordinator.Elapsed;

    public List<Node> Nodes { get; } = [];

    /// <summary>The delays of a message's copies; none if it is lost.</summary>
    public Func<double[]> Network { get; set; } = () => [0.002];

    public Func<Assignment, double> Duration { get; set; } = _ => 0.1;

    /// <summary>Null kills the worker.</summary>
    public Func<Node, Assignment, Outcome> Solve { get; set; } = (_, work) => new SearchRunner().Run(work);

    /// <summary>Asked between handling an exchange and committing it.</summary>
    public Func<bool> CrashesNow { get; set; } = () => false;

    public HashSet<(SearchKey Search, long Checkpoint)> Acknowledged { get; } = [];

    /// <summary>Each search that a thread has begun, in order.</summary>
    public List<(Node Node, Assignment Work, double Time)> Starts { get; } = [];

    public double BusySeconds { get; private set; }

    public void After(double delay, Action action) => _events.Enqueue(action, (Clock.Seconds + delay, _order++));

    public Node Join(int threads, bool allowsCommands = false)
    {
        Nodes.Add(new Node(this, threads, allowsCommands));
        return Nodes[^1];
    }

    /// <param name="plan">A changed experiment. It must not change the numbers of what is stored.</param>
    public void Restart(Plan plan = null)
    {
        Sweep.Journal?.Dispose();
        Sweep = Log.Open(plan ?? Sweep.Cells.Plan, Clock);
    }

    public void Run(double limit)
    {
        while (!Sweep.IsComplete && _events.TryPeek(out _, out var when) && when.Time < limit)
        {
            Clock.Seconds = when.Time;
            _events.Dequeue()();
        }
    }

    private void Every(double period, Action action, Func<bool> goesOn = null)
    {
        After(period, Repeat);

        void Repeat()
        {
            action();
            if (goesOn?.Invoke() != false)
                After(period, Repeat);
        }
    }

    private void Send(Action arrive) => Array.ForEach(Network(), delay => After(delay, arrive));

    private void Serve(Func<Sweep, IWorkMessage> handle, Action<IWorkMessage> reply)
    {
        if (Clock.Seconds < FrozenUntil)
            return;
        _coordinator.Start();
        var answer = handle(Sweep);
        if (CrashesNow())
        {
            _coordinator.Stop();
            Restart();
            return;
        }
        Sweep.Commit();
        _coordinator.Stop();
        Send(() => reply(answer));
    }

    internal sealed class Node
    {
        private readonly Simulation _world;
        private bool _registered;
        private bool _awaitsAnswer;
        private double _sent;
        private Exchange _last;

        public Node(Simulation world, int threads, bool allowsCommands)
        {
            _world = world;
            var version = ExperimentGrid.Solvers.Tool.Version;
            var info = new WorkerInfo(version, Guid.NewGuid(), "node", "", "", "", threads, threads, allowsCommands);
            Backlog = new(info, world.Clock);
            world.Every(0.2, () => Awake(Tick), () => IsAlive);
        }

        public Backlog Backlog { get; }

        public bool IsAlive { get; set; } = true;

        public double FrozenUntil { get; set; }

        /// <summary>It works on, but cannot reach the coordinator until then.</summary>
        public double CutOffUntil { get; set; }

        private double Now => _world.Clock.Seconds;

        private void Awake(Action action)
        {
            if (IsAlive && Now < FrozenUntil)
                _world.After(FrozenUntil - Now + 1e-6, () => Awake(action));
            else if (IsAlive)
                action();
        }

        private void Tick()
        {
            if (!_registered)
                Ask(sweep => sweep.Register(Backlog.Worker, isLocal: false));
            else if (_awaitsAnswer ? Now > _sent + 2 : Backlog.HasBusiness || Now >= _sent + 1)
                Exchange();
        }

        private void Exchange()
        {
            var exchange = Backlog.OpenExchange();
            _last = exchange;
            _awaitsAnswer = true;
            _sent = Now;
            Ask(sweep => sweep.Answer(exchange));
        }

        private void Ask(Func<Sweep, IWorkMessage> handle)
        {
            if (Now >= CutOffUntil)
                _world.Send(() => _world.Serve(handle, answer => Awake(() => Hear(answer))));
        }

        private void Hear(IWorkMessage message)
        {
            if (message is RegistrationLapsed)
                _registered = false;
            if (message is WorkerAccepted accepted && !_registered)
            {
                Backlog.Accept(accepted);
                _registered = true;
                Exchange();
            }
            if (message is ExchangeAnswered answer && Backlog.Apply(answer))
            {
                foreach (var outcome in _last.Outcomes)
                    _world.Acknowledged.UnionWith(outcome.Results.Select(each => (outcome.Search, each.Checkpoint)));
                _awaitsAnswer = false;
                IsAlive = !Backlog.HasLeft;
                Work();
            }
        }

        private void Work()
        {
            while (Backlog.Take(wait: false) is { } work)
                Start(work);
            if (IsAlive && _registered && !_awaitsAnswer && Backlog.IsLow)
                Exchange();
        }

        private void Start(Assignment work)
        {
            var started = Now;
            var hasEnded = false;
            work.AwaitsProcess = false;
            _world.Starts.Add((this, work, started));
            _world.After(_world.Duration(work), () => Awake(End));
            work.Interrupted.Register(() => _world.After(0, () => Awake(End)));

            void End()
            {
                if (hasEnded)
                    return;
                hasEnded = true;
                var outcome = work.Interrupted.IsCancellationRequested
                    ? new(work.Lease.Search, [], null, 0)
                    : _world.Solve(this, work);
                _world.BusySeconds += Now - started;
                IsAlive = outcome is not null;
                if (outcome is not null)
                    Backlog.Finish(work, outcome with { Seconds = Now - started });
                Awake(Work);
            }
        }
    }
}
