using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>A line in each lane, to which jobs are appended: when its machines are free, and its cost.</summary>
internal sealed unsafe class LaneLine<TLine, TLanes, T>(ShopInstance instance, TLine line)
    where TLine : struct, ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int _machines = instance.Machines;
    private readonly bool _isSum = instance.MinimisesSum;
    private readonly AlignedBuffer<T> _free = new(instance.Machines * TLanes.Count);

    // The lanes' costs or makespans.
    private readonly AlignedBuffer<long> _results = new(TLanes.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ReadOnlySpan<long> head)
    {
        var free = _free.Start;
        for (var machine = 0; machine < head.Length; machine++)
            TLanes.All(T.CreateTruncating(head[machine])).Store(free + machine * TLanes.Count);
        new Span<long>(_results.Start, TLanes.Count).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetUp<TSetups>(TSetups setups)
        where TSetups : struct, ITimes<TLanes>
    {
        var free = _free.Start;
        var machines = _machines;
        for (var machine = 0; machine < machines; machine++)
        {
            (TLanes.Load(free) + setups[machine]).Store(free);
            free += TLanes.Count;
        }
    }

    /// <param name="job">Rows of <see cref="JobRows{T}"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append<TJob>(TJob job)
        where TJob : struct, ITimes<TLanes>
    {
        var free = _free.Start;
        TLanes.Max(TLanes.Load(free), job[_machines + JobRows<T>.Release]).Store(free);
        line.Forward(free, free, job);
        if (_isSum)
            Charge(job, TLanes.Load(free + (_machines - 1) * TLanes.Count));
    }

    /// <summary>
    /// For a line of buffers without setups. One job's recurrence is a chain in which each step waits for the last;
    /// four chains keep the processor busy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendFour<TJob>(TJob a, TJob b, TJob c, TJob d)
        where TJob : struct, ITimes<TLanes>
    {
        var free = _free.Start;
        var machines = _machines;
        var endOfA = a[machines + JobRows<T>.Release];
        var endOfB = b[machines + JobRows<T>.Release];
        var endOfC = c[machines + JobRows<T>.Release];
        var endOfD = d[machines + JobRows<T>.Release];
        for (var machine = 0; machine < machines; machine++)
        {
            endOfA = TLanes.Max(endOfA, TLanes.Load(free)) + a[machine];
            endOfB = TLanes.Max(endOfB, endOfA) + b[machine];
            endOfC = TLanes.Max(endOfC, endOfB) + c[machine];
            endOfD = TLanes.Max(endOfD, endOfC) + d[machine];
            endOfD.Store(free);
            free += TLanes.Count;
        }
        if (!_isSum)
            return;
        Charge(a, endOfA);
        Charge(b, endOfB);
        Charge(c, endOfC);
        Charge(d, endOfD);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadCosts(long earlierCost, Span<long> values)
    {
        var sums = _results.Start;
        for (var lane = 0; lane < values.Length; lane++)
            values[lane] = earlierCost + (sizeof(T) == sizeof(ushort) ? ((uint*)sums)[lane] : sums[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadMakespans(ReadOnlySpan<long> tail, long floor, Span<long> values)
    {
        var longest = TLanes.All(T.CreateTruncating(floor));
        for (var machine = 0; machine < tail.Length; machine++)
        {
            var free = TLanes.Load(_free.Start + machine * TLanes.Count);
            longest = TLanes.Max(longest, free + TLanes.All(T.CreateTruncating(tail[machine])));
        }
        var makespans = (T*)_results.Start;
        longest.Store(makespans);
        for (var lane = 0; lane < values.Length; lane++)
            values[lane] = long.CreateTruncating(makespans[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Charge<TJob>(TJob job, TLanes end)
        where TJob : struct, ITimes<TLanes>
    {
        var due = job[_machines + JobRows<T>.Due];
        TLanes.AddProducts(TLanes.Max(end, due) - due, job[_machines + JobRows<T>.Weight], _results.Start);
    }
}
