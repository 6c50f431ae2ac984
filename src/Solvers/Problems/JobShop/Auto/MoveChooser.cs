using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;
using static System.Double;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// Finds the move of a critical path with the lowest estimate that is not tabu: one of N7, or Mastrolilli and
/// Gambardella's best insertion on another machine. A tabu move of N7 counts if it promises a new best.
/// </summary>
internal sealed unsafe class MoveChooser(DisjunctiveGraph graph, ArcMemory tabu, RandomStream random)
{
    // Where the last look at each machine's list began. The next operation of the path belongs near there.
    private readonly int[] _cursors = new int[graph.Shop.Machines];
    private readonly GapFilter? _filter = GapFilter.Pays(graph.Shop) ? new(graph) : null;
    private double _aspiration;
    private Relocation _chosen;
    private int _ties;
    private int _forbidden;

    /// <summary>How many times more the work counts that a change of machine adds, or saves.</summary>
    public double WorkWeight { get; set; }

    /// <summary>That of the chosen move, or infinity if all were tabu.</summary>
    public double Estimate { get; private set; }

    /// <summary>If all moves are tabu it gives a random one, and if there are none, null.</summary>
    /// <param name="best">The makespan that a tabu move must promise to beat.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Relocation? Choose(LongestPath path, double best)
    {
        _aspiration = best;
        _ties = 0;
        _forbidden = 0;
        Estimate = PositiveInfinity;
        for (var block = 0; block < path.Blocks; block++)
        {
            var first = path.FirstOf(block);
            var last = path.LastOf(block);
            if (first == last)
                continue;
            var frontMatters = block < path.Blocks - 1 || !path.BeginsAtZero;
            if (frontMatters)
                ScanFront(first, last);
            if (block > 0 && (!frontMatters || last - first > 1))
                ScanBack(first, last, includesWhole: !frontMatters);
        }
        if (graph.Shop.IsFlexible)
            ScanOtherMachines(path);
        return _ties + _forbidden > 0 ? _chosen : null;
    }

    /// <summary>The first operation goes behind each other one, and each other one to the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanFront(int* first, int* last)
    {
        var free = graph.End[graph.Previous[*first]];
        var front = VisitOf(*first);
        var withoutFront = default(Stretch);
        var passed = default(Stretch).Append(front);
        for (var at = first + 1; at <= last; at++)
        {
            var visit = VisitOf(*at);
            var after = graph.Tail[graph.Next[*at]];
            withoutFront = withoutFront.Append(visit);
            var later = withoutFront.Append(front).Between(free, after);
            if (later <= Estimate)
                OfferLater(first, at, later);
            var earlier = passed.Prepend(visit).Between(free, after);
            if (earlier <= Estimate && at > first + 1)
                OfferEarlier(first, at, earlier);
            passed = passed.Append(visit);
        }
    }

