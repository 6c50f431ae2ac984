using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

internal enum JobMoves
{
    /// <summary>A job goes to any other place on any machine.</summary>
    Shift,

    /// <summary>Two jobs change places.</summary>
    Exchange,

    /// <summary>Both, for the jobs of the first machine that ends last, or of all that add to a sum.</summary>
    Critical,
}

/// <summary>Insertions and swaps in the encoding that move only jobs, and never a marker.</summary>
internal sealed class JobNeighbourhood(Solution solution, JobMoves moves) : Neighbourhood(solution)
{
    private readonly TimedEncoding _timed = new((UnrelatedInstance)solution.Instance, solution.Items);
    private readonly int[] _items = solution.Items;
    private readonly int _jobs = solution.Instance.Jobs;

    // The positions of the jobs that may move.
    private readonly List<int> _movers = [];
    private readonly bool[] _isMover = new bool[solution.Items.Length];
    private long _revision = -1;

    internal override bool MakesSequenceMoves => true;

    public override IEnumerable<Move> List()
    {
        Refresh();
        return from position in _movers.ToArray()
               from target in Enumerable.Range(0, _items.Length)
               from move in new[] { Shift(position, target), Exchange(position, target) }
               where move is not null
               select move.Value;
    }

    public override void Apply(Move move, Span<int> encoding) => move.Apply(encoding);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Move? Sample(RandomStream random)
    {
        Refresh();
        if (_movers.Count == 0 || (moves == JobMoves.Exchange ? _jobs : _items.Length) < 2)
            return null;
        while (true)
        {
            var position = random.Pick(_movers);
            var target = random.Between(0, _items.Length - 1);
            if ((random.Between(0, 1) == 0 ? Shift(position, target) : Exchange(position, target)) is { } move)
                return move;
        }
    }

    public override long Value(Move move)
    {
        Refresh();
        return _timed.Value(move);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scan(MoveSelector selector)
    {
        Refresh();
        foreach (var position in _movers)
        {
            for (var target = 0; target < _items.Length; target++)
            {
                if (selector.Interrupted())
                    return;
                if (Shift(position, target) is { } shift)
                    selector.Offer(shift, _timed.Value(shift));
                if (Exchange(position, target) is { } exchange)
                    selector.Offer(exchange, _timed.Value(exchange));
            }
        }
    }

    // A step back past a job is that job's step forward.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move? Shift(int position, int target)
    {
        var isRepeated = target == position - 1 && _items[target] < _jobs;
        return moves == JobMoves.Exchange || target == position || isRepeated ? null : Move.Insertion(position, target);
    }

    // Of two jobs that may both move, the earlier has the exchange. That of two neighbours is also a shift.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move? Exchange(int position, int target)
    {
        var isRepeated =
            (target <= position && _isMover[target]) || (moves == JobMoves.Critical && target == position + 1);
        return moves == JobMoves.Shift || _items[target] >= _jobs || isRepeated
            ? null
            : Move.Swap(Math.Min(position, target), Math.Max(position, target));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh()
    {
        if (_revision == Solution.Revision)
            return;
        _revision = Solution.Revision;
        _timed.Refresh();
        _movers.Clear();
        for (var position = 0; position < _items.Length; position++)
        {
            var isJob = _items[position] < _jobs;
            _isMover[position] = isJob && (moves != JobMoves.Critical || _timed.IsCritical(position));
            if (_isMover[position])
                _movers.Add(position);
        }
    }
}
