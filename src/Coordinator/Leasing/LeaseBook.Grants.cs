using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Messages;

namespace ExperimentGrid.Coordinator.Leasing;

// Which searches a worker gets next.
internal sealed partial class LeaseBook
{
    private const int MaxHeld = 8192;

    // So a worker with very short searches solves one half while the other half's results are being stored.
    private const int MaxGranted = MaxHeld / 2;

    private static readonly TimeSpan WaitForAnotherWorker = TimeSpan.FromSeconds(30);

    /// <summary>Leases as many searches as the worker's <see cref="Allowance"/> has room for.</summary>
    /// <param name="fits">
    /// The last word on each search, so that the caller can bound what must be sent with them. It is also told whether
    /// the search would start at once.
    /// </param>
    public List<Search> Grant(Holder holder, Func<Search, bool, bool> fits)
    {
        var granted = new List<Search>();
        if (IsSetAside(holder))
            return granted;
        var onProbation = holder.IsSuspect && _roster.CanSpare(holder);
        var allowance = AllowanceOf(holder, onProbation);
        var lanes = _queue.Lanes.Where(lane => _roster.MayTake(holder, lane.Needs)).ToList();
        foreach (var lane in lanes)
            lane.OfferReturned(Now, () => allowance.HasRoom, search => !IsOnTrial(search) && TakeReturned(search));
        SearchQueue.OfferFresh(lanes, TakeFresh);

        // These come last, so that one which does take its workers along cannot hold up all the others.
        foreach (var lane in lanes)
            lane.OfferReturned(Now, () => allowance.HasRoom, search => IsOnTrial(search) && TakeReturned(search));
        return granted;

        bool TakeReturned(Search search) => Suits(holder, search, onProbation) && Take(search);

        bool TakeFresh(Search search)
        {
            if (!IsOnTrial(search) && Suits(holder, search, onProbation))
                return Take(search);
            Requeue(search);
            return true;
        }

        bool Take(Search search)
        {
            var cores = _plan.Methods[search.Method].Cores;
            var seconds = _costs[search.Method];
            if (granted.Count == MaxGranted)
                return false;
            if (!allowance.Allows(cores, seconds) || !fits(search, allowance.HasThreadsFor(cores)))
                return false;
            allowance.Add(cores, seconds);
            Lease(holder, search);
            granted.Add(search);
            return true;
        }
    }

    private bool IsOnTrial(Search search) => PrecautionFor(search) == Precaution.Trial;

    private Allowance AllowanceOf(Holder holder, bool onProbation)
    {
        // Nobody holds more than its share of what is left, so the last searches spread out.
        var threads = holder.Info.Threads;
        var share = (long)OpenSearches * threads / _roster.Threads;
        var allowance = new Allowance(threads, onProbation ? 1 : (int)Math.Max(threads, Math.Min(share, MaxHeld)));
        foreach (var search in holder.Searches)
        {
            var method = _plan[search].Method;
            if (!holder.Undelivered.Contains(search))
                allowance.Add(_plan.Methods[method].Cores, _costs[method]);
        }
        return allowance;
    }

    // A retry goes to a worker that has not failed it yet, if one is there and takes it soon enough.
    private bool Suits(Holder holder, Search search, bool onProbation)
    {
        if (!_histories.TryGetValue(search.Number, out var history))
            return true;
        if (Now < history.ReadyAt)
            return false;
        if (!history.Workers.Contains(holder.Info.Id))
            return true;
        var peers = _roster.SoundPeers(holder, Needs.Of(_plan.Methods[search.Method]));
        if (onProbation)
            return !peers.Any();
        return Now >= history.ReadyAt + WaitForAnotherWorker
            || peers.All(peer => history.Workers.Contains(peer.Info.Id));
    }
}
