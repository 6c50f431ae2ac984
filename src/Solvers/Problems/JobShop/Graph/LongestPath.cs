using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Problems.JobShop.Graph;

/// <summary>
/// A longest path to a job's end: operations that follow each other without a pause. A block is a run of them on one
/// machine.
/// </summary>
internal sealed unsafe class LongestPath
{
    private readonly PinnedArrays _memory = new();
    private readonly DisjunctiveGraph _graph;
    private readonly int* _nodes;
    private readonly int* _blockEnds;

    public LongestPath(DisjunctiveGraph graph)
    {
        _graph = graph;
        _nodes = _memory.New<int>(graph.Size);
        _blockEnds = _memory.New<int>(graph.Size + 1);
        _blockEnds[0] = graph.Size;
    }

    /// <summary>In the order of time.</summary>
    public int* Nodes => _nodes + _blockEnds[Blocks];

    public int Length => _graph.Size - _blockEnds[Blocks];

    public int Blocks { get; private set; }

    /// <summary>Whether it begins at time 0, and not at a later release.</summary>
    public bool BeginsAtZero => _graph.End[*Nodes] == _graph.Time[*Nodes];

    /// <summary>Where a block's first node is. Blocks count from the end of the path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* FirstOf(int block) => _nodes + _blockEnds[block + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* LastOf(int block) => _nodes + _blockEnds[block] - 1;

    /// <summary>Traces a critical path, to the first job from some job on that ends last.</summary>
    /// <param name="coins">See <see cref="Trace"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TraceCritical(double makespan, int fromJob, ulong coins)
    {
        var job = fromJob;
        while (_graph.End[_graph.LastNodeOf(job)] != makespan)
            job = job + 1 == _graph.Jobs ? 0 : job + 1;
        Trace(job, coins);
    }

    /// <param name="coins">Where two ways are equally long, its next bit chooses: 1 the job, 0 the machine.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(int job, ulong coins)
    {
        var end = _graph.End;
        var previous = _graph.Previous;
        var rank = _graph.Rank;
        var nodes = _nodes;
        var at = _graph.Size;
        var blocks = 0;
        var node = _graph.LastNodeOf(job);
        while (rank[node] >= 0)
        {
            at--;
            nodes[at] = node;
            var onMachine = previous[node];
            var lead = end[onMachine] - end[node - 1];
            if (lead == 0)
            {
                lead = (coins & 1) == 0 && rank[onMachine] >= 0 ? 1 : -1;
                coins = ulong.RotateRight(coins, 1);
            }

            // A machine's sentinel ends at 0 and so never leads: the path always ends by closing a block.
            if (lead > 0)
            {
                node = onMachine;
                continue;
            }
            blocks++;
            _blockEnds[blocks] = at;
            node--;
        }
        Blocks = blocks;
    }
}
