using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Graph;

/// <summary>The moves within a block, as the literature numbers them.</summary>
internal enum BlockMoves
{
    /// <summary>Swaps any two neighbours (van Laarhoven, Aarts and Lenstra, Oper. Res. 40, 1992).</summary>
    N1,

    /// <summary>Swaps the first two or the last two (Nowicki and Smutnicki, Management Science 42, 1996).</summary>
    N5,

    /// <summary>
    /// Moves an operation to either end, or the first or the last inside (Zhang, Li, Guan and Rao, Comput. Oper. Res.
    /// 34, 2007).
    /// </summary>
    N7,
}

/// <summary>
/// Lists the moves on one critical path or, where a sum is minimised, on a longest path to each job that adds to it.
/// In a flexible shop, each operation of a path may also go to another of its machines.
/// </summary>
internal sealed unsafe class CriticalMoves(DisjunctiveGraph graph, BlockMoves kind)
{
    private const long MostMoves = 25_000_000;

    private readonly LongestPath _path = new(graph);
    private readonly List<Relocation> _moves = [];
    private readonly HashSet<Relocation> _listed = [];
    private readonly bool _isMakespan = graph.Shop.Goal == Goal.Makespan;

    // Paths to different jobs run together, and what they share is listed once.
    private readonly HashSet<(int First, int Last)> _blocks = [];
    private readonly HashSet<int> _reassigned = [];

    /// <summary>Where each operation may go to any place on a machine, the list could fill the memory.</summary>
    public static string? WhyTooMany(JobShopInstance shop, BlockMoves kind)
    {
        var growsWithSquare = shop.IsFlexible || (kind == BlockMoves.N7 && shop.Goal != Goal.Makespan);
        if (!growsWithSquare)
            return null;
        var places = shop.Operations / shop.MachineOf.Distinct().Count();
        return (long)shop.MachineOf.Length * places > MostMoves
            ? $"with about {places} operations on a machine, its neighbourhood could pass the limit of {MostMoves} "
                + $"moves. Use {(shop.IsFlexible ? "" : "'neighbourhood: n1' or ")}'solver: auto'."
            : null;
    }

    /// <summary>The graph's heads and tails must be up to date. The list is good until the next call.</summary>
    public List<Relocation> List()
    {
        _moves.Clear();
        _listed.Clear();
        _blocks.Clear();
        _reassigned.Clear();
        if (_isMakespan)
        {
            _path.TraceCritical(graph.Makespan(), fromJob: 0, coins: 0);
            AddPath();
            return _moves;
        }
        for (var job = 0; job < graph.Shop.Jobs; job++)
        {
            if (graph.Cost(job) == 0)
                continue;
            _path.Trace(job, coins: 0);
            AddPath();
        }
        return _moves;
    }

    private void AddPath()
    {
        for (var block = _path.Blocks - 1; block >= 0; block--)
        {
            var first = _path.FirstOf(block);
            var last = _path.LastOf(block);

            // Another first operation cannot start before 0, nor another last one end the schedule sooner.
            var frontMatters = block < _path.Blocks - 1 || !_path.BeginsAtZero;
            var backMatters = block > 0 || !_isMakespan;
            if (first < last && (_isMakespan || _blocks.Add((*first, *last))))
                AddBlock(new(first, (int)(last - first) + 1), frontMatters, backMatters);
        }
        for (var index = 0; graph.Shop.IsFlexible && index < _path.Length; index++)
        {
            if (_reassigned.Add(_path.Nodes[index]))
                AddReassignments(_path.Nodes[index]);
        }
    }

    private void AddBlock(ReadOnlySpan<int> block, bool frontMatters, bool backMatters)
    {
        var last = block.Length - 1;
        for (var index = 1; index <= last; index++)
        {
            var isAtFront = frontMatters && index == 1;
            var isAtBack = backMatters && index == last;
            if (kind == BlockMoves.N1 || isAtFront || isAtBack)
                AddWithin(block[index - 1], after: block[index]);
            if (kind != BlockMoves.N7 || index == 1)
                continue;
            if (frontMatters || isAtBack)
            {
                AddWithin(block[0], after: block[index]);
                AddWithin(block[index], after: graph.Previous[block[0]]);
            }
            if (backMatters && index < last)
            {
                AddWithin(block[last - index], after: block[last]);
                AddWithin(block[last], after: block[last - index - 1]);
            }
        }
    }

    private void AddWithin(int node, int after)
    {
        var move = new Relocation(node, graph.Option[node], after);
        if (_isMakespan || _listed.Add(move))
            _moves.Add(move);
    }

    // After Mastrolilli and Gambardella (J. Scheduling 3, 2000): between the operations that end before the job is
    // ready and have a longer tail than its rest, and those of which neither holds.
    private void AddReassignments(int node)
    {
        var shop = graph.Shop;
        var operation = graph.OperationAt(node);
        for (var option = shop.FirstOption[operation]; option < shop.FirstOption[operation + 1]; option++)
        {
            if (option == graph.Option[node])
                continue;
            var after = graph.SentinelOf(shop.MachineOf[option]);
            while (EndsEarly(graph.Next[after]) && HasLongTail(graph.Next[after]))
                after = graph.Next[after];
            _moves.Add(new(node, option, after));
            while (EndsEarly(graph.Next[after]) || HasLongTail(graph.Next[after]))
            {
                after = graph.Next[after];
                _moves.Add(new(node, option, after));
            }
        }

        bool EndsEarly(int other) => graph.IsOperation(other) && graph.End[other] <= graph.End[node - 1];

        bool HasLongTail(int other) => graph.Tail[other] > graph.Tail[node + 1];
    }
}
