using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Scans swaps and insertions with <see cref="MoveValues"/>, so it suits any instance.</summary>
internal sealed class GeneralKernel(ShopInstance instance, Solution solution, MoveSet moves)
    : SequenceKernel(solution, moves)
{
    private readonly Heads _heads = new(instance);
    private readonly Tails? _tails = instance.MinimisesSum ? null : new(instance);
    private readonly int[] _trial = new int[instance.Jobs];
    private readonly long[] _values = new long[MoveValues.Window];

    private MoveValues Lanes => field ??= MoveValues.For(instance);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Value(Move move)
    {
        Sequence.CopyTo(_trial, 0);
        move.Apply(_trial);
        Span<long> free = stackalloc long[instance.Machines];
        _heads.After(Sequence.AsSpan(0, move.First), out var cost).CopyTo(free);
        var previous = move.First == 0 ? SetupTimes.Initial : Sequence[move.First - 1];
        if (_tails is null)
            return cost + ShopTiming.AppendAll(instance, previous, _trial.AsSpan(move.First), free);

        ShopTiming.AppendAll(instance, previous, _trial.AsSpan(move.First..(move.Last + 1)), free);
        var tail = _tails.Of(_trial[move.Last], Sequence.AsSpan(move.Last + 1), out var makespan);
        for (var machine = 0; machine < free.Length; machine++)
            makespan = Math.Max(makespan, free[machine] + tail[machine]);
        return makespan;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Scan(Segment segment, MoveSelector selector)
    {
        for (var from = segment.Start; from < segment.End; from++)
        {
            Sequence.CopyTo(_trial, 0);
            Move.Insertion(from, _trial.Length - 1).Apply(_trial);
            var (start, end) = Targets(Moves, segment, from);
            for (var first = start; first < end; first += _values.Length)
            {
                if (selector.Interrupted())
                    return;
                Offer(from, first, _values.AsSpan(0, Math.Min(_values.Length, end - first)), selector);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int from, int first, Span<long> values, MoveSelector selector)
    {
        if (Moves == MoveSet.Insertion)
            Lanes.Insert(_trial.AsSpan(..^1), Sequence[from], first, values);
        else
            Lanes.Swap(Sequence, from, first, values);
        var kind = KindOf(Moves);
        for (var to = first; to < first + values.Length; to++)
        {
            if (to != from && to != from - 1)
                selector.Offer(new(from, to, kind), values[to - first]);
        }
    }
}
