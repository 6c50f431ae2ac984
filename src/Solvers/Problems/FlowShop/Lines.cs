using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

// A head is when each machine is free after some jobs. A tail is how long the remaining jobs take from the moment each
// machine is free. Both are a row of one vector for each machine, and the makespan is the largest sum of the two
// (Taillard, Eur. J. Oper. Res. 47, 1990).

/// <summary>A job's processing times: the same job in every lane, or one job a lane.</summary>
internal interface ITimes<TLanes>
{
    TLanes this[int machine] { get; }
}

internal readonly unsafe struct SameJob<TLanes, T>(T* times) : ITimes<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    public TLanes this[int machine]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.All(times[machine]);
    }
}

internal readonly unsafe struct OwnJobs<TLanes, T>(T* times) : ITimes<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    public TLanes this[int machine]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Load(times + machine * TLanes.Count);
    }
}

/// <summary>How one job changes a head or a tail. Only a head may be changed in place.</summary>
internal unsafe interface ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    void Forward<TTimes>(T* head, T* next, TTimes job)
        where TTimes : struct, ITimes<TLanes>;

    void Backward(T* tail, T* previous, SameJob<TLanes, T> job);

    /// <summary>The makespan with each lane's own job between a head and a tail.</summary>
    TLanes Through(T* head, T* tail, T* ownTimes, T* scratch);
}

/// <summary>next(k) = max(next(k-1), head(k)) + p(k), and previous(k) = max(previous(k+1), tail(k)) + p(k).</summary>
internal readonly unsafe struct BufferLine<TLanes, T>(int machines) : ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward<TTimes>(T* head, T* next, TTimes job)
        where TTimes : struct, ITimes<TLanes>
    {
        TLanes end = default;
        var count = machines;
        for (var k = 0; k < count; k++)
        {
            end = TLanes.Max(end, TLanes.Load(head)) + job[k];
            end.Store(next);
            head += TLanes.Count;
            next += TLanes.Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Backward(T* tail, T* previous, SameJob<TLanes, T> job)
    {
        TLanes rest = default;
        nint at = machines * TLanes.Count;
        for (var k = machines - 1; k >= 0; k--)
        {
            at -= TLanes.Count;
            rest = TLanes.Max(rest, TLanes.Load(tail + at)) + job[k];
            rest.Store(previous + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Through(T* head, T* tail, T* ownTimes, T* scratch)
    {
        TLanes end = default;
        TLanes longest = default;
        nint stop = machines * TLanes.Count;
        for (nint at = 0; at < stop; at += TLanes.Count)
        {
            end = TLanes.Max(end, TLanes.Load(head + at)) + TLanes.Load(ownTimes + at);
            longest = TLanes.Max(longest, end + TLanes.Load(tail + at));
        }
        return longest;
    }
}

/// <summary>
/// A job leaves a machine when it has ended there and the next machine is free:
/// next(k) = max(next(k-1) + p(k), head(k+1)). Tails are the mirror image.
/// </summary>
internal readonly unsafe struct BlockingLine<TLanes, T>(int machines) : ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward<TTimes>(T* head, T* next, TTimes job)
        where TTimes : struct, ITimes<TLanes>
    {
        var leaves = TLanes.Load(head);
        var last = machines - 1;
        for (var k = 0; k < last; k++)
        {
            head += TLanes.Count;
            leaves = TLanes.Max(leaves + job[k], TLanes.Load(head));
            leaves.Store(next);
            next += TLanes.Count;
        }
        (leaves + job[last]).Store(next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Backward(T* tail, T* previous, SameJob<TLanes, T> job)
    {
        nint at = (machines - 1) * TLanes.Count;
        var rest = TLanes.Load(tail + at);
        for (var k = machines - 1; k > 0; k--)
        {
            rest = TLanes.Max(rest + job[k], TLanes.Load(tail + at - TLanes.Count));
            rest.Store(previous + at);
            at -= TLanes.Count;
        }
        (rest + job[0]).Store(previous);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Through(T* head, T* tail, T* ownTimes, T* scratch)
    {
        var leaves = TLanes.Load(head);
        TLanes longest = default;
        nint last = (machines - 1) * TLanes.Count;
        for (nint at = 0; at < last; at += TLanes.Count)
        {
            leaves = TLanes.Max(leaves + TLanes.Load(ownTimes + at), TLanes.Load(head + at + TLanes.Count));
            longest = TLanes.Max(longest, leaves + TLanes.Load(tail + at));
        }
        return TLanes.Max(longest, leaves + TLanes.Load(ownTimes + last) + TLanes.Load(tail + last));
    }
}
