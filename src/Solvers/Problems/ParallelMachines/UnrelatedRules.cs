using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>Each puts the jobs in order; in turn they go to the machine on which they end first.</summary>
internal static class UnrelatedRules
{
    public static IReadOnlyList<Rule> All { get; } =
    [
        Rule.Ordering<UnrelatedInstance>("spt", "shortest processing time first", Shortest),
        Rule.Ordering<UnrelatedInstance>("lpt", "longest processing time first", Longest),
        Rule.Ordering<UnrelatedInstance>("wspt", "least processing time over weight first", ByWeightedTime),
        Rule.Ordering<UnrelatedInstance>("fcfs", "earliest release first", ByRelease),
        Rule.Ordering<UnrelatedInstance>("edd", "earliest due date first", ByDueDate) with
        {
            WhyUnsupported = instance =>
                instance is UnrelatedInstance { HasDueDates: true } ? null : "edd needs due dates, and no job has one.",
        },
    ];

    /// <summary>
    /// Each machine's jobs in the best of the rules' schedules. Each order is also tried with every job on its quickest
    /// machine, which balances well enough where the jobs are many.
    /// </summary>
    public static int[][] Best(UnrelatedInstance instance)
    {
        Func<UnrelatedInstance, int[]>[] rules = [Shortest, Longest, ByWeightedTime, ByRelease, ByDueDate];
        var machines = Enumerable.Range(0, instance.Machines);
        return rules
            .Select(rule => rule(instance))
            .SelectMany(order => new[] { UnrelatedTiming.Dispatch(instance, order), OnQuickest(order) })
            .MinBy(lists => UnrelatedTiming.Value(instance, UnrelatedTiming.Encode(instance, lists)))!;

        int[][] OnQuickest(int[] order)
        {
            var lists = order.ToLookup(job => machines.MinBy(machine => instance.Time(job, machine)));
            return [.. machines.Select(machine => lists[machine].ToArray())];
        }
    }

    private static int[] Shortest(UnrelatedInstance instance) =>
        Sequences.SortedBy(instance.Jobs, instance.ShortestTime);

    private static int[] Longest(UnrelatedInstance instance) =>
        Sequences.SortedBy(instance.Jobs, job => -instance.ShortestTime(job));

    private static int[] ByRelease(UnrelatedInstance instance) =>
        Sequences.SortedBy(instance.Jobs, job => instance.Releases[job]);

    private static int[] ByDueDate(UnrelatedInstance instance) =>
        Sequences.SortedBy(instance.Jobs, job => instance.DueDates[job]);

    private static int[] ByWeightedTime(UnrelatedInstance instance)
    {
        long[] times = [.. Enumerable.Range(0, instance.Jobs).Select(instance.ShortestTime)];
        return Sequences.SortedByRatio(times, instance.Weights);
    }
}
