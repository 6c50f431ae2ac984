using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>The sequences of the lanes, which have a moved job at one position after another.</summary>
/// <param name="shift">How far the moved job pushes those after it: 1 in an insertion, and 0 in a swap.</param>
/// <param name="noJob">What stands outside the sequence.</param>
internal readonly ref struct Neighbours(ReadOnlySpan<int> sequence, int job, int first, int shift, int noJob)
{
    private readonly ReadOnlySpan<int> _sequence = sequence;

    public int Job => job;

    /// <summary>Where the first lane has the moved job.</summary>
    public int First => first;

    public int Length => _sequence.Length + shift;

    /// <summary>The job at a position in the lanes that have the moved job further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ahead(int position) => (uint)position < (uint)_sequence.Length ? _sequence[position] : noJob;

    /// <summary>The job at a position in the lanes that have had the moved job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Passed(int position) => Ahead(position - shift);

    /// <summary>The jobs from a position on, in the lanes that have had the moved job.</summary>
    public ReadOnlySpan<int> From(int position) => _sequence[Math.Min(_sequence.Length, position - shift)..];
}

/// <summary>In each lane, the first of three rows whose mask is set there. The last has no mask.</summary>
internal readonly unsafe struct OneOfThree<TLanes, T>(TLanes mask, T* first, TLanes secondMask, T* second, T* third)
    : ITimes<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    public TLanes this[int machine]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var others = TLanes.Select(secondMask, TLanes.All(second[machine]), TLanes.All(third[machine]));
            return TLanes.Select(mask, TLanes.All(first[machine]), others);
        }
    }
}

internal readonly unsafe struct OneOfFour<TLanes, T>(TLanes mask, T* first, OneOfThree<TLanes, T> others)
    : ITimes<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged
{
    public TLanes this[int machine]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Select(mask, TLanes.All(first[machine]), others[machine]);
    }
}
