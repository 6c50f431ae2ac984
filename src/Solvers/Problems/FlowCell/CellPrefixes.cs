using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>
/// The head and the objective after each beginning of a job order, so that an order which shares one is timed only
/// from there on. No objective falls as jobs are added, so the timing stops once it has passed a bound.
/// </summary>
internal sealed class CellPrefixes(FlowCellInstance instance)
{
    private readonly long[] _heads = new long[(instance.Jobs + 1) * instance.Machines];
    private readonly long[] _values = new long[instance.Jobs + 1];
    private readonly int[] _families = new int[instance.Jobs + 1];
    private readonly long[] _head = new long[instance.Machines];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Time(ReadOnlySpan<int> jobs)
    {
        _families[0] = instance.NoFamily;
        for (var position = 0; position < jobs.Length; position++)
        {
            var head = Head(position + 1);
            Head(position).CopyTo(head);
            _values[position + 1] =
                FlowCellTiming.Append(instance, head, _families[position], jobs[position], _values[position]);
            _families[position + 1] = instance.Family[jobs[position]];
        }
    }

    /// <summary>The objective of so many first jobs and then two runs of others, or a value above the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Value(int shared, ReadOnlySpan<int> next, ReadOnlySpan<int> rest, long bound)
    {
        Head(shared).CopyTo(_head);
        var value = _values[shared];
        var family = _families[shared];
        for (var index = 0; index < next.Length + rest.Length && value <= bound; index++)
        {
            var job = index < next.Length ? next[index] : rest[index - next.Length];
            value = FlowCellTiming.Append(instance, _head, family, job, value);
            family = instance.Family[job];
        }
        return value;
    }

    private Span<long> Head(int position) => _heads.AsSpan(position * instance.Machines, instance.Machines);
}

/// <summary>The scan under any objective but the makespan, and with releases.</summary>
internal sealed class CellPrefixKernel(FlowCellInstance instance, FlowCellSolution solution, MoveSet moves)
    : Searches.SequenceKernel(solution, moves)
{
    private readonly CellPrefixes _prefixes = new(instance);
    private readonly int[] _current = new int[instance.Jobs];
    private readonly int[] _trial = new int[instance.Jobs];

    protected override void Prepare() => _prefixes.Time(solution.JobOrder(Sequence, _current));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Scan(Segment segment, MoveSelector selector)
    {
        foreach (var move in List(Moves, segment))
        {
            if (selector.Interrupted())
                return;
            move.Apply(Sequence);
            solution.JobOrder(Sequence, _trial);
            move.Inverse.Apply(Sequence);
            var shared = _trial.AsSpan().CommonPrefixLength(_current);
            selector.Offer(move, _prefixes.Value(shared, _trial.AsSpan(shared), [], selector.Bound));
        }
    }
}
