using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Model;

/// <summary>All that a registry has for one problem.</summary>
internal sealed class ProblemParts
{
    public const string ObjectiveKey = "objective";

    private readonly List<Part<Objective>> _objectives;

    public ProblemParts(Problem problem, Registry registry)
    {
        Problem = problem;
        Plugin = registry.PluginOf(problem);
        _objectives = ObjectivesIn(registry);
        Neighbourhoods = Select(registry.Neighbourhoods, "neighbourhood");
        Rules = Select(registry.Rules, "rule");
        Defaults = problem.SearchDefaults ?? new(FirstOwn(Rules) ?? "random", FirstOwn(Neighbourhoods) ?? "insertion");

        var choices = _objectives.ConvertAll(part => part.Name);
        ObjectiveOptions = choices.Count > 1 ? [Parameter.Choice(ObjectiveKey, "what is minimised", choices)] : [];
        Parameter[] encoding = Plugin is null ? [] : [ReadOptions.Encoding];
        Options = [.. problem.FileOptions, .. encoding, .. ObjectiveOptions];
        Generators = Select(registry.Generators, "generator").ConvertAll(part => Complete(part.Value(problem)));

        var applying = registry.Solvers.FindAll(part => Applies(part.Problem));
        var fromPlugins = applying
            .Where(part => part.Plugin is not null)
            .Select(part => part.Name)
            .Concat(Rules.Where(rule => rule.Plugin is not null).Select(rule => rule.Name))
            .ToHashSet();
        var searches = applying
            .Where(part => !(part.GivesWay && fromPlugins.Contains(part.Name)))
            .Select(part => part.Value(this));
        var rules = Rules
            .Where(rule => !(rule.GivesWay && fromPlugins.Contains(rule.Name)))
            .Select(rule => new RuleSolver(problem, rule));
        Solvers = [.. searches, .. rules, new CommandSolver()];
    }

    public Problem Problem { get; }

    /// <summary>Null for a built-in problem.</summary>
    public PluginFile? Plugin { get; }

    public IEnumerable<Objective> Objectives => _objectives.Select(part => part.Value);

    /// <summary>The option <c>objective</c>, if there is a choice.</summary>
    public IReadOnlyList<Parameter> ObjectiveOptions { get; }

    public List<Part<NeighbourhoodKind>> Neighbourhoods { get; }

    public List<Part<Rule>> Rules { get; }

    public SearchDefaults Defaults { get; }

    public IReadOnlyList<Parameter> Options { get; }

    public IReadOnlyList<Generator> Generators { get; }

    public IReadOnlyList<Solver> Solvers { get; }

    public NamedInstance WithObjective(NamedInstance named, Settings options) =>
        options.Find(ObjectiveKey) is { } name ? named with { Instance = WithObjective(named.Instance, name) } : named;

    public Instance WithObjective(Instance instance, string name)
    {
        var objective = Keys.Find(ObjectiveKey, name, _objectives, part => part.Name);
        if (objective.Name == instance.Objective.Name && (objective.Plugin ?? Plugin) == Plugin)
            return instance;
        if (Plugin is null && objective.Plugin is null)
            return instance.Under(objective.Value);
        var origin = new PluginOrigin(Problem, instance.Origin?.Source, [Plugin, objective.Plugin]);
        return instance.With(origin, objective.Value);
    }

    public void RefuseNamesakes()
    {
        if (Solvers.CountBy(solver => solver.Name).FirstOrDefault(count => count.Value > 1).Key is { } name)
            throw new InputException($"'{Problem.Name}' would have two solvers named '{name}'. Rename the plug-in's.");
    }

    // A plug-in's objective takes the place of a built-in problem's other choices, which came later than plug-ins did.
    private List<Part<Objective>> ObjectivesIn(Registry registry)
    {
        var all = Problem.Objectives.Select(own => new Part<Objective>(Problem.Name, own.Name, own, Plugin)).ToList();
        foreach (var added in registry.Objectives.Where(_ => Problem.IsChecked))
        {
            var namesake = all.Find(own => own.Name == added.Name);
            if (namesake is null)
                all.Add(added);
            else if (Plugin is null && namesake != all[0])
                all[all.IndexOf(namesake)] = added;
            else if (namesake.Value.GetType() != added.Value.GetType())
                throw Conflict("objective", added, namesake);
        }
        return all;
    }

    // The problem's own come first, and only whoever made the problem may replace a common one.
    private List<Part<T>> Select<T>(List<Part<T>> parts, string kind)
    {
        var selected = parts.FindAll(part => part.Problem == Problem.Name && Applies(part.Problem));
        foreach (var common in parts.Where(part => part.Problem is null && Applies(null)))
        {
            var own = selected.Find(part => part.Name == common.Name);
            if (own is null)
                selected.Add(common);
            else if (common.Plugin is not null && own.GivesWay)
                selected[selected.IndexOf(own)] = common;
            else if (common.Plugin is not null)
                throw Conflict(kind, common, own);
            else if (own.Plugin != Plugin && !common.GivesWay)
                throw Conflict(kind, own, common);
        }
        return selected;
    }

    private bool Applies(string? problem) => Problem.IsChecked && (problem is null || problem == Problem.Name);

    private string? FirstOwn<T>(List<Part<T>> parts) =>
        parts.Find(part => part.Problem is not null && part.Plugin == Plugin)?.Name;

    private Generator Complete(Generator generator) =>
        ObjectiveOptions.Count == 0 ? generator : new ObjectiveGenerator(generator, this);

    private static InputException Conflict<T>(string kind, Part<T> added, Part<T> earlier) =>
        PluginFault.In(added.Plugin!, PluginRules.Taken(kind, added.Name, earlier.Plugin).Message);
}
