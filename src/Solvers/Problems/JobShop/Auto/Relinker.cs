using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>Measures and walks the way from one <see cref="DispatchOrder"/> to another.</summary>
internal sealed class Relinker(JobShopInstance shop, RandomStream random, SearchClock clock)
{
    // By operation, in the order that is the goal.
    private readonly int[] _goalOption = new int[shop.Operations];
    private readonly int[] _goalRank = new int[shop.Operations];

    /// <summary>The operations on different machines, plus the pairs on one machine in different orders.</summary>
    public long Distance(int[] one, int[] other)
    {
        Aim(other);
        var shared = Array.FindAll(one, option => _goalOption[shop.OperationOf[option]] == option);
        return one.Length - shared.Length + ReversedPairs(shared);
    }

    /// <summary>
    /// Goes a share of the way: so many of the operations take the goal's machine, and so many of the pairs its order.
    /// A step swaps two neighbours in the dispatch order that the goal has the other way round. Those are never of one
    /// job, so each order on the way has a schedule, and it keeps all that both ends agree on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Walk(int[] start, int[] goal, double share)
    {
        Aim(goal);
        int[] order = [.. start];
        for (var position = 0; shop.IsFlexible && position < order.Length; position++)
        {
            if (random.NextDouble() < share)
                order[position] = _goalOption[shop.OperationOf[order[position]]];
        }
        var ranks = Array.ConvertAll(order, option => _goalRank[shop.OperationOf[option]]);
        var swaps = (long)(share * ReversedPairs(order));
        while (swaps > 0 && !clock.Poll())
        {
            for (var position = random.Between(1, 2); position < order.Length && swaps > 0; position += 2)
            {
                if (ranks[position - 1] < ranks[position] || (random.Next() & 3) == 0)
                    continue;
                swaps -= shop.MachineOf[order[position - 1]] == shop.MachineOf[order[position]] ? 1 : 0;
                (order[position - 1], order[position]) = (order[position], order[position - 1]);
                (ranks[position - 1], ranks[position]) = (ranks[position], ranks[position - 1]);
            }
        }
        return order;
    }

    private void Aim(int[] goal)
    {
        for (var rank = 0; rank < goal.Length; rank++)
        {
            _goalOption[shop.OperationOf[goal[rank]]] = goal[rank];
            _goalRank[shop.OperationOf[goal[rank]]] = rank;
        }
    }

    /// <summary>The pairs on one machine that the goal ranks the other way round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ReversedPairs(int[] order)
    {
        // An insertion sort of each machine's ranks moves an item once for each such pair.
        var sorted = new List<int>?[shop.Machines];
        long pairs = 0;
        foreach (var option in order)
        {
            var ranks = sorted[shop.MachineOf[option]] ??= [];
            var rank = _goalRank[shop.OperationOf[option]];
            var place = ~ranks.BinarySearch(rank);
            pairs += ranks.Count - place;
            ranks.Insert(place, rank);
        }
        return pairs;
    }
}
