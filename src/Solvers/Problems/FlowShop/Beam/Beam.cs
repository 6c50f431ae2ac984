using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Builds sequences job by job, and keeps at each length only the partial ones with the lowest guides (Libralesso,
/// Focke, Secardin and Jost, Eur. J. Oper. Res. 301, 2022). It also drops a node that another with the same jobs
/// dominates. Guides are floats, and each is computed by the same operations however many lanes a processor has.
/// </summary>
internal abstract unsafe class Beam
{
    private const long MaxBytes = 256 << 20;
    private const int MostRivals = 4;

    // The nodes from one poll of the clock to the next.
    private const int Stride = 16;

    // Up to here a float holds every whole number.
    private const int LargestExact = 1 << 24;

    private readonly int _jobs;
    private readonly int _stateLength;
    private readonly int _columnBits;
    private readonly float[] _times;
    private Candidates _candidates = new(1);

    protected Beam(ShopInstance instance, int stateLength, JobColumns columns)
    {
        _jobs = instance.Jobs;
        _stateLength = stateLength;
        _columnBits = BitOperations.Log2((uint)_jobs) + 1;
        _times = Array.ConvertAll(instance.Processing, time => (float)time);
        Instance = instance;
        Machines = instance.Machines;
        Columns = columns;
        IsExact = MoveValues.LatestEnd(instance) * (instance.MinimisesSum ? _jobs : 2) < LargestExact - 2;

        // Besides two layers: a step of the trail for each job, two candidates, and its share of the rivals.
        var bytes = 2 * Layer.BytesOfANode(_jobs, stateLength) + 4L * _jobs + 48;
        MaxWidth = 1 << BitOperations.Log2((ulong)Math.Max(1, MaxBytes / bytes));
    }

    /// <summary>The widest beam that fits into 256 MB; a power of two.</summary>
    public int MaxWidth { get; }

    /// <summary>Whether the last run kept every node that could win, so that no wider one can differ.</summary>
    public bool WasComplete { get; private set; }

    /// <summary>Whether no float is rounded that bears on the objective, so that a complete run is a proof.</summary>
    public bool IsExact { get; }

    /// <summary>The nodes expanded in all runs.</summary>
    public long Nodes { get; private set; }

    /// <summary>The time that a node takes, in units of about 3 ns for each machine.</summary>
    public abstract double CostOfANode { get; }

    protected ShopInstance Instance { get; }

    protected int Machines { get; }

    protected JobColumns Columns { get; }

    protected float Threshold => _candidates.Threshold;

    /// <summary>Whether the job that was placed last matters to what may follow, beyond the node's state.</summary>
    protected virtual bool DependsOnLastJob => false;

    public static bool IsBidirectional(ShopInstance instance) =>
        instance.IsClassic && instance.AllLinksAre(Link.Buffer);

    public static Beam For(ShopInstance instance)
    {
        if (Hardware.HasWideLanes)
            return Create<WideLanes<float>>(instance);
        return Vector.IsHardwareAccelerated ? Create<PortableLanes<float>>(instance) : Create<OneFloat>(instance);
    }

    public static Beam Create<TLanes>(ShopInstance instance)
        where TLanes : struct, ILanes<TLanes, float>
    {
        if (IsBidirectional(instance))
            return new BidirectionalBeam<TLanes>(instance);
        return instance.AllLinksAre(Link.Buffer)
            ? new ForwardBeam<BufferLine<TLanes, float>, TLanes>(instance, new(instance.Machines))
            : new ForwardBeam<MixedLine<TLanes, float>, TLanes>(instance, new(instance.Links));
    }

    /// <summary>The best sequence that it reaches. Null if the time is up, or no node could beat the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[]? Run(int width, long bound, SearchClock clock)
    {
        var layer = new Layer(width, _jobs, _stateLength);
        var next = new Layer(width, _jobs, _stateLength);
        var trail = GC.AllocateUninitializedArray<uint>(_jobs * width);
        var rivals = new Rivals(width);
        var isComplete = true;
        WasComplete = false;
        _candidates = new(width);
        Columns.UseAll();
        layer.BeRoot();
        Begin(layer.State(0), bound);
        for (var placed = 0; placed < _jobs && layer.Count > 0; placed++)
        {
            if (!ExpandAll(layer, placed, clock))
                return null;
            var children = _candidates.Best();
            isComplete &= !_candidates.Overflowed;
            if (placed == _jobs - 1)
                children = OnlyBest(children);
            next.Count = 0;
            rivals.Clear();
            for (var from = 0; from < children.Length; from += Stride)
            {
                if (clock.Poll())
                    return null;
                var some = children[from..Math.Min(children.Length, from + Stride)];
                Fill(next, layer, some, rivals, trail.AsSpan(placed * width));
            }
            next.Compact(Columns);
            (layer, next) = (next, layer);
        }
        WasComplete = isComplete;
        return layer.Count == 0 ? null : Retrace(trail, width);
    }

    /// <param name="root">All 0.</param>
    /// <param name="bound">The objective to beat.</param>
    protected abstract void Begin(float* root, long bound);

    /// <summary>Prepares to expand the nodes that have placed so many jobs.</summary>
    protected abstract void BeginLayer(int placed);

    /// <summary>Offers a node's children. With all the jobs placed, the guides must rank them by objective.</summary>
    protected abstract void Expand(int node, float* state, uint* open);

    /// <summary>Computes a child's state.</summary>
    protected abstract void Extend(float* parent, float* child, int job, ReadOnlySpan<float> times, bool atBack);

    /// <summary>Whether one node can do as well as another that has the same jobs left.</summary>
    protected abstract bool Dominates(float* one, float* other);

    /// <summary>The bits of the columns in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static uint BitsAt<TLanes>(uint* bits, int column)
        where TLanes : struct, ILanes<TLanes, float> => (bits[column >> 5] >> column) & ((1u << TLanes.Count) - 1);

    /// <param name="lanes">A bit for each lane that holds a child.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Offer<TLanes>(TLanes guides, uint lanes, int node, int column, bool atBack, float* scratch)
        where TLanes : struct, ILanes<TLanes, float>
    {
        lanes &= TLanes.WhereLess(guides, TLanes.All(Threshold));
        if (lanes == 0)
            return;
        TLanes.Max(guides, default).Store(scratch);
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            _candidates.Offer(scratch[lane], Pack(node, column + lane, atBack));
        }
    }

    private static Span<ulong> OnlyBest(Span<ulong> children)
    {
        foreach (var child in children)
            children[0] = Math.Min(children[0], child);
        return children[..Math.Min(1, children.Length)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ExpandAll(Layer layer, int placed, SearchClock clock)
    {
        _candidates.Clear();
        BeginLayer(placed);
        for (var node = 0; node < layer.Count; node++)
        {
            if (node % Stride == 0 && clock.Poll())
                return false;
            Expand(node, layer.State(node), layer.Open(node));
        }
        Nodes += layer.Count;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Layer layer, Layer parents, Span<ulong> children, Rivals rivals, Span<uint> steps)
    {
        foreach (var child in children)
        {
            var (parent, column, atBack) = Unpack((uint)child);
            var job = Columns.Jobs[column];
            var hashOfJob = RandomStream.Mix((ulong)job + 1);
            var set = parents.Sets[parent] + hashOfJob;
            var hash = DependsOnLastJob ? set + RandomStream.Mix(hashOfJob) : set;
            var slot = rivals.Find(hash);
            var state = layer.State(layer.Count);
            Extend(parents.State(parent), state, job, _times.AsSpan(job * Machines, Machines), atBack);
            var node = PlaceFor(state, layer, rivals, slot);
            if (node == Rivals.None)
                continue;
            steps[node] = Pack(parent, job, atBack);
            if (node < layer.Count)
            {
                new Span<float>(state, _stateLength).CopyTo(new(layer.State(node), _stateLength));
                continue;
            }
            rivals.Add(slot, hash, node);
            layer.Add(parents.Open(parent), column, set);
        }
    }

    /// <summary>A node that the child dominates, or else a new one. None if the child is dominated itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceFor(float* child, Layer layer, Rivals rivals, int slot)
    {
        var rival = rivals.Latest(slot);
        for (var compared = 0; compared < MostRivals && rival != Rivals.None; compared++)
        {
            if (Dominates(layer.State(rival), child))
                return Rivals.None;
            if (Dominates(child, layer.State(rival)))
                return rival;
            rival = rivals.Before(rival);
        }
        return layer.Count;
    }

    // The trail holds, for each node of each layer, its parent and its own job.
    private int[] Retrace(uint[] trail, int width)
    {
        var front = new Stack<int>();
        var back = new List<int>();
        var node = 0;
        for (var placed = _jobs - 1; placed >= 0; placed--)
        {
            var (parent, job, atBack) = Unpack(trail[placed * width + node]);
            if (atBack)
                back.Add(job);
            else
                front.Push(job);
            node = parent;
        }
        return [.. front, .. back];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Pack(int parent, int item, bool atBack) =>
        (uint)((((parent << _columnBits) | item) << 1) | (atBack ? 1 : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Parent, int Item, bool AtBack) Unpack(uint packed) =>
        ((int)(packed >> (_columnBits + 1)), (int)(packed >> 1) & ((1 << _columnBits) - 1), (packed & 1) == 1);
}
