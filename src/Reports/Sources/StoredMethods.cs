using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Reports.Sources;

/// <summary>
/// Asks the solvers which algorithms they ran. That depends on the instance: <c>ig</c> alone has five.
/// </summary>
internal static class StoredMethods
{
    private const int MaxSettings = 200;

    // The instances are read again for this, which must not take long.
    private const long MaxOperations = 3_000_000;
    private const int MaxInstances = 3000;

    public static List<MethodRecord> Of(IStoredResults store, List<(string Name, AlgorithmRow Row)> algorithms)
    {
        var asked = algorithms
            .DistinctBy(each => (each.Name, Settings.Of(each.Row.Parameters).Without(Solver.Rounds).ToString()))
            .Select(each =>
                (
                    each.Name,
                    Solver: store.Problem.FindSolver(each.Row.Solver),
                    Settings: Settings.Of(each.Row.Parameters)
                )
            )
            .Where(each => !each.Solver.RunsCommands)
            .Take(MaxSettings)
            .ToList();
        var methods = new HashSet<MethodRecord>();
        foreach (var instance in asked.Count == 0 ? [] : Instances(store))
        {
            foreach (var (name, solver, settings) in asked)
            {
                if (solver.Method(instance, settings) is { } method)
                    methods.Add(new(name, method.Name, method.Citation));
            }
        }
        return [.. methods];
    }

    /// <summary>A text that settings have in common if they come from one search.</summary>
    public static string SearchOf(Problem problem, AlgorithmRow row)
    {
        var solver = problem.FindSolver(row.Solver);
        return solver.RunsCommands ? row.Hash : $"{row.Solver} {solver.Split(Settings.Of(row.Parameters)).Shared}";
    }

    // The first of each kind, then the second of each, and so on.
    private static IEnumerable<Instance> Instances(IStoredResults store)
    {
        var byTurn = store
            .Matrix.Instances.GroupBy(row =>
                string.Join(
                    ' ',
                    row.Options.Concat(row.Attributes).Where(pair => pair.Key is not ("jobs" or "machines"))
                )
            )
            .SelectMany(kind => kind.Index())
            .OrderBy(each => each.Index);
        var operations = 0L;
        foreach (var (turn, row) in byTurn.Take(MaxInstances))
        {
            if (turn > 0 && operations > MaxOperations)
                yield break;
            var instance = store.Instance(row.Hash);
            operations += (long)instance.Jobs * Math.Max(instance.Jobs / 10, instance.Machines);
            yield return instance;
        }
    }
}
