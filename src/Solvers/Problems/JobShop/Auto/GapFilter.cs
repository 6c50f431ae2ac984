using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// Says, without a branch on the data, that a machine has no good place for an operation, which is the usual answer.
/// For each gap in a machine's list it holds the end before the gap and the tail after it, and it looks at many gaps at
/// once. It works in single precision and errs only towards "perhaps", so a search goes the same way without it.
/// </summary>
internal sealed unsafe class GapFilter
{
    // Well above the error of rounding two numbers and their sum to 24 bits.
    private const double Tolerance = 1 + 1e-6;

    private static readonly int Stride = 2 * Vector<float>.Count;

    private readonly PinnedArrays _memory = new();
    private readonly DisjunctiveGraph _graph;

    // By machine: its first gap and its last.
    private readonly int* _first;
    private readonly int* _last;

    // By gap.
    private readonly float* _endBefore;
    private readonly float* _tailAfter;

    public GapFilter(DisjunctiveGraph graph)
    {
        var shop = graph.Shop;
        _graph = graph;
        _first = _memory.New<int>(shop.Machines);
        _last = _memory.New<int>(shop.Machines);
        var options = shop.MachineOf.CountBy(machine => machine).ToDictionary();
        var gaps = 0;
        for (var machine = 0; machine < shop.Machines; machine++)
        {
            _first[machine] = gaps;
            gaps += (options.GetValueOrDefault(machine) / Stride + 2) * Stride;
        }
        _endBefore = _memory.New<float>(gaps);
        _tailAfter = _memory.New<float>(gaps);
    }

    /// <summary>Whether there are enough options to repay its updates, and lists short enough to scan.</summary>
    public static bool Pays(JobShopInstance shop) =>
        2 * shop.MachineOf.Length >= 3 * shop.Operations && shop.Operations <= 200 * shop.Machines;

    /// <summary>Takes the graph's present heads and tails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        var endBefore = _endBefore;
        var tailAfter = _tailAfter;
        var next = _graph.Next;
        var end = _graph.End;
        var tail = _graph.Tail;
        var none = new Vector<float>(float.PositiveInfinity);
        for (var machine = _graph.Shop.Machines - 1; machine >= 0; machine--)
        {
            var sentinel = _graph.SentinelOf(machine);
            var gap = _first[machine];
            for (var node = next[sentinel]; node != sentinel; node = next[node])
            {
                tailAfter[gap] = (float)tail[node];
                gap++;
                endBefore[gap] = (float)end[node];
            }
            tailAfter[gap] = 0;
            _last[machine] = gap;
            none.Store(endBefore + gap + 1);
            none.Store(endBefore + gap + 1 + Vector<float>.Count);
        }
    }

    /// <summary>False only if, in every gap, max(ready, end before) + max(rest, tail after) is above a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayFit(int machine, Vector<float> ready, Vector<float> rest, double limit)
    {
        var least = new Vector<float>(float.PositiveInfinity);
        var last = _last[machine];
        for (var gap = _first[machine]; gap <= last; gap += Stride)
        {
            var pair = Vector.MinNative(Around(gap, ready, rest), Around(gap + Vector<float>.Count, ready, rest));
            least = Vector.MinNative(least, pair);
        }
        return Vector.LessThanOrEqualAny(least, new Vector<float>((float)(limit * Tolerance)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Around(int gap, Vector<float> ready, Vector<float> rest) =>
        Vector.MaxNative(ready, Vector.Load(_endBefore + gap)) + Vector.MaxNative(rest, Vector.Load(_tailAfter + gap));
}
