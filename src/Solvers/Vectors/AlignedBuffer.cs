using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Vectors;

/// <summary>Memory that starts on a cache line and never moves. It lives as long as this value is reachable.</summary>
internal readonly unsafe struct AlignedBuffer<T>
    where T : unmanaged
{
    private readonly T[] _pinned;

    public AlignedBuffer(int length, bool zeroed = true)
    {
        length += (63 + sizeof(T)) / sizeof(T);
        _pinned = zeroed
            ? GC.AllocateArray<T>(length, pinned: true)
            : GC.AllocateUninitializedArray<T>(length, pinned: true);
        Start = (T*)(((nuint)Unsafe.AsPointer(ref _pinned[0]) + 63) & ~(nuint)63);
    }

    public T* Start { get; }
}
