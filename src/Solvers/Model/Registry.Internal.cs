using System.Diagnostics;
using System.Reflection;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Model;

/// <summary>Something in a registry.</summary>
/// <param name="Problem">Null if every problem has it.</param>
/// <param name="Plugin">Null if it is built in.</param>
internal sealed record Part<T>(string? Problem, string Name, T Value, PluginFile? Plugin)
{
    /// <summary>Whether a plug-in's part of the same name takes its place.</summary>
    public bool GivesWay => Plugin is null && !ReservedNames.Has(Problem, Name);
}

// How a registry is filled and searched. Once made, it never changes.
public sealed partial class Registry
{
    private static readonly Lazy<Registry> OnlyBuiltIn = new(() => new Registry([]));

    private readonly List<Part<Problem>> _problems = [];
    private readonly bool _complete;
    private readonly PluginFile? _adding;

    /// <param name="plugins">Each file with its entry points.</param>
    internal Registry(IReadOnlyList<(PluginFile File, IPlugin[] Entries)> plugins)
    {
        Plugins = [.. plugins.Select(plugin => plugin.File)];
        Unoptimised = [.. plugins.Where(plugin => plugin.Entries.Any(IsUnoptimised)).Select(plugin => plugin.File)];
        Catalogue.AddBuiltIns(this);
        foreach (var (file, entries) in plugins)
        {
            _adding = file;
            foreach (var entry in entries)
                PluginFault.Guard(file, $"{entry.GetType().Name}.Register", () => entry.Register(this));
        }
        _complete = true;
        if (plugins.Count > 0)
            RefuseContradictions();
    }

    internal static Registry BuiltIn => OnlyBuiltIn.Value;

    internal IReadOnlyList<PluginFile> Plugins { get; }

    /// <summary>The plug-ins that were built so that the JIT compiler will not optimise them.</summary>
    internal IReadOnlyList<PluginFile> Unoptimised { get; }

    internal IReadOnlyList<Problem> Problems => _problems.ConvertAll(part => part.Value);

    internal List<Part<Objective>> Objectives { get; } = [];

    internal List<Part<NeighbourhoodKind>> Neighbourhoods { get; } = [];

    internal List<Part<Rule>> Rules { get; } = [];

    internal List<Part<Func<Problem, Generator>>> Generators { get; } = [];

    internal List<Part<Func<ProblemParts, Solver>>> Solvers { get; } = [];

    /// <summary>Runs the plug-ins' code, unless this process has done so before.</summary>
    /// <exception cref="InputException">One cannot be loaded, throws, or contradicts another.</exception>
    internal static Registry Load(IEnumerable<PluginFile> files) => PluginLoader.Load([.. files]);

    internal Problem Find(string name) => Keys.Find("problem", name, _problems, part => part.Name).Value;

    internal PluginFile? PluginOf(Problem problem) => _problems.Find(part => part.Name == problem.Name)?.Plugin;

    internal void AddRule(string? problem, Rule rule) => Add(Rules, "rule", problem, rule.Name, rule);

    internal void AddNeighbourhood(string problem, string name, NeighbourhoodKind kind) =>
        Add(Neighbourhoods, "neighbourhood", problem, name, kind);

    internal void AddGenerator(string problem, Generator generator) =>
        Add(Generators, "generator", problem, generator.Name, _ => generator);

    internal void AddSolver(string? problem, string name, Func<ProblemParts, Solver> create) =>
        Add(Solvers, "solver", problem, name, create);

    /// <summary>Gives a problem fast forms of the common neighbourhoods, and Reeves's.</summary>
    internal void AddKernel(string problem, Func<Solution, MoveSet, SequenceNeighbourhood> create)
    {
        foreach (var moves in Enum.GetValues<MoveSet>())
            AddNeighbourhood(problem, NeighbourhoodKind.NameOf(moves), solution => create(solution, moves));
        AddNeighbourhood(problem, "reeves", new NeighbourhoodKind(InHalves, OnlyForTabu: true));

        SequenceNeighbourhood InHalves(Solution solution)
        {
            var insertion = create(solution, MoveSet.Insertion);
            insertion.InHalves = true;
            return insertion;
        }
    }

    // For a plug-in's problem that takes the place of a built-in one.
    private void RemoveBuiltInPartsOf(string problem)
    {
        Neighbourhoods.RemoveAll(part => part.Problem == problem && part.Plugin is null);
        Rules.RemoveAll(part => part.Problem == problem && part.Plugin is null);
        Generators.RemoveAll(part => part.Problem == problem && part.Plugin is null);
        Solvers.RemoveAll(part => part.Problem == problem && part.Plugin is null);
    }

    private static bool IsUnoptimised(IPlugin entry) =>
        entry.GetType().Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true };

    private void Add<T>(List<Part<T>> parts, string kind, string? problem, string name, T value)
    {
        if (_complete)
            throw new InvalidOperationException("A registry can be added to only while Register runs.");
        PluginRules.RequireName(kind, name);
        if (parts.Find(part => part.Problem == problem && part.Name == name) is { } earlier)
        {
            if (_adding is null || !earlier.GivesWay)
                throw PluginRules.Taken(kind, name, earlier.Plugin);
            parts.Remove(earlier);
        }
        parts.Add(new(problem, name, value, _adding));
    }

    // Afterwards, so that the order in which plug-ins are listed does not matter.
    private void RefuseContradictions()
    {
        var targets = Neighbourhoods.Select(part => (part.Problem, part.Plugin))
            .Concat(Rules.Select(part => (part.Problem, part.Plugin)))
            .Concat(Generators.Select(part => (part.Problem, part.Plugin)));
        foreach (var (problem, plugin) in targets)
        {
            if (problem is not null && plugin is not null)
                PluginFault.Guard(plugin, "Register", () => Find(problem));
        }
        foreach (var problem in Problems)
            problem.Parts.RefuseNamesakes();
    }
}