    /// <summary>The mirror image of <see cref="ScanFront"/>, with which it shares the moves from end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanBack(int* first, int* last, bool includesWhole)
    {
        var after = graph.Tail[graph.Next[*last]];
        var back = VisitOf(*last);
        var withoutBack = default(Stretch);
        var passed = default(Stretch).Prepend(back);
        var farthest = includesWhole ? first : first + 1;
        for (var at = last - 1; at >= farthest; at--)
        {
            var visit = VisitOf(*at);
            var free = graph.End[graph.Previous[*at]];
            withoutBack = withoutBack.Prepend(visit);
            var later = passed.Append(visit).Between(free, after);
            if (later <= Estimate)
                OfferLater(at, last, later);
            var earlier = withoutBack.Prepend(back).Between(free, after);
            if (earlier <= Estimate && at < last - 1)
                OfferEarlier(at, last, earlier);
            passed = passed.Prepend(visit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Visit VisitOf(int node) => new(graph.End[node - 1], graph.Time[node], graph.Tail[node + 1]);

    /// <summary>The operation at <paramref name="from"/> goes behind the one at <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferLater(int* from, int* to, double estimate)
    {
        if (MayLead(*from + 1, *to))
            return;
        var isTabu = false;
        for (var passed = from + 1; passed <= to && !isTabu; passed++)
            isTabu = tabu.ForbidsOrder(*passed, *from);
        Offer(new(*from, graph.Option[*from], *to), estimate, isTabu && estimate >= _aspiration);
    }

    /// <summary>The operation at <paramref name="from"/> goes before the one at <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferEarlier(int* to, int* from, double estimate)
    {
        if (MayLead(*to, *from - 1))
            return;
        var isTabu = false;
        for (var passed = to; passed < from && !isTabu; passed++)
            isTabu = tabu.ForbidsOrder(*from, *passed);
        Offer(new(*from, graph.Option[*from], graph.Previous[*to]), estimate, isTabu && estimate >= _aspiration);
    }

    /// <summary>False if the ranks, the heads or the tails rule out a path from one node to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayLead(int from, int to) =>
        from == to
        || (
            (uint)graph.Rank[from] < (uint)graph.Rank[to]
            && graph.IsOperation(to)
            && graph.End[from] + graph.Time[to] <= graph.End[to]
            && graph.Tail[to] + graph.Time[from] <= graph.Tail[from]
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanOtherMachines(LongestPath path)
    {
        var shop = graph.Shop;
        _filter?.Update();
        for (var machine = 0; machine < _cursors.Length; machine++)
            _cursors[machine] = graph.SentinelOf(machine);
        foreach (var node in new ReadOnlySpan<int>(path.Nodes, path.Length))
        {
            var operation = graph.OperationAt(node);
            var ready = new Vector<float>((float)graph.End[node - 1]);
            var rest = new Vector<float>((float)graph.Tail[node + 1]);
            var afterLast = shop.FirstOption[operation + 1];
            for (var option = shop.FirstOption[operation]; option < afterLast; option++)
            {
                double time = shop.TimeOf[option];
                var charge = time + WorkWeight * (time - graph.Time[node]);
                var mayFit = _filter?.MayFit(shop.MachineOf[option], ready, rest, Estimate - charge) ?? true;
                if (mayFit && option != graph.Option[node])
                    ScanMachine(node, option, charge);
            }
        }
    }

    /// <summary>
    /// The best place is behind all that ends before the job is ready, and not behind anything whose tail is no longer
    /// than the job's rest. No place between those closes a cycle, unless times are 0.
    /// </summary>
    /// <param name="charge">What the operation itself adds to the estimate.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanMachine(int node, int option, double charge)
    {
        var isTabu = tabu.ForbidsOption(option);
        if (isTabu && _ties + _forbidden > 0)
            return;
        var end = graph.End;
        var tail = graph.Tail;
        var next = graph.Next;
        var ready = end[node - 1];
        var rest = tail[node + 1];
        var machine = graph.Shop.MachineOf[option];
        var sentinel = graph.SentinelOf(machine);
        var after = _cursors[machine];
        while (end[after] > ready)
            after = graph.Previous[after];
        while (next[after] != sentinel && end[next[after]] <= ready)
            after = next[after];
        _cursors[machine] = after;
        while (true)
        {
            var following = tail[next[after]];
            var estimate = MaxNative(ready, end[after]) + charge + MaxNative(rest, following);
            if (estimate <= Estimate)
                Offer(new(node, option, after), estimate, isTabu);
            if (following <= rest)
                return;
            after = next[after];
        }
    }

    /// <summary>The k-th of equal candidates replaces the one held once in k times, so all have one chance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(Relocation move, double estimate, bool isTabu)
    {
        if (isTabu)
        {
            _forbidden++;
            if (_ties == 0 && random.Below(_forbidden) == 0)
                _chosen = move;
            return;
        }
        _ties = estimate < Estimate ? 1 : _ties + 1;
        Estimate = estimate;
        if (_ties == 1 || random.Below(_ties) == 0)
            _chosen = move;
    }
}
