using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Graph;

/// <summary>
/// <c>neighbourhood: n1</c>, <c>n5</c> and <c>n7</c>: the <see cref="CriticalMoves"/> as insertions in the encoding.
/// A graph follows the solution, and gives each move's exact value.
/// </summary>
internal sealed unsafe class CriticalNeighbourhood : Neighbourhood
{
    private readonly JobShopInstance _shop;
    private readonly DisjunctiveGraph _graph;
    private readonly CriticalMoves _critical;
    private readonly bool _isMakespan;

    // For each position of the encoding, its node, where a marker is the sentinel of the machine that it begins.
    private readonly int[] _nodeAt;

    // The reverse. The first machine's sentinel stands at -1.
    private readonly int[] _positionOf;
    private List<Relocation> _moves = [];
    private long _revision = -1;
    private Move? _made;
    private double _makespan;

    public CriticalNeighbourhood(Solution solution, BlockMoves kind)
        : base(solution)
    {
        _shop = (JobShopInstance)solution.Instance;
        _graph = new(_shop);
        _critical = new(_graph, kind);
        _isMakespan = _shop.Goal == Goal.Makespan;
        _nodeAt = new int[solution.Encoding.Length];
        _positionOf = new int[_graph.Nodes];
        _positionOf[_graph.SentinelOf(0)] = -1;
    }

    internal override bool MakesSequenceMoves => true;

    public override IEnumerable<Move> List() => Follow().ConvertAll(ToMove);

    public override Move? Sample(RandomStream random) =>
        Follow() is { Count: > 0 } moves ? ToMove(random.Pick(moves)) : null;

    public override void Apply(Move move, Span<int> encoding)
    {
        move.Apply(encoding);
        if (encoding.Overlaps(Solution.Encoding))
            _made = move;
    }

    public override long Value(Move move)
    {
        Follow();
        return ValueOf(ToRelocation(move));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scan(MoveSelector selector)
    {
        foreach (var move in Follow())
        {
            if (selector.Interrupted())
                return;
            if (!_isMakespan || LeastMakespanAfter(move) <= selector.Bound)
                selector.Offer(ToMove(move), ValueOf(move));
        }
    }

    private long ValueOf(Relocation move)
    {
        var value = _isMakespan ? _graph.MakespanAfter(move, _makespan) : _graph.TotalCostAfter(move);
        return double.IsFinite(value) ? (long)value : Solution.Infeasible;
    }

    /// <summary>
    /// The longest path through the moved operation, if it stays on its machine. The head of what precedes it in its
    /// job, and the tail of what follows, cannot change. Those that it passes are taken at their bare times, but for
    /// the one at the far end, whose job's head or tail cannot change either.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LeastMakespanAfter(Relocation move)
    {
        var graph = _graph;
        var node = move.Node;
        if (move.Option != graph.Option[node])
            return 0;
        var ready = graph.End[node - 1];
        var rest = graph.Tail[node + 1];
        if (_positionOf[move.After] > _positionOf[node])
        {
            var first = graph.Next[node];
            var end = Math.Max(graph.End[graph.Previous[node]], graph.End[first - 1]);
            for (var passed = first; passed != graph.Next[move.After]; passed = graph.Next[passed])
                end += graph.Time[passed];
            return Math.Max(ready, end) + graph.Time[node] + Math.Max(rest, graph.Tail[graph.Next[move.After]]);
        }
        var last = graph.Previous[node];
        var tail = Math.Max(graph.Tail[graph.Next[node]], graph.Tail[last + 1]);
        for (var passed = last; passed != move.After; passed = graph.Previous[passed])
            tail += graph.Time[passed];
        return Math.Max(ready, graph.End[move.After]) + graph.Time[node] + Math.Max(rest, tail);
    }

    /// <summary>Brings the graph up to date with the solution, and gives its moves.</summary>
    private List<Relocation> Follow()
    {
        if (_revision == Solution.Revision)
            return _moves;
        var isOneMoveBehind = _revision >= 0 && _revision + 1 == Solution.Revision;
        if (isOneMoveBehind && _made is { } move && _graph.TryMove(ToRelocation(move)))
            FollowMove(move);
        else
            Reload();
        _made = null;
        _revision = Solution.Revision;
        _makespan = _graph.Makespan();
        if (!_isMakespan)
            _graph.SaveHeads();
        _moves = _critical.List();
        return _moves;
    }

    private void FollowMove(Move move)
    {
        _graph.UpdateHeads();
        _graph.UpdateTails();
        move.Apply(_nodeAt);
        for (var position = move.First; position <= move.Last; position++)
            _positionOf[_nodeAt[position]] = position;
    }

    private void Reload()
    {
        _graph.Load(
            MachineSequences.ToDispatchOrder(_shop, Solution.Encoding)
                ?? throw new InvalidOperationException("A solution without a schedule has no critical path.")
        );
        var machine = 0;
        for (var position = 0; position < _nodeAt.Length; position++)
        {
            var item = Solution.Encoding[position];
            var isMarker = item >= _shop.Operations;
            machine += isMarker ? 1 : 0;
            _nodeAt[position] = isMarker ? _graph.SentinelOf(machine) : _graph.NodeOf(item);
            _positionOf[_nodeAt[position]] = position;
        }
    }

    private Move ToMove(Relocation move)
    {
        var from = _positionOf[move.Node];
        var after = _positionOf[move.After];
        return Move.Insertion(from, after > from ? after : after + 1);
    }

    private Relocation ToRelocation(Move move)
    {
        var node = _nodeAt[move.From];
        var position = move.To > move.From ? move.To : move.To - 1;
        var after = position < 0 ? _graph.SentinelOf(0) : _nodeAt[position];
        var machine = _graph.IsOperation(after) ? _graph.MachineAt(after) : after - _graph.SentinelOf(0);
        return new(node, _shop.OptionOn(_graph.OperationAt(node), machine), after);
    }
}
