using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>Times an outside solver's lists of jobs, in which a job's k-th mention is its k-th operation.</summary>
internal static class JobShopAnswers
{
    public static Operation[] Decode(JobShopInstance shop, Answer answer) =>
        DispatchOrder.Schedule(shop, answer.PerMachine ? ByMachine(shop, answer.Lists) : InOne(shop, answer.Sequence));

    private static int[] InOne(JobShopInstance shop, int[] sequence)
    {
        var mentions = new int[shop.Jobs];
        foreach (var job in sequence)
            mentions[job]++;
        if (sequence.Length < shop.Operations && Array.TrueForAll(mentions, count => count == 1))
            return Dispatcher.ByJobOrder(shop, sequence);
        for (var job = 0; job < shop.Jobs; job++)
        {
            if (mentions[job] == shop.RouteLength(job))
                continue;
            throw new InvalidScheduleException(
                $"job {shop.JobIds[job]} is {Listed(mentions[job])}, but it has {shop.RouteLength(job)} operations. "
                    + "List each job once for each of its operations, or every job just once"
            );
        }
        return OnEarliestMachines(shop, sequence);
    }

    private static int[] OnEarliestMachines(JobShopInstance shop, int[] sequence)
    {
        var next = shop.FirstOperation[..^1];
        long[] jobFree = [.. shop.Releases];
        var machineFree = new long[shop.Machines];
        var order = new List<int>(sequence.Length);
        foreach (var job in sequence)
        {
            var options = Enumerable.Range(shop.FirstOption[next[job]], shop.OptionCount(next[job]));
            var best = options.MinBy(option => End(job, option));
            var end = End(job, best);
            jobFree[job] = end;
            machineFree[shop.MachineOf[best]] = end;
            next[job]++;
            order.Add(best);
        }
        return [.. order];

        long End(int job, int option) =>
            Math.Max(jobFree[job], machineFree[shop.MachineOf[option]]) + shop.TimeOf[option];
    }

    private static int[] ByMachine(JobShopInstance shop, int[][] lists)
    {
        if (shop.IsFlexible)
        {
            throw new InvalidScheduleException(
                "in a flexible shop, lists of jobs do not say which operation is on which machine. "
                    + "Answer with \"operations\""
            );
        }
        if (lists.Length != shop.Machines)
            throw new InvalidScheduleException($"there are {lists.Length} lists for {shop.Machines} machines");

        // With one option to an operation, both have the same number.
        var visits = Enumerable.Range(0, shop.Operations).ToLookup(operation => shop.MachineOf[operation]);
        var listed = lists.SelectMany((jobs, machine) => Operations(shop, machine, jobs, visits[machine]));
        return MachineSequences.ToDispatchOrder(shop, MachineSequences.Of(shop, [.. listed]))
            ?? throw new InvalidScheduleException(
                "the machines' lists and the jobs' routes form a cycle, so some operations would wait for each other"
            );
    }

    private static List<int> Operations(JobShopInstance shop, int machine, int[] jobs, IEnumerable<int> visits)
    {
        var visitsOf = visits.ToLookup(operation => shop.JobOf[operation]);
        var mentions = jobs.CountBy(job => job).ToDictionary();
        foreach (var job in visitsOf.Select(group => group.Key).Union(jobs))
        {
            var count = mentions.GetValueOrDefault(job);
            if (count == visitsOf[job].Count())
                continue;
            throw new InvalidScheduleException(
                $"job {shop.JobIds[job]} is {Listed(count)} for machine {machine + 1}, "
                    + $"but it has {visitsOf[job].Count()} of its operations there"
            );
        }
        var waiting = visitsOf.ToDictionary(group => group.Key, group => new Queue<int>(group));
        return [.. jobs.Select(job => waiting[job].Dequeue())];
    }

    private static string Listed(int times) =>
        times switch
        {
            0 => "not listed",
            1 => "listed once",
            _ => $"listed {times} times",
        };
}
