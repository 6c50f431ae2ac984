using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Coordinator.Racing;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages;
using ExperimentGrid.Store;
using Serilog;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>The coordinator's side of the protocol, without the actor: outcomes come in, and leases go out.</summary>
internal sealed class Sweep
{
    public const int MaxThreads = 4096;

    private readonly IResultLog _log;
    private readonly WorkerAccepted _terms;
    private readonly Dictionary<Guid, ExchangeAnswered> _lastAnswers = [];
    private readonly HashSet<int> _crampedMethods = [];

    /// <param name="race">Fills the book, if the experiment has a race.</param>
    public Sweep(Cells cells, LeaseBook book, IResultLog log, InstanceCache instances, RaceQueue? race = null)
    {
        Cells = cells;
        Book = book;
        Ledger = new Ledger(cells, book, log, instances);
        Shipping = new Shipping(cells.Plan, instances);
        _log = log;
        _terms = Shipping.Terms(Epoch);
        Race = race;
        if (race is not null)
            Ledger.Settled += race.Advance;
    }

    public Guid Epoch { get; } = Guid.NewGuid();

    public Cells Cells { get; }

    public LeaseBook Book { get; }

    public Ledger Ledger { get; }

    public Shipping Shipping { get; }

    /// <summary>Null if no worker can outlive this process.</summary>
    public LeaseJournal? Journal { get; init; }

    public RaceQueue? Race { get; }

    /// <summary>A race has used up its instances, and goes on in another sweep, once more have been made.</summary>
    public bool NeedsInstances => Race?.Race.Ending == RaceEnding.NeedsInstances;

    public bool IsComplete => Book.OpenSearches == 0;

    /// <param name="isLocal">Whether the worker shares this process.</param>
    public IWorkMessage Register(WorkerInfo worker, bool isLocal)
    {
        if (WhyRefused(worker) is { } reason)
        {
            Log.Warning("Refused worker {Worker:l}: {Reason:l}", worker.Name, reason);
            return new WorkerRefused(reason);
        }
        Book.Register(worker, isLocal);
        return _terms;
    }

    /// <summary>
    /// The answer must not be sent before <see cref="Commit"/>. Null for an exchange that a later one has overtaken.
    /// </summary>
    public IWorkMessage? Answer(Exchange exchange)
    {
        if (exchange.Epoch != Epoch || Book.Find(exchange.Worker) is not { } holder)
            return new RegistrationLapsed();
        Book.Renew(holder);
        if (_lastAnswers.TryGetValue(exchange.Worker, out var last) && exchange.Number <= last.Number)
            return exchange.Number == last.Number ? last : null;

        Enter(holder, exchange.Outcomes);
        if (last is null)
            Race?.Readmit(exchange.Holdings);
        var revoked = Book.Reconcile(holder, exchange.Holdings, exchange.Leaving);
        var consignment = new Shipping.Consignment(Shipping, holder, exchange.Holdings);
        var granted = exchange.Leaving ? [] : Book.Grant(holder, consignment.TryAdd);
        if (!exchange.Leaving && Race?.RunAheadFor(holder) == true)
            granted.AddRange(Book.Grant(holder, consignment.TryAdd));
        WarnOfTooFewThreads(holder, granted);
        if (revoked.Count > 0)
            holder.Fetched = null;

        Lease[] leases = [.. granted.Select(LeaseOf)];
        var answer = new ExchangeAnswered(Epoch, exchange.Number, leases, [.. consignment.Blobs], [.. revoked]);
        _lastAnswers[exchange.Worker] = answer;
        if (exchange.Leaving && !exchange.Holdings.HasSearches())
            Forget(holder);
        return answer;
    }

    /// <summary>Gives up the workers whose leases have run out. To be called a few times a second.</summary>
    public void Expire()
    {
        foreach (var holder in Book.Overdue())
        {
            var count = holder.Searches.Count;
            Log.Warning("Lost worker {Worker:l}; its {Count} searches go to others", holder.Info.Name, count);
            Ledger.EnterLoss(holder);
            Forget(holder);
        }
    }

    public void Commit()
    {
        _log.Commit();
        Journal?.Flush();
    }

    public void Forget(Holder holder)
    {
        Book.Remove(holder);
        _lastAnswers.Remove(holder.Info.Id);
    }

    private string? WhyRefused(WorkerInfo worker)
    {
        var theirs = WorkerInfo.Release(worker.Version);
        var ours = WorkerInfo.Release(Solvers.Tool.Version);
        if (theirs != ours)
            return $"it runs ExperimentGrid {theirs}, and the coordinator {ours}. Install the same version on both.";
        if (worker.Protocol != WorkerInfo.CurrentProtocol)
            return "it is another build of ExperimentGrid than the coordinator. Install the same on both.";
        if (worker.Threads is < 1 or > MaxThreads)
            return $"a worker needs from 1 to {MaxThreads} threads.";
        if (Shipping.HasPlugins && !worker.AllowsCommands)
            return "the experiment has plug-ins, which a worker loads only if it is started with --allow-commands.";
        return null;
    }

    private void Enter(Holder holder, Outcome[] outcomes)
    {
        var wasAside = Book.IsSetAside(holder);
        foreach (var outcome in outcomes)
            Ledger.Enter(holder, outcome);
        if (wasAside || !Book.IsSetAside(holder))
            return;
        Log.Warning(
            "Worker {Worker:l} failed {Count} searches in a row and is set aside for {Pause:l}",
            holder.Info.Name,
            holder.FailuresInARow,
            Duration.Format(holder.LastPause)
        );
    }

    private void WarnOfTooFewThreads(Holder holder, List<Search> granted)
    {
        foreach (var search in granted)
        {
            var method = Cells.Plan.Methods[search.Method];
            if (method.Cores <= holder.Info.Threads || !_crampedMethods.Add(search.Method))
                continue;
            Log.Warning(
                "{Setting:l} asks for {Cores} cores, which no worker has. It runs alone on one with {Threads}",
                method.Label,
                method.Cores,
                holder.Info.Threads
            );
        }
    }

    private Lease LeaseOf(Search search) =>
        new(Book.Keys.Of(search), Cells.PendingLimits(search), Book.PrecautionFor(search));
}
