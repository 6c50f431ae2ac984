using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// The classic constructive rules. Each judges its candidates by the instance's objective, under its links, setups and
/// releases.
/// </summary>
internal static class ShopRules
{
    private const string NehSummary =
        "longest job first, each inserted at its best place; for flow time the shortest is first, "
        + "and for tardiness the earliest due";

    public static IReadOnlyList<Rule> All { get; } =
    [
        Rule.Ordering<ShopInstance>("neh", NehSummary, Neh) with
        {
            Citation = Papers.NawazEnscoreHam,
        },
        Rule.Ordering<ShopInstance>("cds", "the best of m-1 two-machine relaxations", Cds) with
        {
            Citation = Papers.CampbellDudekSmith,
        },
        Rule.Ordering<ShopInstance>("johnson", "optimal for two machines with a buffer", shop => Johnson(shop, 1)) with
        {
            Citation = Papers.Johnson,
            WhyUnsupported = WhyNotJohnson,
        },
        Rule.Ordering<ShopInstance>("spt", "shortest total processing time first", ShortestFirst),
        Rule.Ordering<ShopInstance>("edd", "earliest due date first", EarliestDueFirst) with
        {
            WhyUnsupported = shop => shop is DatedInstance { HasDueDates: true } ? null : "edd needs due dates.",
        },
    ];

    public static int[] Neh(ShopInstance instance, SearchClock clock) =>
        PlacerFor(instance).Construct(Priorities(instance), clock);

    public static Placer PlacerFor(ShopInstance instance) =>
        instance.IsClassic ? new ShopPlacer(instance) : new GeneralPlacer(instance);

    /// <summary>The order in which NEH takes up the jobs.</summary>
    public static int[] Priorities(ShopInstance instance) =>
        instance.Goal switch
        {
            Goal.FlowTime => ShortestFirst(instance),
            Goal.Tardiness or Goal.WeightedTardiness => EarliestDueFirst(instance),
            _ => Sequences.SortedBy(instance.Jobs, job => -instance.TotalTime(job)),
        };

    private static int[] ShortestFirst(ShopInstance instance) => Sequences.SortedBy(instance.Jobs, instance.TotalTime);

    private static int[] EarliestDueFirst(ShopInstance instance) =>
        Sequences.SortedBy(instance.Jobs, job => instance.DueDates[job]);

    private static int[] Cds(ShopInstance instance, SearchClock clock) =>
        Enumerable
            .Range(1, Math.Max(1, instance.Machines - 1))
            .TakeWhile(width => width == 1 || !clock.Look())
            .Select(width => Johnson(instance, width))
            .MinBy(sequence => ShopTiming.Value(instance, sequence))!;

    // On the sums of the first and of the last so many machines.
    private static int[] Johnson(ShopInstance instance, int width) =>
        Sequences.SortedBy(instance.Jobs, job =>
        {
            var first = instance.Times(job)[..width].ToArray().Sum();
            var second = instance.Times(job)[^width..].ToArray().Sum();
            return first < second ? (0, first) : (1, -second);
        });

    private static string? WhyNotJohnson(Instance instance)
    {
        if (instance is ShopInstance { MinimisesSum: true })
            return $"Johnson's rule is for the makespan, not the {instance.Objective.Description}. Use neh.";
        return instance.Machines == 2 ? null : $"Johnson's rule needs 2 machines, not {instance.Machines}. Use cds.";
    }
}
