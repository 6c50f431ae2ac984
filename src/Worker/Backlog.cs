using ExperimentGrid.Formats;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Transfers;

namespace ExperimentGrid.Worker;

/// <summary>
/// A worker's searches: waiting for their instance, queued, running, and finished but not yet acknowledged. It outlives
/// any connection and any coordinator, so losing those loses no work. Solver threads and the actor share it.
/// </summary>
internal sealed class Backlog(WorkerInfo worker, TimeProvider clock)
{
    private readonly object _gate = new();
    private readonly BlobCache _blobs = new();
    private readonly List<Lease> _awaitingBlobs = [];
    private readonly RunQueue _runs = new(worker.Threads, clock);
    private readonly Outbox _outbox = new(clock);
    private JoinedExperiment? _experiment;
    private Exchange? _open;
    private long _exchanges;
    private int _lowWater;
    private bool _someHaveEnded;
    private bool _closed;

    /// <summary>Raised on a solver thread when there may be something to deliver, or room for more.</summary>
    public event Action? RunningLow;

    public WorkerInfo Worker => worker;

    public TimeProvider Clock => clock;

    /// <summary>It has stopped, and the coordinator has acknowledged everything.</summary>
    public bool HasLeft { get; private set; }

    /// <summary>The searches that it has finished and the coordinator has acknowledged.</summary>
    public long Delivered { get; private set; }

    public bool IsLow
    {
        get
        {
            lock (_gate)
            {
                var isLeaving = _closed && _runs.Running.Count == 0;
                var hasNews = _someHaveEnded || isLeaving || _outbox.HasReady;
                return (_runs.QueuedCount <= _lowWater && hasNews) || _outbox.IsFull;
            }
        }
    }

    /// <summary>Whether an exchange would be more than a sign of life.</summary>
    public bool HasBusiness
    {
        get
        {
            lock (_gate)
            {
                var hasNews = _outbox.HasReady || _runs.HasTrial || _runs.Running.Any(work => work.HasReached);
                return hasNews || _runs.HasIdleThread || _closed;
            }
        }
    }

    /// <summary>Nothing waits to start or to be delivered, and <see cref="RunningLow"/> tells when that ends.</summary>
    public bool IsSettled
    {
        get
        {
            lock (_gate)
            {
                var hasWaiting = _runs.Queued.Any() || _runs.HasTrial || _awaitingBlobs.Count > 0;
                return !hasWaiting && _outbox.IsEmpty && !_runs.Running.Any(work => work.HasReached) && !_closed;
            }
        }
    }

    public bool HasIdleThread
    {
        get
        {
            lock (_gate)
                return _runs.HasIdleThread;
        }
    }

    /// <summary>What runs goes on, whatever has changed. The coordinator revokes what it no longer wants.</summary>
    public void Accept(WorkerAccepted terms)
    {
        lock (_gate)
        {
            if (_experiment?.Epoch != terms.Epoch)
                _experiment = new JoinedExperiment(terms, _blobs, worker.AllowsCommands);
            _awaitingBlobs.RemoveAll(lease => !_experiment.Has(lease));

            // An exchange that delivers nothing is better made anew, to say how far the searches have come by now.
            _open = _open is { Outcomes.Length: > 0 } ? _open with { Epoch = terms.Epoch } : null;
        }
    }

    /// <summary>The exchange that awaits its answer, or else a new one.</summary>
    public Exchange OpenExchange()
    {
        lock (_gate)
        {
            if (_open is not null)
                return _open;
            var outcomes = _outbox.Take();
            foreach (var work in _runs.Running.Where(work => work.HasReached))
                outcomes.Add(new(work.Lease.Search, work.TakeReached(), null, _runs.SecondsOf(work)));
            _exchanges++;
            _someHaveEnded = false;
            _open = new(_experiment!.Epoch, worker.Id, _exchanges, [.. outcomes], TakeStock(), _closed);
            return _open;
        }
    }

