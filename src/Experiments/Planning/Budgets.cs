using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments.Planning;

/// <summary>What the <c>time</c> of the pending searches adds up to.</summary>
/// <param name="Seconds">Of processor time, if every search with a budget uses all of it.</param>
/// <param name="Longest">The largest budget.</param>
/// <param name="Timed">Pending searches with a budget.</param>
/// <param name="Untimed">Pending searches without one.</param>
internal sealed record Budgets(double Seconds, double Longest, int Timed, int Untimed)
{
    public static Budgets Of(Cells cells)
    {
        var plan = cells.Plan;
        var budgets = Array.ConvertAll(plan.Methods, OfCheckpoints);
        var seconds = 0.0;
        var longest = 0.0;
        var timed = 0;
        var untimed = 0;
        for (var number = 0; number < plan.Searches; number++)
        {
            var search = plan[number];
            if (cells.Pending(search) is not [.., var last])
                continue;
            if (budgets[search.Method][last] is not { } budget)
            {
                untimed++;
                continue;
            }
            var instance = plan.Instances[search.Instance].Instance;
            var allowed = budget.Seconds(instance.Jobs, instance.Machines);
            seconds += allowed * plan.Methods[search.Method].Cores;
            longest = Math.Max(longest, allowed);
            timed++;
        }
        return new(seconds, longest, timed, untimed);
    }

    /// <summary>The time that a method has up to each of its checkpoints.</summary>
    public static TimeBudget?[] OfCheckpoints(PlannedMethod method) =>
        Array.ConvertAll(method.Checkpoints, checkpoint => Checkpoints.Budget(method.Shared, checkpoint.Limit));
}
