using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// For a classic instance. Scans insertions with <see cref="Reinsertions"/>, and with <see cref="MoveValues"/> those
/// swaps that the critical path does not rule out.
/// </summary>
internal sealed class ShopKernel(ShopInstance instance, Solution solution, MoveSet moves)
    : SequenceKernel(solution, moves)
{
    private readonly ShopPlacer _placer = new(instance);
    private readonly int[] _positions = Sequences.Identity(instance.Jobs);
    private readonly long[] _values = new long[MoveValues.Window];

    private HeadsAndTails Timing => field ??= new(instance, Solution);

    private MoveValues Swaps => field ??= MoveValues.For(instance);

    /// <summary>The fastest kernel that is exact for the solution's instance.</summary>
    public static SequenceKernel Fastest(Solution solution, MoveSet moves)
    {
        var shop = (ShopInstance)solution.Instance;
        if (Delays.Suit(shop))
            return new NoWaitKernel(shop, solution, moves);
        return shop.IsClassic ? new ShopKernel(shop, solution, moves) : new GeneralKernel(shop, solution, moves);
    }

    public override long Value(Move move) => Timing.Value(move);

    protected override void Scan(Segment segment, MoveSelector selector)
    {
        if (Moves == MoveSet.Insertion)
            ScanInsertions(segment, selector);
        else
            ScanSwaps(segment, selector);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanInsertions(Segment segment, MoveSelector selector)
    {
        var kernel = _placer.Kernel(Solution.Value);
        for (var from = segment.Start; from < segment.End && !selector.Interrupted(); from += kernel.Width)
        {
            kernel.Run(Sequence, _positions.AsSpan(from..Math.Min(segment.End, from + kernel.Width)));
            kernel.Offer(segment, selector);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanSwaps(Segment segment, MoveSelector selector)
    {
        var path = Timing.Update();
        for (var first = segment.Start; first < segment.End; first++)
        {
            var end = Targets(Moves, segment, first).End;
            for (var second = first + 1; second < end; second++)
            {
                var move = Move.Swap(first, second);
                if (path.LowerBound(Sequence, move) > selector.BoundFor(move))
                    continue;
                if (selector.Interrupted())
                    return;
                second += OfferSwapsFrom(move, end, selector) - 1;
            }
        }
    }

    /// <summary>Offers a swap and as many after it as cost no more, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OfferSwapsFrom(Move move, int end, MoveSelector selector)
    {
        var count = end - move.To == 1 ? 1 : Math.Min(end - move.To, Swaps.Width);
        if (count == 1)
            _values[0] = Value(move);
        else
            Swaps.Swap(Sequence, move.From, move.To, _values.AsSpan(0, count));
        for (var lane = 0; lane < count; lane++)
            selector.Offer(Move.Swap(move.From, move.To + lane), _values[lane]);
        return count;
    }
}
