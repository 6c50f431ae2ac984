using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Experiments.Planning;

/// <summary>
/// The searches that <c>--estimate</c> times: a few of each method, spread from the smallest instance to the largest.
/// It depends on the plan alone, so a second estimate finds them stored.
/// </summary>
internal static class TimingSample
{
    private const double Share = 0.02;
    private const int Fewest = 3;
    private const int Most = 30;

    public static int[] Of(Plan plan)
    {
        int[] bySize = [.. FairOrder.Instances(plan).OrderBy(instance => SizeClass.Of(plan, instance).LogEffort)];
        var searches =
            from method in Enumerable.Range(0, plan.Methods.Length)
            where !IsLimitedByTimeAlone(plan.Methods[method])
            from search in OfMethod(plan, method, bySize)
            orderby SizeClass.Of(plan, search.Instance).LogEffort
            select search.Number;
        return [.. searches.Distinct()];
    }

    // Its budget is the prediction, and may be hours.
    private static bool IsLimitedByTimeAlone(PlannedMethod method)
    {
        if (method.Shared.Has(SearchSolver.Stall) && !method.RunsCommands)
            return false;
        return Checkpoints.AreTimes(method.Shared)
            || (method.Shared.Has(Solver.Time) && method.Checkpoints is [{ Limit: Solver.NoRoundLimit }]);
    }

    private static IEnumerable<Search> OfMethod(Plan plan, int method, int[] bySize)
    {
        var seeds = plan.Methods[method].Seeds.Length;
        var count = (int)Math.Clamp(Math.Ceiling(Share * bySize.Length * seeds), Fewest, Most);
        for (var index = 0; index < count; index++)
        {
            var rank = (int)Math.Round((double)index * (bySize.Length - 1) / (count - 1));
            yield return plan.At(bySize[rank], method, index % seeds);
        }
    }
}
