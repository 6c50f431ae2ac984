using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Search;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.FlowCell;

/// <summary>Another job order for one family. The default value changes nothing.</summary>
internal readonly unsafe struct FamilyChange<T>(T* matrix, int family, int gain)
    where T : unmanaged
{
    public T* Matrix { get; } = matrix;

    public int Family => family;

    /// <summary>How much longer it makes the present critical path.</summary>
    public int Gain => gain;
}

/// <summary>The present order of the families, with the head before each, the tail from each on, and a critical path.</summary>
internal sealed unsafe class FamilyChain<TLanes, T>(CellInstance instance, Transfers<TLanes, T> transfers, int slots)
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int _stride = transfers.Stride;
    private readonly int[] _order = new int[slots];
    private readonly int[] _slotOf = new int[instance.Families];

    // By family: its present matrix, and where in it the critical path runs.
    private readonly T*[] _present = new T*[instance.Families];
    private readonly int[] _critical = new int[instance.Families];

    // Neither includes the setup before its slot.
    private readonly AlignedBuffer<T> _heads = new((slots + 1) * transfers.Stride);
    private readonly AlignedBuffer<T> _tails = new((slots + 1) * transfers.Stride);
    private readonly AlignedBuffer<T> _work = new(2 * transfers.Stride);
    private long _makespan;

    public int SlotOf(int family) => _slotOf[family];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int[] order, bool jobsReordered)
    {
        if (!jobsReordered && order.AsSpan().SequenceEqual(_order))
            return;
        order.CopyTo(_order, 0);
        for (var slot = 0; slot < slots; slot++)
        {
            var family = order[slot];
            _slotOf[family] = slot;
            _present[family] = transfers.After(family, default);
            transfers.Apply(Head(slot), SetupsBefore(order, slot), _present[family], _work.Start, Head(slot + 1));
        }
        var (machines, exit) = (instance.Machines, instance.Machines - 1);
        _makespan = long.CreateTruncating(Head(slots)[exit]);
        for (var slot = slots - 1; slot >= 0; slot--)
        {
            T* matrix = _present[order[slot]], setups = SetupsBefore(order, slot), onward = _work.Start;
            var entry = exit;
            while (Head(slot)[entry] + setups[entry] + matrix[entry * _stride + exit] != Head(slot + 1)[exit])
                entry--;
            (_critical[order[slot]], exit) = (entry * _stride + exit, entry);
            for (var machine = 0; machine < machines; machine++)
                onward[machine] = slot + 1 == slots ? T.Zero : Tail(slot + 1)[machine] + SetupsBefore(order, slot + 1)[machine];
            for (var machine = 0; machine < machines; machine++)
                Tail(slot)[machine] = T.CreateTruncating(Longest(matrix + machine * _stride, onward, machine));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FamilyChange<T> Change(int family, Move move)
    {
        if (move.From == move.To)
            return default;
        var matrix = transfers.After(family, move);
        return new(matrix, family, int.CreateTruncating(matrix[_critical[family]] - _present[family][_critical[family]]));
    }

    /// <summary>The makespan with the families in their present order, or else some value above the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long InOrder(FamilyChange<T> one, FamilyChange<T> two, long bound) =>
        _makespan + one.Gain + two.Gain > bound ? long.MaxValue
        : one.Matrix is null && two.Matrix is null ? _makespan
        : Reordered(_order, slots, -1, one, two, bound);

    /// <summary>Likewise for an order that is the present one outside the slots first..last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Reordered(int[] order, int first, int last, FamilyChange<T> one, FamilyChange<T> two, long bound)
    {
        var (oneFamily, twoFamily) = (one.Matrix is null ? -1 : one.Family, two.Matrix is null ? -1 : two.Family);
        if (oneFamily >= 0)
            (first, last) = (Math.Min(first, _slotOf[oneFamily]), Math.Max(last, _slotOf[oneFamily]));
        if (twoFamily >= 0)
            (first, last) = (Math.Min(first, _slotOf[twoFamily]), Math.Max(last, _slotOf[twoFamily]));
        T* head = Head(first), ready = _work.Start, next = ready + _stride;
        for (var slot = first; slot <= last; slot++, head = next)
        {
            var family = order[slot];
            transfers.Apply(head, SetupsBefore(order, slot), family == oneFamily ? one.Matrix : family == twoFamily ? two.Matrix : _present[family], ready, next);
        }
        if (last + 1 == slots)
            return long.CreateTruncating(head[instance.Machines - 1]);

        T* setups = SetupsBefore(order, last + 1), tail = Tail(last + 1);
        var above = TLanes.All(T.CreateSaturating(Math.Min(bound, int.MaxValue) + 1));
        for (var lane = 0; lane < _stride; lane += TLanes.Count)
        {
            var start = TLanes.Load(head + lane) + TLanes.Load(setups + lane);
            if (!TLanes.AllLess(start + TLanes.Load(tail + lane), above))
                return long.MaxValue;
            start.Store(ready + lane);
        }
        return Longest(ready, tail, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Longest(T* lengths, T* tail, int fromMachine)
    {
        long longest = 0;
        for (int machine = fromMachine, machines = instance.Machines; machine < machines; machine++)
            longest = Branchless.Max(longest, long.CreateTruncating(lengths[machine] + tail[machine]));
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* SetupsBefore(int[] order, int slot) => transfers.Setups(slot == 0 ? instance.NoFamily : order[slot - 1], order[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Head(int slot) => _heads.Start + slot * _stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Tail(int slot) => _tails.Start + slot * _stride;
}
