using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Coordinator.Leasing;

/// <summary>
/// Decides which worker holds which search, and what follows when one fails. It does no I/O and keeps no thread.
/// </summary>
internal sealed partial class LeaseBook
{
    /// <summary>What workers need to notice that their connection is of no use, and to make a new one.</summary>
    public static readonly TimeSpan TimeToRejoin = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan PauseThatWorkersNotice = TimeSpan.FromSeconds(5);

    private readonly Plan _plan;
    private readonly Limits _limits;
    private readonly LeaseClock _clock;
    private readonly Roster _roster;
    private readonly SearchQueue _queue;
    private readonly Costs _costs;
    private readonly WorkMeter _meter;
    private readonly Dictionary<int, Holder> _holderOf = [];
    private readonly Dictionary<int, FailureHistory> _histories;
    private TimeSpan _nobodyOverdueBefore;

    /// <summary>It begins with nothing to lease; see <see cref="Append"/>.</summary>
    /// <param name="failures">The failures of earlier runs, by search.</param>
    public LeaseBook(Cells cells, Limits limits, Dictionary<int, int[]> failures, TimeProvider clock)
    {
        _plan = cells.Plan;
        _limits = limits;
        _clock = new LeaseClock(clock);
        _roster = new Roster(_plan);
        _queue = new SearchQueue(cells, _holderOf.ContainsKey);
        _costs = new Costs(_plan.Methods.Length);
        _meter = new WorkMeter(cells);
        _histories = failures.ToDictionary(each => each.Key, each => FailureHistory.OfEarlierRuns(limits, each.Value));
        Keys = new SearchKeys(_plan);
    }

    /// <summary>Raised for a search that is granted, and for one that a returning worker claims.</summary>
    public event Action<Holder, Search>? Leased;

    public SearchKeys Keys { get; }

    /// <summary>Searches that are waiting or leased.</summary>
    public int OpenSearches => _queue.Count;

    public IReadOnlyCollection<Holder> Holders => _roster.Holders;

    /// <summary>Searches wait that none of the workers is allowed to run.</summary>
    public bool NeedsCommands =>
        Holders.Count > 0
        && !Holders.Any(holder => holder.Info.AllowsCommands)
        && _queue.Lanes.Any(lane => lane.Needs.Commands && lane.HasWaiting());

    public TimeSpan Now => _clock.Now;

    public Workload ReadWorkload() => _meter.Read(Holders, Now);

    /// <summary>Puts searches at the end of the queue, by their numbers. It may be called at any time.</summary>
    /// <param name="searches">Enumerated again as their turns come, so it must not change.</param>
    public void Append(IEnumerable<int> searches) => _queue.Append(searches);

    /// <summary>
    /// Takes a search out, because it is settled or no longer wanted. A worker that runs it is told to stop at its next
    /// exchange. Cells that are pending stay so, and the search may be appended again.
    /// </summary>
    public void Withdraw(int search)
    {
        _queue.Remove(search);
        Release(search);
    }

    /// <summary>Withdraws a search that has no pending cell left.</summary>
    public void Close(int search)
    {
        Withdraw(search);
        _histories.Remove(search);
    }

    /// <summary>Keeps searches back for the workers that held them before a restart, and tells for how long.</summary>
    public TimeSpan Reserve(IEnumerable<Search> searches)
    {
        var time = _limits.Lease > TimeToRejoin ? _limits.Lease : TimeToRejoin;
        foreach (var search in searches)
            HistoryOf(search.Number).ReadyAt = Now + time;
        return time;
    }

    public Holder? Find(Guid worker) => _roster.Find(worker);

    public Holder Register(WorkerInfo worker, bool isLocal)
    {
        if (Find(worker.Id) is not { } holder)
        {
            holder = new Holder(worker, isLocal);
            _roster.Add(holder);
        }
        Renew(holder);
        return holder;
    }

    public void Renew(Holder holder) => holder.Deadline = Now + _limits.Lease;

    /// <summary>The workers whose leases have run out. To be called a few times a second.</summary>
    public List<Holder> Overdue()
    {
        // The workers may have taken the coordinator for dead, and be starting over.
        if (_clock.Tick() > PauseThatWorkersNotice)
            _nobodyOverdueBefore = Now + TimeToRejoin;
        var now = Now;
        return now < _nobodyOverdueBefore ? [] : [.. Holders.Where(holder => holder.Deadline < now)];
    }

    /// <summary>Forgets a worker. What it still holds goes back at no cost.</summary>
    public void Remove(Holder holder)
    {
        foreach (var search in holder.Searches.ToList())
            Requeue(_plan[search]);
        _roster.Remove(holder);
    }

    public void Succeed(Holder holder, Search search, double seconds)
    {
        holder.AddSuccess();
        _costs.Observe(search.Method, seconds);
        _meter.AddEnded(search, seconds);
    }

    /// <summary>Charges a failure to a search that the worker holds. True if that was its last attempt.</summary>
    public bool Fail(Holder holder, Search search, FailureKind kind)
    {
        holder.AddFailure(Now);
        holder.JustFailed.Add(search.Number);
        var isFinal = HistoryOf(search.Number).AddFailure(kind, holder.Info.Id, Now);
        Requeue(search);
        return isFinal;
    }

    /// <summary>Notes that a worker fell silent with a search. True if the search is found to be the cause.</summary>
    public bool Lose(Holder holder, Search search)
    {
        var isCause = HistoryOf(search.Number).AddLoss(onTrial: holder.OnTrial == search.Number);
        Requeue(search);
        return isCause;
    }

    public Precaution PrecautionFor(Search search) =>
        _histories.GetValueOrDefault(search.Number)?.Precaution ?? Precaution.None;

    /// <summary>A worker that fails everything waits, as long as another one is doing better.</summary>
    public bool IsSetAside(Holder holder) => holder.IsSuspect && Now < holder.AsideUntil && _roster.CanSpare(holder);

    private FailureHistory HistoryOf(int search)
    {
        if (!_histories.ContainsKey(search))
            _histories[search] = new FailureHistory(_limits);
        return _histories[search];
    }

    private void Lease(Holder holder, Search search)
    {
        holder.Searches.Add(search.Number);
        _holderOf[search.Number] = holder;
        Leased?.Invoke(holder, search);
    }

    private void Release(int search)
    {
        if (_holderOf.Remove(search, out var holder))
            holder.Searches.Remove(search);
    }

    private void Requeue(Search search)
    {
        Release(search.Number);
        _queue.Return(search, _histories.GetValueOrDefault(search.Number)?.ReadyAt ?? TimeSpan.Zero);
    }
}
