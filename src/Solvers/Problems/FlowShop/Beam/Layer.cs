using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>The nodes of a beam that have placed equally many jobs.</summary>
/// <param name="stateLength">The floats that a node has.</param>
internal sealed unsafe class Layer(int width, int jobs, int stateLength)
{
    private readonly int _words = Words(jobs);
    private readonly AlignedBuffer<float> _states = new(width * stateLength, zeroed: false);
    private readonly AlignedBuffer<uint> _open = new(width * Words(jobs), zeroed: false);

    public int Count { get; set; }

    /// <summary>For each node, a hash of the set of jobs that it has placed.</summary>
    public ulong[] Sets { get; } = new ulong[width];

    public static long BytesOfANode(int jobs, int stateLength) => 4L * (stateLength + Words(jobs)) + sizeof(ulong);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* State(int node) => _states.Start + node * stateLength;

    /// <summary>A bit for each of the <see cref="JobColumns"/> whose job the node has yet to place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint* Open(int node) => _open.Start + node * _words;

    /// <summary>Makes it the one node that has placed nothing.</summary>
    public void BeRoot()
    {
        Count = 1;
        new Span<float>(State(0), stateLength).Clear();
        new Span<uint>(Open(0), _words).Clear();
        for (var column = 0; column < jobs; column++)
            Open(0)[column / 32] |= 1u << column;
    }

    /// <summary>Adds the node whose state has just been written after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(uint* parentsOpen, int column, ulong set)
    {
        var open = Open(Count);
        for (var word = 0; word < _words; word++)
            open[word] = parentsOpen[word];
        open[column >> 5] &= ~(1u << column);
        Sets[Count] = set;
        Count++;
    }

    /// <summary>Retires the columns of the jobs that every node has placed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compact(JobColumns columns)
    {
        for (var word = Words(columns.Count) - 1; word >= 0; word--)
        {
            uint openInAny = 0;
            for (var node = 0; node < Count; node++)
                openInAny |= Open(node)[word];
            var inUse = (uint)((1ul << Math.Min(32, columns.Count - 32 * word)) - 1);
            var placedInAll = inUse & ~openInAny;
            while (placedInAll != 0)
            {
                var column = 32 * word + BitOperations.Log2(placedInAll);
                placedInAll &= ~(1u << column);
                columns.Retire(column);
                MoveBit(columns.Count, column);
            }
        }
    }

    private static int Words(int columns) => (columns + 31) / 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveBit(int from, int to)
    {
        for (var node = 0; node < Count; node++)
        {
            var open = Open(node);
            var bit = (open[from >> 5] >> from) & 1;
            open[from >> 5] &= ~(1u << from);
            open[to >> 5] |= bit << to;
        }
    }
}
