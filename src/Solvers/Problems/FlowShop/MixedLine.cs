using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Any links. A pass along the line is followed by one against it, in which no-wait links pull their operations
/// together.
/// </summary>
internal readonly unsafe struct MixedLine<TLanes, T>(Link[] links) : ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    // Not the mirror image of Forward: a job may be held after a no-wait link, but not before one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Backward(T* tail, T* previous, SameJob<TLanes, T> job)
    {
        TLanes rest = default;
        for (var k = links.Length; k >= 0; k--)
        {
            rest = TLanes.Max(rest, TLanes.Load(tail + k * TLanes.Count)) + job[k];
            if (k > 0 && links[k - 1] != Link.Buffer)
                rest = TLanes.Max(rest, TLanes.Load(tail + (k - 1) * TLanes.Count));
            rest.Store(previous + k * TLanes.Count);
        }
        for (var k = 0; k < links.Length; k++)
        {
            if (links[k] == Link.NoWait)
                (TLanes.Load(previous + k * TLanes.Count) - job[k]).Store(previous + (k + 1) * TLanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Through(T* head, T* tail, T* ownTimes, T* scratch)
    {
        Forward(head, scratch, new OwnJobs<TLanes, T>(ownTimes));
        TLanes longest = default;
        for (var k = 0; k <= links.Length; k++)
        {
            var through = TLanes.Load(scratch + k * TLanes.Count) + TLanes.Load(tail + k * TLanes.Count);
            longest = TLanes.Max(longest, through);
        }
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward<TTimes>(T* head, T* next, TTimes job)
        where TTimes : struct, ITimes<TLanes>
    {
        TLanes end = default;
        for (var k = 0; k <= links.Length; k++)
        {
            end = TLanes.Max(end, TLanes.Load(head + k * TLanes.Count)) + job[k];
            end.Store(next + k * TLanes.Count);
        }
        for (var k = links.Length - 1; k >= 0; k--)
        {
            var startOfNext = end - job[k + 1];
            end = links[k] == Link.NoWait ? startOfNext : TLanes.Load(next + k * TLanes.Count);
            if (links[k] != Link.Buffer)
                startOfNext.Store(next + k * TLanes.Count);
        }
    }
}
