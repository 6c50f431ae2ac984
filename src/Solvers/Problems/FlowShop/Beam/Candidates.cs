using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Keeps the children with the lowest guides. A child is one number, with its guide in the upper half: floats that are
/// not negative have the order of their bits. They pile up to twice the width, and the worse half is then dropped.
/// </summary>
internal sealed class Candidates(int width)
{
    private readonly ulong[] _keys = new ulong[2 * width];
    private int _count;

    /// <summary>Only a child with a lower guide can still be kept.</summary>
    public float Threshold { get; private set; } = float.PositiveInfinity;

    /// <summary>Whether there were more children than the width.</summary>
    public bool Overflowed => float.IsFinite(Threshold);

    public void Clear()
    {
        _count = 0;
        Threshold = float.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(float guide, uint child)
    {
        if (guide >= Threshold)
            return;
        _keys[_count] = ((ulong)BitConverter.SingleToUInt32Bits(guide) << 32) | child;
        _count++;
        if (_count == _keys.Length)
            DropWorse();
    }

    /// <summary>The best children, in no order. The lower half of each is what was offered.</summary>
    public Span<ulong> Best()
    {
        if (_count > width)
            DropWorse();
        return _keys.AsSpan(0, _count);
    }

    // Hoare's selection. No two keys are equal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropWorse()
    {
        var start = 0;
        var end = _count;
        while (end - start > 1)
        {
            var pivot = start + Partition(_keys.AsSpan(start..end));
            if (pivot == width - 1)
                break;
            if (pivot < width - 1)
                start = pivot + 1;
            else
                end = pivot;
        }
        _count = width;
        Threshold = BitConverter.UInt32BitsToSingle((uint)(_keys[width - 1] >> 32));
    }

    // Lomuto's scheme, which needs no branch on the keys.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int Partition(Span<ulong> keys)
    {
        var middle = keys.Length / 2;
        var pivot = keys[middle];
        keys[middle] = keys[^1];
        fixed (ulong* first = keys)
        {
            var last = first + keys.Length - 1;
            var larger = first;
            for (var next = first; next < last; next++)
            {
                var key = *next;
                *next = *larger;
                *larger = key;
                larger += (key - pivot) >> 63;
            }
            *last = *larger;
            *larger = pivot;
            return (int)(larger - first);
        }
    }
}
