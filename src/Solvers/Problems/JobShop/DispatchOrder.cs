using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>
/// A dispatch order lists one option of every operation, each after those before it in its job. That settles the
/// machines and their sequences, and it always has a schedule. This is the plain code that times it.
/// </summary>
internal static class DispatchOrder
{
    /// <summary>Starts each operation as soon as its job and its machine are free. They stay in this order.</summary>
    public static Operation[] Schedule(JobShopInstance shop, ReadOnlySpan<int> order)
    {
        var schedule = new Operation[order.Length];
        long[] jobFree = [.. shop.Releases];
        var machineFree = new long[shop.Machines];
        for (var position = 0; position < order.Length; position++)
        {
            var option = order[position];
            var operation = shop.OperationOf[option];
            var job = shop.JobOf[operation];
            var machine = shop.MachineOf[option];
            var start = Math.Max(jobFree[job], machineFree[machine]);
            var end = start + shop.TimeOf[option];
            schedule[position] = new(job, machine, start, end) { Index = operation - shop.FirstOperation[job] };
            jobFree[job] = end;
            machineFree[machine] = end;
        }
        return schedule;
    }

    public static long Value(JobShopInstance shop, ReadOnlySpan<int> order) =>
        shop.Objective.Evaluate(shop, Schedule(shop, order));

    /// <summary>The order of the same schedule in which no operation starts earlier than the one before.</summary>
    public static int[] ByStart(JobShopInstance shop, int[] order)
    {
        var schedule = Schedule(shop, order);
        var keys = new (long Start, int Position)[order.Length];
        for (var position = 0; position < order.Length; position++)
            keys[position] = (schedule[position].Start, position);
        Array.Sort(keys);
        return Array.ConvertAll(keys, key => order[key.Position]);
    }
}
