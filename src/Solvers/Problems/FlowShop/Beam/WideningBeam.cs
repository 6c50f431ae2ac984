using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Runs beams of the widths 1, 2, 4, ..., until one is complete or the next would be too large.</summary>
internal sealed class WideningBeam(ShopInstance instance)
{
    private int _width = 1;

    public bool HasEnded { get; private set; }

    /// <summary>Whether nothing is better than the last bound or the last result.</summary>
    public bool HasProof { get; private set; }

    /// <summary>The work done so far, in the units of <see cref="Beam.CostOfANode"/>.</summary>
    public double Work => Beam.Nodes * Beam.CostOfANode;

    // Made in the first round, so that its tables are no part of a start.
    private Beam Beam => field ??= Beam.For(instance);

    /// <summary>The next beam's best sequence, if that is below a bound.</summary>
    public (int[] Sequence, long Value)? RunNext(long bound, SearchClock clock)
    {
        var sequence = Beam.Run(_width, bound, clock);
        _width *= 2;
        HasEnded = Beam.WasComplete || _width > Beam.MaxWidth;
        HasProof = Beam.WasComplete && Beam.IsExact;
        var value = sequence is null ? bound : ShopTiming.Value(instance, sequence);
        return value < bound ? (sequence!, value) : null;
    }
}