    /// <summary>False for an answer that is late or doubled.</summary>
    /// <exception cref="FaultException">This worker cannot do what it was given.</exception>
    public bool Apply(ExchangeAnswered answer)
    {
        lock (_gate)
        {
            if (_open is null || answer.Epoch != _experiment!.Epoch || answer.Number != _open.Number)
                return false;
            var stillRunning = _open.Holdings.Running.Select(running => running.Search).ToHashSet();
            Delivered += _open.Outcomes.Count(outcome => !stillRunning.Contains(outcome.Search));
            HasLeft = _open.Leaving && !_open.Holdings.HasSearches();
            _open = null;
            if (answer.Revoked.Length > 0)
                Drop(answer.Revoked.ToHashSet());
            _blobs.Add(answer.Blobs);
            if (!_closed)
                _awaitingBlobs.AddRange(answer.Leases);
            _runs.BeginTrial();
            QueueWhatIsReady();
            _lowWater = _runs.QueuedCount / 2;
            Monitor.PulseAll(_gate);
            return true;
        }
    }

    /// <summary>Queues the searches whose blobs have arrived, and gives what the others still wait for.</summary>
    /// <exception cref="FaultException">This worker cannot do what it was given.</exception>
    public List<Download> Downloads()
    {
        lock (_gate)
        {
            if (_awaitingBlobs.Count == 0)
                return [];
            if (QueueWhatIsReady())
                Monitor.PulseAll(_gate);
            var needed = _awaitingBlobs.SelectMany(_experiment!.BlobsOf).Distinct();
            return [.. needed.Where(blob => blob.Content is null).Select(blob => blob.Download!)];
        }
    }

    /// <summary>The next search, or null if there is none. When waiting, null means that the worker stops.</summary>
    public Assignment? Take(bool wait)
    {
        lock (_gate)
        {
            var work = _runs.Start();
            while (work is null && wait && !_closed)
            {
                Monitor.Wait(_gate);
                work = _runs.Start();
            }
            return work;
        }
    }

    public void Finish(Assignment work, Outcome outcome)
    {
        lock (_gate)
        {
            var isWanted = _runs.End(work);
            if (work.DeliveredUpTo >= 0)
                outcome = outcome with { Results = work.Undelivered(outcome.Results) };
            var mayBeCutShort = _closed && outcome.HoldBack > TimeSpan.Zero;
            if (isWanted && !mayBeCutShort && (outcome.Results.Length > 0 || outcome.Failure is not null))
                _outbox.Add(outcome);
            _someHaveEnded = true;
            if (work.Method.Cores > 1 || _runs.IsNextWide)
                Monitor.PulseAll(_gate);
            if (_runs.QueuedCount > _lowWater)
                return;
        }
        RunningLow?.Invoke();
    }

    /// <summary>Takes no more work and interrupts what runs. Checkpoints already reached are still delivered.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
            _awaitingBlobs.Clear();
            _outbox.DropHeldBack();
            _runs.DropQueued(_ => true);
            foreach (var work in _runs.Running)
                work.Interrupt();
            Monitor.PulseAll(_gate);
        }
        RunningLow?.Invoke();
    }

    private Holdings TakeStock()
    {
        _runs.DropStale();
        var onTrial = _runs.Trial();
        var unstarted = _runs.Queued.Select(work => work.Lease).Concat(_awaitingBlobs);
        var queued = unstarted.Select(lease => lease.Search).ToArray();
        var running = _runs.Running.ConvertAll(work => new RunningSearch(work.Lease.Search, _runs.SecondsOf(work)));
        var inUse = queued.Concat(running.Select(each => each.Search)).Select(search => search.Instance).ToHashSet();
        return new(queued, [.. running], _outbox.Searches(), onTrial, _blobs.Trim(inUse), _blobs.SizeOf(inUse));
    }

    private bool QueueWhatIsReady()
    {
        var now = clock.GetTimestamp();
        var queued = _awaitingBlobs.RemoveAll(lease =>
        {
            if (!_experiment!.IsReady(lease))
                return false;
            var work = _experiment.Assign(lease);
            if (lease.Checkpoints.Length > 1)
                work.Reached += OnReached;
            _runs.Add(work, now);
            return true;
        });
        return queued > 0;
    }

    private void OnReached(CellResult checkpoint) => RunningLow?.Invoke();

    private void Drop(HashSet<SearchKey> searches)
    {
        _awaitingBlobs.RemoveAll(lease => searches.Contains(lease.Search));
        _runs.DropQueued(searches.Contains);
        _runs.DropRunning(searches.Contains);
    }
}
