using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>
/// A disjunctive graph, encoded as <see cref="MachineSequences"/>. In a classic shop each machine is a segment. A
/// flexible shop has one segment, so that an operation that passes a marker changes its machine.
/// </summary>
internal sealed class JobShopSolution(JobShopInstance shop, int[] dispatchOrder)
    : Solution(shop, MachineSequences.Of(shop, dispatchOrder), shop.IsFlexible ? null : MachineSegments(shop))
{
    public override Operation[]? Decode(ReadOnlySpan<int> encoding) =>
        MachineSequences.ToDispatchOrder(shop, encoding) is { } order ? DispatchOrder.Schedule(shop, order) : null;

    private static IEnumerable<Segment> MachineSegments(JobShopInstance shop)
    {
        var start = 0;
        var counts = new int[shop.Machines];
        foreach (var machine in shop.MachineOf)
            counts[machine]++;
        foreach (var count in counts)
        {
            if (count > 0)
                yield return new(start, start + count);
            start += count + 1;
        }
    }
}
