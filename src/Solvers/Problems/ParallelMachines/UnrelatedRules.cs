using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>Each puts the jobs in order; in turn they go to the machine on which they end first.</summary>
internal static class UnrelatedRules
{
    public static IReadOnlyList<Rule> All { get; } =
    [
        ByKey("spt", "shortest processing time first", (instance, job) => instance.ShortestTime(job)),
        ByKey("lpt", "longest processing time first", (instance, job) => -instance.ShortestTime(job)),
        Rule.Ordering<UnrelatedInstance>("wspt", "least processing time over weight first", ByWeightedTime),
        ByKey("fcfs", "earliest release first", (instance, job) => instance.Releases[job]),
        ByKey("edd", "earliest due date first", (instance, job) => instance.DueDates[job]) with
        {
            WhyUnsupported = instance =>
                instance is UnrelatedInstance { HasDueDates: true } ? null : "edd needs due dates, and no job has one.",
        },
    ];

    private static Rule ByKey(string name, string summary, Func<UnrelatedInstance, int, long> key) =>
        Rule.Ordering<UnrelatedInstance>(
            name,
            summary,
            instance => Sequences.SortedBy(instance.Jobs, job => key(instance, job))
        );

    private static int[] ByWeightedTime(UnrelatedInstance instance)
    {
        long[] times = [.. Enumerable.Range(0, instance.Jobs).Select(instance.ShortestTime)];
        return Sequences.SortedByRatio(times, instance.Weights);
    }
}
