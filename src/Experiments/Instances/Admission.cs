using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>Refuses an instance that some setting could not solve, before any cell runs.</summary>
internal sealed class Admission(Algorithm[] algorithms, Limits limits)
{
    private readonly List<(Algorithm Algorithm, TimeBudget? Budget)> _searches =
    [
        .. algorithms
            .DistinctBy(each => (each.Solver, each.Settings.Without(Solver.Rounds).ToString()))
            .Select(each => (each, BudgetOf(each))),
    ];

    public void Check(NamedInstance named)
    {
        foreach (var (algorithm, budget) in _searches)
        {
            var reason = algorithm.Solver.WhyUnsupported(named.Instance, algorithm.Settings)
                ?? WhyTooLong(budget, named.Instance);
            if (reason is null)
                continue;
            throw new InputException(algorithm.Place, $"'{algorithm.Row.Label}' cannot solve '{named.Name}': {reason}");
        }
    }

    private static TimeBudget? BudgetOf(Algorithm algorithm) =>
        algorithm.Settings.Find(Solver.Time) is { } time ? TimeBudget.Parse(time) : null;

    private string? WhyTooLong(TimeBudget? budget, Instance instance) =>
        limits.Timeout is { } timeout && budget?.Seconds(instance.Jobs, instance.Machines) >= timeout.TotalSeconds
            ? $"its time of {budget} is not shorter than the timeout of {Duration.Format(timeout)}."
            : null;
}
