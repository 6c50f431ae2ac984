using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Chains the nodes of a layer that have the same hash, the latest first.</summary>
internal sealed class Rivals(int width)
{
    public const int None = -1;

    // Open addressing. A slot holds the latest node of a chain.
    private readonly int[] _slots = new int[BitOperations.RoundUpToPowerOf2(4 * (uint)width)];
    private readonly ulong[] _hashes = new ulong[width];
    private readonly int[] _earlier = new int[width];

    public void Clear() => Array.Fill(_slots, None);

    /// <summary>The slot of a hash, for <see cref="Latest"/> and <see cref="Add"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong hash)
    {
        var slot = (int)hash & (_slots.Length - 1);
        while (_slots[slot] != None && _hashes[_slots[slot]] != hash)
            slot = (slot + 1) & (_slots.Length - 1);
        return slot;
    }

    public int Latest(int slot) => _slots[slot];

    public int Before(int node) => _earlier[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, ulong hash, int node)
    {
        _hashes[node] = hash;
        _earlier[node] = _slots[slot];
        _slots[slot] = node;
    }
}
