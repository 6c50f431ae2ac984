using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Model;

/// <summary>A plug-in's entry point: a public class with a constructor that takes nothing.</summary>
public interface IPlugin
{
    /// <summary>Adds what the plug-in brings. It is called once in each process.</summary>
    void Register(Registry registry);
}

/// <summary>
/// Everything that an experiment file can name, built in or not. Names are in lower case with hyphens, and none may be
/// taken already, except by something that was built in later than plug-ins were, which then gives way.
/// </summary>
public sealed partial class Registry
{
    /// <summary>Adds a problem. It gets every search, and the common neighbourhoods and rules.</summary>
    public void AddProblem(Problem problem)
    {
        PluginRules.RequireValid(problem);
        Add(_problems, "problem", null, problem.Name, Plugins.Count == 0 ? problem : problem.In(this));
        if (_adding is not null)
            RemoveBuiltInPartsOf(problem.Name);
    }

    /// <summary>Adds a choice to every problem's instance option <c>objective</c>.</summary>
    public void AddObjective(Objective objective) => Add(Objectives, "objective", null, objective.Name, objective);

    /// <summary>
    /// Adds a choice to the searches' parameter <c>neighbourhood</c>. The first that a problem's own plug-in adds is
    /// the default, and that plug-in may replace <c>adjacent</c>, <c>swap</c> and <c>insertion</c> with faster ones.
    /// </summary>
    /// <param name="problem">The problem's name, or null for every problem.</param>
    /// <param name="name">The parameter's value.</param>
    /// <param name="create">Is called once for each search.</param>
    public void AddNeighbourhood(string? problem, string name, Func<Solution, Neighbourhood> create) =>
        Add(Neighbourhoods, "neighbourhood", problem, name, new NeighbourhoodKind(create));

    /// <summary>
    /// Adds a constructive rule, which is a solver and a choice of the searches' parameter <c>start</c>. The first that
    /// a problem's own plug-in adds is the default start.
    /// </summary>
    /// <param name="problem">The problem's name, or null for every problem.</param>
    /// <param name="name">The solver's name.</param>
    /// <param name="summary">A few words, such as <c>longest job first</c>.</param>
    /// <param name="build">Gives the same solution whenever it is given the same instance.</param>
    public void AddRule(string? problem, string name, string summary, Func<Instance, Solution> build) =>
        AddRule(problem, new Rule(name, summary, (instance, _, _) => build(instance)));

    /// <summary>Adds a generator, which writes instances in the problem's file format.</summary>
    /// <param name="problem">The problem's name.</param>
    /// <param name="name">The value of <c>generate</c>.</param>
    /// <param name="write">Is given the options' values and a stream, and returns the text of one instance.</param>
    /// <param name="options">
    /// Its options. It also gets <c>count</c>, <c>seed</c> and the problem's file options.
    /// </param>
    public void AddGenerator(
        string problem,
        string name,
        Func<Settings, RandomStream, string> write,
        IReadOnlyList<Parameter>? options = null
    )
    {
        PluginRules.RequireValid(options ?? [], PluginRules.InstanceKeys);
        Add(Generators, "generator", problem, name, owner => new TextGenerator(owner, name, write, options ?? []));
    }

    /// <summary>Adds a search to every problem.</summary>
    /// <param name="name">The solver's name.</param>
    /// <param name="summary">What it is, as in <c>a late acceptance search</c>.</param>
    /// <param name="begin">Is called once for each run.</param>
    /// <param name="parameters">Its own. It also gets <c>start</c>, <c>neighbourhood</c> and the limits.</param>
    /// <param name="citation">The work that it follows, for a report's methods section.</param>
    public void AddSearch(
        string name,
        string summary,
        Func<SearchContext, ISearch> begin,
        IReadOnlyList<Parameter>? parameters = null,
        string? citation = null
    )
    {
        PluginRules.RequireValid(parameters ?? [], PluginRules.AlgorithmKeys);
        var search = new SearchKind(name, new(summary, citation), parameters ?? [], begin, _adding);
        AddSolver(null, name, parts => new NeighbourhoodSolver(parts, search));
    }
}
