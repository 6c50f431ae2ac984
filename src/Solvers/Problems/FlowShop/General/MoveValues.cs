using System.Numerics;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// The objective with one job at each of some neighbouring positions, under any objective, links, setups and releases.
/// </summary>
internal abstract class MoveValues
{
    /// <summary>The most lanes on any processor. A search that samples so many positions suits them all.</summary>
    public const int Window = 32;

    /// <summary>How many positions are valued for the price of one.</summary>
    public abstract int Width { get; }

    /// <summary>In the narrowest lanes in which every time and every sum provably fits.</summary>
    /// <param name="portable">Leaves AVX-512 unused.</param>
    public static MoveValues For(ShopInstance instance, bool portable = false)
    {
        var horizon = LatestEnd(instance);
        var isWeighted = instance.Goal == Goal.WeightedTardiness;
        var largest = Math.Max(horizon, isWeighted ? instance.Weights.Max() : 1);
        var weight = isWeighted ? instance.Weights.Sum(each => (double)each) : instance.Jobs;
        if (largest >= int.MaxValue)
            return Create<OneLane, long>(instance);
        if (largest >= ushort.MaxValue || (instance.MinimisesSum && horizon * weight >= uint.MaxValue))
            return InLanesOf<int>(instance, portable);
        return InLanesOf<ushort>(instance, portable);
    }

    /// <summary>No sequence ends later.</summary>
    public static double LatestEnd(ShopInstance instance)
    {
        if (!instance.AllLinksAre(Link.Buffer))
            return instance.Horizon;

        // A path through the schedule enters each job once, and each machine once.
        var longestOn = new long[instance.Machines];
        double total = instance.Releases.Max();
        for (var job = 0; job < instance.Jobs; job++)
        {
            var times = instance.Times(job);
            long longest = 0;
            for (var machine = 0; machine < times.Length; machine++)
            {
                longest = Math.Max(longest, times[machine]);
                longestOn[machine] = Math.Max(longestOn[machine], times[machine]);
            }
            total += longest + (instance.Setups?.Longest ?? 0);
        }
        return total + longestOn.Sum();
    }

    /// <summary>Values a job that is not in the sequence at one position after another.</summary>
    /// <param name="values">Receives one for each position from <paramref name="first"/> on.</param>
    public abstract void Insert(ReadOnlySpan<int> sequence, int job, int first, Span<long> values);

    /// <summary>Values the swaps of the job at a position with those at later ones.</summary>
    /// <param name="values">Receives one for each position from <paramref name="first"/> on.</param>
    public abstract void Swap(ReadOnlySpan<int> sequence, int position, int first, Span<long> values);

    private static MoveValues InLanesOf<T>(ShopInstance instance, bool portable)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> =>
        Hardware.HasWideLanes && !portable ? Create<WideLanes<T>, T>(instance) : Create<PortableLanes<T>, T>(instance);

    private static MoveValues Create<TLanes, T>(ShopInstance instance)
        where TLanes : struct, ILanes<TLanes, T>
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        if (instance.AllLinksAre(Link.Buffer))
            return new LaneValues<BufferLine<TLanes, T>, TLanes, T>(instance, new(instance.Machines));
        if (instance.AllLinksAre(Link.Blocking))
            return new LaneValues<BlockingLine<TLanes, T>, TLanes, T>(instance, new(instance.Machines));
        return new LaneValues<MixedLine<TLanes, T>, TLanes, T>(instance, new(instance.Links));
    }
}
