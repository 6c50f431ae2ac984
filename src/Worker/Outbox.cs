using ExperimentGrid.Messages;

namespace ExperimentGrid.Worker;

/// <summary>
/// Outcomes on their way to the coordinator. A scheduler signals a worker and its programs in any order, and a program
/// that was cut short may still print an answer. So an outcome can be held back, and is dropped if the signal comes.
/// </summary>
internal sealed class Outbox(TimeProvider clock)
{
    private const int MaxBytesAnExchange = 2 << 20;
    private const int Plenty = 2048;

    private readonly Queue<Outcome> _ready = new();
    private readonly PriorityQueue<Outcome, long> _heldBack = new();

    public bool HasReady
    {
        get
        {
            Release();
            return _ready.Count > 0;
        }
    }

    public bool IsEmpty => _ready.Count + _heldBack.Count == 0;

    /// <summary>So many are ready that the coordinator, not this worker, sets the pace, and should not wait.</summary>
    public bool IsFull => _ready.Count >= Plenty;

    public void Add(Outcome outcome)
    {
        if (outcome.HoldBack == TimeSpan.Zero)
        {
            _ready.Enqueue(outcome);
            return;
        }
        var until = clock.GetTimestamp() + (long)(outcome.HoldBack.TotalSeconds * clock.TimestampFrequency);
        _heldBack.Enqueue(outcome, until);
    }

    public void DropHeldBack() => _heldBack.Clear();

    /// <summary>As many as one exchange should carry.</summary>
    public List<Outcome> Take()
    {
        Release();
        var outcomes = new List<Outcome>();
        var bytes = 0L;
        while (bytes < MaxBytesAnExchange && _ready.TryDequeue(out var outcome))
        {
            outcomes.Add(outcome);
            bytes += outcome.Failure?.Output?.Length ?? 0;
            foreach (var result in outcome.Results)
                bytes += result.Schedule.Length + (result.Notes?.Length ?? 0);
        }
        return outcomes;
    }

    public SearchKey[] Searches() =>
        [.. _ready.Concat(_heldBack.UnorderedItems.Select(item => item.Element)).Select(outcome => outcome.Search)];

    private void Release()
    {
        while (_heldBack.TryPeek(out _, out var until) && until <= clock.GetTimestamp())
        {
            var outcome = _heldBack.Dequeue();
            if (outcome.WasCutShort?.Invoke() != true)
                _ready.Enqueue(outcome);
        }
    }
}
