using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;

namespace ExperimentGrid.Tests.JobShop;

/// <summary>What the job shop's kernels compute, done the long way. The kernel benchmark uses it too.</summary>
internal static unsafe class PlainGraph
{
    public static int[] Order(DisjunctiveGraph graph)
    {
        var order = new int[graph.Size];
        graph.Save(order);
        return order;
    }

    public static int[] Sequences(DisjunctiveGraph graph) => MachineSequences.Of(graph.Shop, Order(graph));

    public static int[] SequencesAfter(DisjunctiveGraph graph, Relocation move)
    {
        var items = Sequences(graph).ToList();
        items.Remove(graph.OperationAt(move.Node));

        // The first machine has no marker, and so is found at -1.
        var machine = graph.Shop.MachineOf[move.Option];
        var marker = machine == 0 ? -1 : graph.Size + machine - 1;
        var after = graph.IsOperation(move.After) ? graph.OperationAt(move.After) : marker;
        items.Insert(items.IndexOf(after) + 1, graph.OperationAt(move.Node));
        return [.. items];
    }

    public static Relocation RandomMove(DisjunctiveGraph graph, RandomStream random)
    {
        var option = random.Between(0, graph.Shop.MachineOf.Length - 1);
        var node = graph.NodeOf(graph.Shop.OperationOf[option]);
        var places = Ring(graph, graph.Shop.MachineOf[option]);
        places.Remove(node);
        return new(node, option, random.Pick(places));
    }

    /// <summary>By operation.</summary>
    public static (long End, long Tail)[] Times(DisjunctiveGraph graph) =>
    [
        .. Enumerable.Range(0, graph.Size).Select(graph.NodeOf)
            .Select(node => ((long)graph.End[node], (long)graph.Tail[node])),
    ];

    public static (long End, long Tail)[] TimesInFull(DisjunctiveGraph graph)
    {
        var shop = graph.Shop;
        var times = new (long End, long Tail)[graph.Size];
        var jobTail = new long[shop.Jobs];
        var machineTail = new long[shop.Machines];
        foreach (var each in Enumerable.Reverse(DispatchOrder.Schedule(shop, Order(graph))))
        {
            var tail = each.End - each.Start + Math.Max(jobTail[each.Job], machineTail[each.Machine]);
            jobTail[each.Job] = tail;
            machineTail[each.Machine] = tail;
            times[shop.FirstOperation[each.Job] + each.Index] = (each.End, tail);
        }
        return times;
    }

    /// <summary>Of the moves of N7 that the heads, tails and ranks show to be safe.</summary>
    public static double LowestEstimate(DisjunctiveGraph graph, double workWeight) =>
        new CriticalMoves(graph, BlockMoves.N7).List()
            .Where(move => IsSafe(graph, move))
            .Select(move => Estimate(graph, move, workWeight))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    /// <summary>As Balas and Vazacopoulos give it: new heads and tails for the operations that change places.</summary>
    public static double Estimate(DisjunctiveGraph graph, Relocation move, double workWeight)
    {
        var ring = Ring(graph, graph.Shop.MachineOf[move.Option]);
        var from = ring.IndexOf(move.Node);
        ring.Remove(move.Node);
        var to = ring.IndexOf(move.After) + 1;
        ring.Insert(to, move.Node);
        ring.Add(ring[0]);
        var first = from < 0 ? to : Math.Min(from, to);
        var last = Math.Max(from, to);

        var heads = new double[ring.Count];
        var end = graph.End[ring[first - 1]];
        for (var at = first; at <= last; at++)
        {
            heads[at] = Math.Max(end, graph.End[ring[at] - 1]);
            end = heads[at] + Time(ring[at]);
        }
        double longest = 0;
        var tail = graph.Tail[ring[last + 1]];
        for (var at = last; at >= first; at--)
        {
            tail = Time(ring[at]) + Math.Max(tail, graph.Tail[ring[at] + 1]);
            longest = Math.Max(longest, heads[at] + tail);
        }
        return longest + workWeight * (Time(move.Node) - graph.Time[move.Node]);

        double Time(int node) => node == move.Node ? graph.Shop.TimeOf[move.Option] : graph.Time[node];
    }

    private static bool IsSafe(DisjunctiveGraph graph, Relocation move)
    {
        if (move.Option != graph.Option[move.Node])
            return true;
        var goesLater = graph.Rank[move.After] > graph.Rank[move.Node];
        var (from, to) = goesLater ? (move.Node + 1, move.After) : (graph.Next[move.After], move.Node - 1);
        return !graph.IsOperation(from)
            || !graph.IsOperation(to)
            || graph.Rank[from] > graph.Rank[to]
            || (from != to && graph.End[from] > graph.End[to] - graph.Time[to])
            || (from != to && graph.Tail[to] > graph.Tail[from] - graph.Time[from]);
    }

    /// <summary>A machine's sentinel and then its nodes.</summary>
    private static List<int> Ring(DisjunctiveGraph graph, int machine)
    {
        List<int> ring = [graph.SentinelOf(machine)];
        while (graph.Next[ring[^1]] != ring[0])
            ring.Add(graph.Next[ring[^1]]);
        return ring;
    }
}
