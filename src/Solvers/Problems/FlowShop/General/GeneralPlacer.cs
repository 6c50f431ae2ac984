using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Places jobs with <see cref="MoveValues"/>, so it suits any instance.</summary>
internal sealed class GeneralPlacer(ShopInstance instance) : Placer
{
    private readonly MoveValues _lanes = MoveValues.For(instance);
    private readonly int[] _others = new int[instance.Jobs];
    private readonly long[] _values = new long[instance.Jobs];

    public override long Evaluate(ReadOnlySpan<int> sequence) => ShopTiming.Value(instance, sequence);

    public override Operation[] Decode(int[] sequence) => ShopTiming.Schedule(instance, sequence);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Placement Add(ReadOnlySpan<int> sequence, long value, int job, int firstGap)
    {
        var values = _values.AsSpan(0, sequence.Length + 1);
        _lanes.Insert(sequence, job, 0, values);
        return Least(values, firstGap);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Shift(
        ReadOnlySpan<int> sequence,
        long value,
        ReadOnlySpan<int> positions,
        int firstGap,
        Span<Placement> best
    )
    {
        var position = positions[0];
        var values = _values.AsSpan(0, sequence.Length);
        sequence[..position].CopyTo(_others);
        sequence[(position + 1)..].CopyTo(_others.AsSpan(position));
        _lanes.Insert(_others.AsSpan(0, sequence.Length - 1), sequence[position], 0, values);
        values[position] = long.MaxValue;
        best[0] = Least(values, firstGap % values.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Placement Least(ReadOnlySpan<long> values, int first)
    {
        var least = long.MaxValue;
        foreach (var value in values)
            least = Math.Min(least, value);
        var later = values[first..].IndexOf(least);
        return new(later >= 0 ? first + later : values.IndexOf(least), least);
    }
}
