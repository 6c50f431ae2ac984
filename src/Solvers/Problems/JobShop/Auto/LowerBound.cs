using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>A value below which no schedule lies. A search that reaches it has an optimum, and stops.</summary>
internal static class LowerBound
{
    // Each set of machines costs a pass over the operations.
    private const int MostMachineSets = 40;

    public static long Of(JobShopInstance shop)
    {
        var remaining = PriorityRules.WorkRemaining(shop);
        var jobs = Enumerable.Range(0, shop.Jobs);
        if (shop.Goal != Goal.Makespan)
            return jobs.Sum(job => shop.Cost(job, EndAlone(job)));

        var tasks = new Work[shop.Operations];
        for (var operation = 0; operation < tasks.Length; operation++)
        {
            var time = shop.ShortestTime(operation);
            var head = EndAlone(shop.JobOf[operation]) - remaining[operation];
            var machines = shop.MachineOf[shop.FirstOption[operation]..shop.FirstOption[operation + 1]];
            tasks[operation] = new(head, time, remaining[operation] - time, machines);
        }
        var oneMachine = tasks.Where(task => task.Machines.Length == 1).GroupBy(task => task.Machines[0]);
        var shared = MachineSets(shop, tasks).Select(set => Shared(tasks, set));
        return jobs.Select(EndAlone).Concat(oneMachine.Select(Preemptive)).Concat(shared).Max();

        long EndAlone(int job) => shop.Releases[job] + remaining[shop.FirstOperation[job]];
    }

    /// <summary>
    /// Jackson's preemptive schedule of one machine, which always works on the task with the longest tail (Carlier,
    /// Eur. J. Oper. Res. 11, 1982).
    /// </summary>
    private static long Preemptive(IEnumerable<Work> tasks)
    {
        var arriving = new Queue<Work>(tasks.OrderBy(task => task.Head));
        var waiting = new PriorityQueue<Work, long>();
        long now = 0;
        long bound = 0;
        while (arriving.Count + waiting.Count > 0)
        {
            if (waiting.Count == 0)
                now = Math.Max(now, arriving.Peek().Head);
            while (arriving.Count > 0 && arriving.Peek().Head <= now)
            {
                var arrived = arriving.Dequeue();
                waiting.Enqueue(arrived, -arrived.Tail);
            }
            var task = waiting.Dequeue();
            var done = arriving.Count == 0 ? task.Time : Math.Min(task.Time, arriving.Peek().Head - now);
            now += done;
            if (done < task.Time)
                waiting.Enqueue(task with { Time = task.Time - done }, -task.Tail);
            else
                bound = Math.Max(bound, now + task.Tail);
        }
        return bound;
    }

    private static IEnumerable<HashSet<int>> MachineSets(JobShopInstance shop, Work[] tasks)
    {
        if (!shop.IsFlexible)
            return [];
        var choices = tasks.Where(task => task.Machines.Length > 1).Select(task => task.Machines.ToHashSet());
        return choices.Prepend([.. shop.MachineOf]).Distinct(HashSet<int>.CreateSetComparer()).Take(MostMachineSets);
    }

    /// <summary>
    /// The tasks that must run within a set of machines. If they use k of these, each has a first task with a head and
    /// a last with a tail. So k makespans cover all the work, the k shortest heads and the k shortest tails.
    /// </summary>
    private static long Shared(Work[] tasks, HashSet<int> machines)
    {
        var within = Array.FindAll(tasks, task => task.Machines.All(machines.Contains));
        var heads = within.Select(task => task.Head).Order().Take(machines.Count);
        var tails = within.Select(task => task.Tail).Order().Take(machines.Count);
        Int128 covered = within.Sum(task => task.Time);
        var bound = long.MaxValue;
        var used = 0;
        foreach (var (head, tail) in heads.Zip(tails))
        {
            used++;
            covered += head + tail;
            bound = Math.Min(bound, (long)((covered + used - 1) / used));
        }
        return bound;
    }

    /// <summary>An operation at its shortest, with the least time that its job needs before and after it.</summary>
    private readonly record struct Work(long Head, long Time, long Tail, int[] Machines);
}
