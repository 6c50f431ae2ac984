using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Problems.JobShop.Graph;

/// <summary>
/// The operations with an arc to the next in their job and to the next on their machine, in a topological order that a
/// move repairs only between its two ends (Nowicki and Smutnicki, J. Scheduling 8, 2005).
/// </summary>
/// <remarks>
/// A job's operations are consecutive nodes, with a sentinel before the first and after the last, so node - 1 and
/// node + 1 are the neighbours in the job. Each machine's list is a ring through a sentinel of its own. A sentinel's
/// rank is -1.
/// </remarks>
internal sealed unsafe partial class DisjunctiveGraph
{
    private readonly PinnedArrays _memory = new();
    private readonly int _firstMachineSentinel;
    private readonly int* _order;
    private readonly int* _formerOrder;
    private readonly int* _carried;
    private readonly byte* _isCarried;
    private Relocation _back;

    public DisjunctiveGraph(JobShopInstance shop)
    {
        Shop = shop;
        Size = shop.Operations;
        Jobs = shop.Jobs;
        _firstMachineSentinel = Size + shop.Jobs + 1;
        Nodes = _firstMachineSentinel + shop.Machines;
        Previous = _memory.New<int>(Nodes);
        Next = _memory.New<int>(Nodes);
        Option = _memory.New<int>(Nodes);
        Rank = _memory.New<int>(Nodes);
        Time = _memory.New<double>(Nodes);
        End = _memory.New<double>(Nodes);
        Tail = _memory.New<double>(Nodes);
        _savedEnd = _memory.New<double>(Nodes);
        _order = _memory.New<int>(Size);
        _formerOrder = _memory.New<int>(Size);
        _carried = _memory.New<int>(Size + 1);
        _isCarried = _memory.New<byte>(Nodes);
        _jobs = _memory.Copy<JobCost>([.. Enumerable.Range(0, shop.Jobs).Select(CostOf)]);

        new Span<int>(Rank, Nodes).Fill(-1);
        for (var job = 0; job < shop.Jobs; job++)
            End[NodeOf(shop.FirstOperation[job]) - 1] = shop.Releases[job];
    }

    public JobShopInstance Shop { get; }

    public int Jobs { get; }

    /// <summary>The number of operations.</summary>
    public int Size { get; }

    /// <summary>The number of nodes, with the sentinels.</summary>
    public int Nodes { get; }

    /// <summary>By node: the one before it on its machine.</summary>
    public int* Previous { get; }

    /// <summary>By node: the one after it on its machine.</summary>
    public int* Next { get; }

    /// <summary>By node: its option, and so its machine.</summary>
    public int* Option { get; }

    /// <summary>By node: its place in the topological order.</summary>
    public int* Rank { get; }

    /// <summary>The last move left the heads below this rank as they were.</summary>
    public int FirstChanged { get; private set; }

    /// <summary>The last move left the tails above this rank as they were.</summary>
    public int LastChanged { get; private set; }

    public int NodeOf(int operation) => operation + Shop.JobOf[operation] + 1;

    public int OperationAt(int node) => Shop.OperationOf[Option[node]];

    public int MachineAt(int node) => Shop.MachineOf[Option[node]];

    public int SentinelOf(int machine) => _firstMachineSentinel + machine;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOperation(int node) => Rank[node] >= 0;

    /// <summary>Takes the machines' sequences from a <see cref="DispatchOrder"/>, and times them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> dispatchOrder)
    {
        for (var sentinel = _firstMachineSentinel; sentinel < Nodes; sentinel++)
            Join(sentinel, sentinel);
        for (var rank = 0; rank < Size; rank++)
        {
            var option = dispatchOrder[rank];
            var node = NodeOf(Shop.OperationOf[option]);
            Insert(new(node, option, Previous[SentinelOf(Shop.MachineOf[option])]));
            Place(node, rank);
        }
        FirstChanged = 0;
        LastChanged = Size - 1;
        UpdateHeads();
        UpdateTails();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Save(Span<int> dispatchOrder)
    {
        for (var rank = 0; rank < dispatchOrder.Length; rank++)
            dispatchOrder[rank] = Option[_order[rank]];
    }

    /// <summary>Makes a move, unless it would close a cycle. The heads and tails are left to the caller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryMove(Relocation move)
    {
        var node = move.Node;
        _back = new(node, Option[node], Previous[node]);
        Join(Previous[node], Next[node]);
        Insert(move);

        var rank = Rank[node];
        var nextRank = Rank[Next[node]];
        FirstChanged = nextRank >= 0 && nextRank < rank ? nextRank : rank;
        LastChanged = Math.Max(rank, Rank[move.After]);
        _formerOrder[rank] = node;
        var isAcyclic = LastChanged > rank ? CarryLater(node) : FirstChanged == rank || CarryEarlier(node);
        if (!isAcyclic)
            Undo();
        return isAcyclic;
    }

    /// <summary>Takes the last move back, but for the heads and tails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        Join(Previous[_back.Node], Next[_back.Node]);
        Insert(_back);
        for (var rank = FirstChanged; rank <= LastChanged; rank++)
            Place(_formerOrder[rank], rank);
    }

    /// <summary>
    /// Takes the node, and all that it leads to, past its new predecessor. False if that is among them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CarryLater(int moved)
    {
        var order = _order;
        var isCarried = _isCarried;
        var last = LastChanged;
        var free = FirstChanged;
        var carried = 1;
        _carried[0] = moved;
        isCarried[moved] = 1;
        for (var rank = free + 1; rank <= last; rank++)
        {
            // The node is written to both lists, and only one of them grows, which spares a branch.
            var node = order[rank];
            var follows = isCarried[node - 1] | isCarried[Previous[node]];
            isCarried[node] = (byte)follows;
            _formerOrder[rank] = node;
            _carried[carried] = node;
            Place(node, free);
            carried += follows;
            free += 1 - follows;
        }
        var isAcyclic = isCarried[Previous[moved]] == 0;
        SetDown(carried, free, step: 1);
        return isAcyclic;
    }

    /// <summary>The mirror image of <see cref="CarryLater"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CarryEarlier(int moved)
    {
        var order = _order;
        var isCarried = _isCarried;
        var first = FirstChanged;
        var free = LastChanged;
        var carried = 1;
        _carried[0] = moved;
        isCarried[moved] = 1;
        for (var rank = free - 1; rank >= first; rank--)
        {
            var node = order[rank];
            var precedes = isCarried[node + 1] | isCarried[Next[node]];
            isCarried[node] = (byte)precedes;
            _formerOrder[rank] = node;
            _carried[carried] = node;
            Place(node, free);
            carried += precedes;
            free -= 1 - precedes;
        }
        var isAcyclic = isCarried[Next[moved]] == 0;
        SetDown(carried, free, step: -1);
        return isAcyclic;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetDown(int carried, int firstRank, int step)
    {
        for (var index = 0; index < carried; index++)
        {
            Place(_carried[index], firstRank + step * index);
            _isCarried[_carried[index]] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int node, int rank)
    {
        _order[rank] = node;
        Rank[node] = rank;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(Relocation place)
    {
        Join(place.Node, Next[place.After]);
        Join(place.After, place.Node);
        Option[place.Node] = place.Option;
        Time[place.Node] = Shop.TimeOf[place.Option];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int earlier, int later)
    {
        Next[earlier] = later;
        Previous[later] = earlier;
    }
}

/// <summary>Takes an operation out of its machine's list, and puts it into the same or another.</summary>
/// <param name="After">Its new predecessor, which may be the sentinel of the option's machine.</param>
internal readonly record struct Relocation(int Node, int Option, int After);
