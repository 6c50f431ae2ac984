using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>The classic dispatching rules, each of which is a <see cref="Priority"/> in the shop's queues.</summary>
internal static class PriorityRules
{
    public static IReadOnlyList<Rule> All { get; } =
    [
        Of("mwkr", "most work remaining first", MostWorkRemaining),
        Of("lwkr", "least work remaining first", LeastWorkRemaining),
        Of("mor", "most operations remaining first", MostOperationsRemaining),
        Of("spt", "shortest processing time first", shop => (option, _) => shop.TimeOf[option]),
        Of("lpt", "longest processing time first", shop => (option, _) => -shop.TimeOf[option]),
        Of("fifo", "first in the queue first", _ => (_, ready) => ready),
        Of("wspt", "least processing time per weight first", WeightedShortestTime),
        Of("edd", "earliest due date first", EarliestDueDate) with { WhyUnsupported = NeedsDueDates },
        Of("odd", "earliest operation due date first", OperationDueDate) with { WhyUnsupported = NeedsDueDates },
    ];

    /// <summary>By operation: the shortest times of its job's operations from it on.</summary>
    public static long[] WorkRemaining(JobShopInstance shop)
    {
        var work = new long[shop.Operations];
        for (var operation = shop.Operations - 1; operation >= 0; operation--)
        {
            var isLast = operation + 1 == shop.FirstOperation[shop.JobOf[operation] + 1];
            work[operation] = shop.ShortestTime(operation) + (isLast ? 0 : work[operation + 1]);
        }
        return work;
    }

    public static Priority MostWorkRemaining(JobShopInstance shop)
    {
        var work = WorkRemaining(shop);
        return (option, _) => -work[shop.OperationOf[option]];
    }

    public static Priority LeastWorkRemaining(JobShopInstance shop)
    {
        var work = WorkRemaining(shop);
        return (option, _) => work[shop.OperationOf[option]];
    }

    public static Priority WeightedShortestTime(JobShopInstance shop) =>
        (option, _) => shop.Weights[JobOf(shop, option)] is > 0 and var weight
            ? shop.TimeOf[option] / (double)weight
            : double.PositiveInfinity;

    public static Priority EarliestDueDate(JobShopInstance shop) => (option, _) => shop.DueDates[JobOf(shop, option)];

    /// <summary>An operation is due as long before its job as the operations after it take.</summary>
    public static Priority OperationDueDate(JobShopInstance shop)
    {
        var work = WorkRemaining(shop);
        return (option, _) =>
        {
            var operation = shop.OperationOf[option];
            return shop.DueDates[shop.JobOf[operation]] - (work[operation] - shop.ShortestTime(operation));
        };
    }

    private static Priority MostOperationsRemaining(JobShopInstance shop) =>
        (option, _) => shop.OperationOf[option] - shop.FirstOperation[JobOf(shop, option) + 1];

    private static int JobOf(JobShopInstance shop, int option) => shop.JobOf[shop.OperationOf[option]];

    private static string? NeedsDueDates(Instance instance) =>
        instance is JobShopInstance { HasDueDates: false }
            ? "the rule needs due dates. Give the jobs 'due', or the instances the option 'due-factor'."
            : null;

    private static Rule Of(string name, string summary, Func<JobShopInstance, Priority> priority) =>
        new(name, summary, (instance, _, _) =>
        {
            var shop = (JobShopInstance)instance;
            return new JobShopSolution(shop, Dispatcher.Run(shop, priority(shop)));
        });
}
