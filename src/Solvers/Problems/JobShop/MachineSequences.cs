namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>
/// The encoding of a <see cref="JobShopSolution"/>: each machine's operations in order, with a marker between one
/// machine and the next. Markers are the numbers from the count of operations on.
/// </summary>
internal static class MachineSequences
{
    public static int[] Of(JobShopInstance shop, int[] dispatchOrder)
    {
        var onMachine = dispatchOrder.ToLookup(option => shop.MachineOf[option], option => shop.OperationOf[option]);
        var encoding = new List<int>(shop.Operations + shop.Machines - 1);
        for (var machine = 0; machine < shop.Machines; machine++)
        {
            if (machine > 0)
                encoding.Add(shop.Operations + machine - 1);
            encoding.AddRange(onMachine[machine]);
        }
        return [.. encoding];
    }

    /// <summary>Null if an operation is on a machine that cannot do it, or if the sequences form a cycle.</summary>
    public static int[]? ToDispatchOrder(JobShopInstance shop, ReadOnlySpan<int> encoding)
    {
        var optionOf = new int[shop.Operations];
        var nextOnMachine = new int[shop.Operations];
        var waitsFor = new int[shop.Operations];
        var machine = 0;
        for (var position = 0; position < encoding.Length; position++)
        {
            var operation = encoding[position];
            if (operation >= shop.Operations)
            {
                machine++;
                continue;
            }
            optionOf[operation] = shop.OptionOn(operation, machine);
            if (optionOf[operation] < 0)
                return null;
            var isLast = position + 1 == encoding.Length || encoding[position + 1] >= shop.Operations;
            nextOnMachine[operation] = isLast ? -1 : encoding[position + 1];
            if (!isLast)
                waitsFor[encoding[position + 1]]++;
            if (operation > shop.FirstOperation[shop.JobOf[operation]])
                waitsFor[operation]++;
        }
        var order = SortTopologically(shop, nextOnMachine, waitsFor);
        return order.Count < shop.Operations ? null : [.. order.Select(operation => optionOf[operation])];
    }

    // Kahn's algorithm. It leaves out every operation that is in a cycle or after one.
    private static List<int> SortTopologically(JobShopInstance shop, int[] nextOnMachine, int[] waitsFor)
    {
        var order = new List<int>(shop.Operations);
        for (var job = 0; job < shop.Jobs; job++)
        {
            if (waitsFor[shop.FirstOperation[job]] == 0)
                order.Add(shop.FirstOperation[job]);
        }
        for (var done = 0; done < order.Count; done++)
        {
            var operation = order[done];
            if (nextOnMachine[operation] >= 0)
                Release(nextOnMachine[operation]);
            if (operation + 1 < shop.FirstOperation[shop.JobOf[operation] + 1])
                Release(operation + 1);
        }
        return order;

        void Release(int operation)
        {
            waitsFor[operation]--;
            if (waitsFor[operation] == 0)
                order.Add(operation);
        }
    }
}
