using System.Text.Json;
using System.Text.Json.Serialization;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Plugins;

/// <summary>What reports need of a problem and its plug-ins. Stores keep it, so fields may only be added.</summary>
/// <param name="Objectives">Each one's description by its name.</param>
internal sealed record ProblemFacts(
    string Name,
    string Summary,
    string? Citation,
    bool IsBuiltIn,
    string DefaultObjective,
    Dictionary<string, string> Objectives,
    Measure[] Measures,
    SolverFacts[] Solvers,
    string[] Builds
);

internal sealed record SolverFacts(string Name, string Summary, int Version, string[] Parameters, MethodNote? Note);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(ProblemFacts))]
[JsonSerializable(typeof(InstanceFacts))]
internal sealed partial class PluginJson : JsonSerializerContext;

/// <summary>
/// Stands in for the problem of a stored experiment that used plug-ins. It can solve nothing of theirs.
/// </summary>
internal sealed class StoredProblem(ProblemFacts facts, string objective) : Problem
{
    private readonly Problem? _builtIn = facts.IsBuiltIn ? Catalogue.Find(facts.Name) : null;
    private IReadOnlyList<Solver>? _solvers;

    public override string Name => facts.Name;

    public override string Summary => facts.Summary;

    public override string? Citation => facts.Citation;

    public override IReadOnlyList<Objective> Objectives => [];

    internal override string Objective => objective;

    internal override bool IsChecked => _builtIn?.IsChecked ?? true;

    internal override IReadOnlyList<Measure> Measures => facts.Measures;

    internal override IReadOnlyList<Objective> FurtherObjectives => [];

    internal override IReadOnlyList<Solver> Solvers => _solvers ??= Array.ConvertAll(facts.Solvers, StandIn);

    public static string Describe(Problem problem)
    {
        var facts = new ProblemFacts(
            problem.Name,
            problem.Summary,
            problem.Citation,
            IsBuiltIn: problem.Parts.Plugin is null,
            problem.Objective,
            problem.Parts.Objectives.ToDictionary(each => each.Name, each => each.Description),
            [.. problem.AllMeasures],
            [.. problem.Solvers.Select(FactsOf)],
            PluginRules.Builds(problem.Plugins)
        );
        return JsonSerializer.Serialize(facts, PluginJson.Default.ProblemFacts);

        static SolverFacts FactsOf(Solver solver) =>
            new(
                solver.Name,
                solver.Summary,
                solver.Version,
                [.. solver.Parameters.Select(each => each.Name)],
                solver.Note
            );
    }

    public static StoredProblem Read(
        string description,
        IEnumerable<IReadOnlyDictionary<string, string>> instanceOptions
    )
    {
        var facts = JsonSerializer.Deserialize(description, PluginJson.Default.ProblemFacts)
            ?? throw new JsonException();
        var minimised = instanceOptions
            .Select(options => options.GetValueOrDefault(ProblemParts.ObjectiveKey))
            .Select(name => name is null ? facts.DefaultObjective : facts.Objectives.GetValueOrDefault(name, name))
            .Distinct()
            .DefaultIfEmpty(facts.DefaultObjective);
        return new(facts, string.Join(" or ", minimised));
    }

    /// <summary>For a stored instance, which knows only its problem's name.</summary>
    public static StoredProblem Named(string name) =>
        new(new(name, name, null, false, "", [], [], [], []), "objective");

    protected override IEnumerable<Instance> Parse(string text, Settings options) => throw NotLoaded();

    private static InputException NotLoaded() =>
        new("this needs a plug-in, and a results folder's code is never loaded.");

    private Solver StandIn(SolverFacts solver)
    {
        if (solver.Name == CommandSolver.Command)
            return new CommandSolver();

        // A plug-in's solver may have the name of one that is built in, but it describes itself otherwise.
        return _builtIn?.Solvers.FirstOrDefault(own => own.Name == solver.Name && own.Note == solver.Note)
            ?? new StoredSolver(solver);
    }

    private sealed class StoredSolver(SolverFacts facts) : Solver
    {
        public override string Name => facts.Name;

        public override string Summary => facts.Summary;

        public override int Version => facts.Version;

        public override MethodNote? Note => facts.Note;

        public override IReadOnlyList<Parameter> Parameters { get; } =
            Array.ConvertAll(facts.Parameters, name => new Parameter(name, "", "any text", text => text));

        public override bool UsesSeed(Settings resolved) => throw NotLoaded();

        public override IReadOnlyList<Incumbent> Solve(SolveRequest request) => throw NotLoaded();
    }
}
