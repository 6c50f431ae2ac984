using System.Text;
using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Solvers.Problems.CommonDueDate;
using ExperimentGrid.Solvers.Problems.Custom;
using ExperimentGrid.Solvers.Problems.FlowCell;
using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Solvers.Problems.JobShop;
using ExperimentGrid.Solvers.Problems.ParallelMachines;
using ExperimentGrid.Solvers.Problems.ParallelTardiness;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Searches.Tabu;

namespace ExperimentGrid.Solvers;

/// <summary>What is built in. This is the only place outside its own folder where a problem is named.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<Problem> Problems => Registry.BuiltIn.Problems;

    public static Problem Find(string name) => Registry.BuiltIn.Find(name);

    /// <summary>The problem of a stored experiment. It loads no code.</summary>
    /// <param name="description">What <see cref="Problem.Description"/> gave.</param>
    /// <param name="attributes">The attributes of each instance, which say what was minimised.</param>
    public static Problem Stored(
        string name,
        string? description,
        IEnumerable<IReadOnlyDictionary<string, string>> attributes
    ) =>
        description is null
            ? Find(name).Minimising(attributes.Select(each => each.GetValueOrDefault(ProblemParts.ObjectiveKey)))
            : StoredProblem.Read(description, attributes);

    /// <summary>
    /// Reads back what <see cref="Instance.ToJson()"/> wrote. It loads no code: an instance whose plug-ins this process
    /// has not loaded comes back as a <see cref="StoredInstance"/>.
    /// </summary>
    public static Instance FromJson(byte[] json) => FromJson(json, registry: null);

    /// <param name="registry">Has the instance's plug-ins. If null, they are looked for among those loaded.</param>
    public static Instance FromJson(byte[] json, Registry? registry)
    {
        // The problem's name comes first, and then any facts about plug-ins.
        var reader = new Utf8JsonReader(json);
        var name = reader.Read() && reader.Read() && reader.Read() ? reader.GetString() ?? "" : "";
        var hasSecondKey = reader.Read() && reader.TokenType == JsonTokenType.PropertyName;
        if (hasSecondKey && reader.ValueTextEquals(InstanceFacts.Key))
            return StoredInstance.Read(name, json, registry);
        if (name == CustomProblem.Definition.Name)
            return CustomInstance.FromStored(json);
        return Find(name).Read(new TextFile("instance.json", Encoding.UTF8.GetString(json)))[0].Instance;
    }

    public static void AddBuiltIns(Registry registry)
    {
        registry.AddSolver(null, "tabu", parts => new TabuSolver(parts));
        SimulatedAnnealing.AddTo(registry);
        IteratedLocalSearch.AddTo(registry);
        registry.AddRule(null, Rule.Given);
        registry.AddRule(null, Rule.Random);
        foreach (var moves in Enum.GetValues<MoveSet>())
        {
            registry.AddNeighbourhood(
                null,
                NeighbourhoodKind.NameOf(moves),
                each => new SequenceNeighbourhood(each, moves)
            );
        }

        BuiltInProblem[] problems =
        [
            ParallelTardinessProblem.Definition,
            FlowCellProblem.Definition,
            FlowShopProblem.Definition,
            JobShopProblem.Definition,
            CommonDueDateProblem.Definition,
            ParallelMachinesProblem.Definition,
            CustomProblem.Definition,
        ];
        foreach (var problem in problems)
        {
            registry.AddProblem(problem);
            problem.AddParts(registry);
        }
    }
}
