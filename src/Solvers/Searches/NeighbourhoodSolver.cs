using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>A search as a registry has it.</summary>
internal sealed record SearchKind(
    string Name,
    MethodNote Note,
    IReadOnlyList<Parameter> Parameters,
    Func<SearchContext, ISearch> Begin,
    PluginFile? Plugin = null
);

/// <summary>
/// A problem's choices for the parameters that the user leaves out. A study's are those of its paper.
/// </summary>
internal sealed record SearchDefaults(
    string Start,
    string Neighbourhood,
    string Memory = "moves",
    string Tenure = "5..15"
)
{
    public static readonly StopRule UsualLimit = new(Solver.Rounds, "1000");

    public StopRule TabuLimit { get; init; } = UsualLimit;

    /// <summary>Parameters that every search has on this problem, for <see cref="Problem.Represent"/>.</summary>
    public IReadOnlyList<Parameter> Own { get; init; } = [];
}

/// <summary>Joins a search to a problem: a setting names a rule to start from and a neighbourhood to move in.</summary>
internal class NeighbourhoodSolver(ProblemParts parts, SearchKind search, StopRule? defaultLimit = null)
    : SearchSolver(parts.Problem, defaultLimit ?? SearchDefaults.UsualLimit)
{
    public const string StartKey = "start";
    public const string NeighbourhoodKey = "neighbourhood";

    public override string Name => search.Name;

    public override MethodNote Note => search.Note;

    public override IReadOnlyList<Parameter> Parameters => field ??= ListParameters();

    protected override string Description => search.Note.Name;

    public override Settings Resolve(Settings given)
    {
        var resolved = base.Resolve(given);
        return PluginRules.WithBuilds(
            resolved,
            search.Plugin,
            StartOf(resolved).Plugin,
            NeighbourhoodOf(resolved).Plugin
        );
    }

    public override string? WhyUnsupported(Instance instance, Settings resolved) =>
        StartOf(resolved).Value.WhyUnsupported(instance) ?? NeighbourhoodOf(resolved).Value.WhyUnsupported(instance);

    public override MethodNote Method(Instance instance, Settings resolved) =>
        NeighbourhoodCitation(resolved) is { } own ? Note with { Citation = Papers.All(Note.Citation, own) } : Note;

    public override bool UsesSeed(Settings resolved) => true;

    public sealed override IterativeSearch Begin(SolveRequest request, RunContext context) =>
        Begin(CreateNeighbourhood(request, context.Clock), request.Settings, context);

    /// <summary>
    /// Searches a neighbourhood of the caller's choosing, which is how kernels are held to plain scans.
    /// </summary>
    public NeighbourhoodRun Begin(Neighbourhood neighbourhood, Settings settings, RunContext context) =>
        new(neighbourhood, settings, context, search.Begin);

    /// <summary>The setting's neighbourhood around its start.</summary>
    public Neighbourhood CreateNeighbourhood(SolveRequest request, SearchClock clock)
    {
        var start = StartOf(request.Settings).Value.Build(request.Instance, request.Seed, clock);
        return NeighbourhoodOf(request.Settings).Value.Create(parts.Problem.Represent(start, request.Settings));
    }

    protected virtual bool Takes(NeighbourhoodKind neighbourhood) => !neighbourhood.OnlyForTabu;

    protected Part<Rule> StartOf(Settings resolved) =>
        Keys.Find(StartKey, resolved[StartKey], parts.Rules, part => part.Name);

    // A stored setting may name a plug-in's neighbourhood, which is not loaded for a report.
    protected string? NeighbourhoodCitation(Settings resolved) =>
        parts.Neighbourhoods.Find(part => part.Name == resolved.Find(NeighbourhoodKey))?.Value.Citation;

    private Part<NeighbourhoodKind> NeighbourhoodOf(Settings resolved) =>
        Keys.Find(NeighbourhoodKey, resolved[NeighbourhoodKey], parts.Neighbourhoods, part => part.Name);

    private Parameter[] ListParameters()
    {
        string[] starts = [.. parts.Rules.Select(part => part.Name)];
        string[] neighbourhoods = [.. parts.Neighbourhoods.Where(part => Takes(part.Value)).Select(part => part.Name)];
        return
        [
            .. parts.Defaults.Own,
            Parameter.Choice(StartKey, "the first solution", starts, parts.Defaults.Start),
            Parameter.Choice(NeighbourhoodKey, "the moves", neighbourhoods, parts.Defaults.Neighbourhood),
            .. search.Parameters,
            .. Limits,
        ];
    }
}
