using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.JobShop.Graph;

/// <summary>Arrays that hot loops index without bounds checks. They live as long as this object.</summary>
internal sealed unsafe class PinnedArrays
{
    private readonly List<AlignedBuffer<byte>> _buffers = [];

    public T* New<T>(int length)
        where T : unmanaged
    {
        // In bytes, since a buffer leaves room to align only items whose size divides a cache line.
        var buffer = new AlignedBuffer<byte>(length * sizeof(T));
        _buffers.Add(buffer);
        return (T*)buffer.Start;
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var copy = New<T>(values.Length);
        values.CopyTo(new(copy, values.Length));
        return copy;
    }
}
