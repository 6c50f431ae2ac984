using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Worker;

/// <summary>A lease with all that a solver thread needs for it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no handle, and may still be cancelled.")]
internal sealed class Assignment(Lease lease, PreparedMethod method, CachedBlob instance)
{
    private readonly CancellationTokenSource _interruption = new();
    private ImmutableQueue<CellResult> _reached = [];

    /// <summary>Raised on the solver's thread by <see cref="Reach"/>.</summary>
    public event Action<CellResult>? Reached;

    public Lease Lease => lease;

    public PreparedMethod Method => method;

    public CachedBlob Blob => instance;

    public Instance Instance => instance.Instance;

    /// <summary>When it was queued, and from its start on when that was. On the backlog's clock.</summary>
    public long Since { get; set; }

    /// <summary>Its process is still starting, so that <see cref="Since"/> is too early.</summary>
    public bool AwaitsProcess { get; set; }

    /// <summary>The last checkpoint that <see cref="TakeReached"/> gave.</summary>
    public long DeliveredUpTo { get; private set; } = -1;

    public bool HasReached => !_reached.IsEmpty;

    public CancellationToken Interrupted => _interruption.Token;

    public void Interrupt() => _interruption.Cancel();

    /// <summary>Offers a checkpoint for delivery while the search goes on, so that a kill does not take it.</summary>
    public void Reach(CellResult result)
    {
        ImmutableInterlocked.Enqueue(ref _reached, result);
        Reached?.Invoke(result);
    }

    public CellResult[] Undelivered(CellResult[] results) =>
        Array.FindAll(results, result => result.Checkpoint > DeliveredUpTo);

    public CellResult[] TakeReached()
    {
        CellResult[] reached = [.. Interlocked.Exchange(ref _reached, [])];
        if (reached.Length > 0)
            DeliveredUpTo = reached[^1].Checkpoint;
        return reached;
    }
}
