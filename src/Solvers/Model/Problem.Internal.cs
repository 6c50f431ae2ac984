using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Model;

/// <summary>Gives a table, header first, and a sentence that concludes it.</summary>
internal sealed record Calculator(
    string Name,
    string Summary,
    IReadOnlyList<Parameter> Parameters,
    Func<Settings, (List<string[]> Table, string Conclusion)> Run
);

// What the rest of the tool asks of a problem. Its solvers and generators come from the registry that it is in.
public abstract partial class Problem
{
    private Registry? _registry;
    private ProblemParts? _parts;
    private string? _minimised;

    /// <summary>What is minimised, as it reads in a sentence.</summary>
    internal virtual string Objective => _minimised ?? Objectives[0].Description;

    /// <summary>Whether results are schedules that can be checked.</summary>
    internal virtual bool IsChecked => true;

    /// <summary>The problem's own measures.</summary>
    internal virtual IReadOnlyList<Measure> Measures =>
        [.. MeasuredObjectives.Select(each => new Measure(each.Name.Replace('-', '_'), each.Description))];

    /// <summary>What a plug-in's problem reports of every schedule.</summary>
    internal IEnumerable<Objective> MeasuredObjectives =>
        Objectives.Append(Model.Objective.Makespan).DistinctBy(each => each.Name);

    /// <summary>The common objectives that are reported too, since its own measures lack them.</summary>
    internal virtual IReadOnlyList<Objective> FurtherObjectives =>
        field ??=
        [
            .. BuiltInProblem.ShopObjectives.Where(each =>
                IsChecked && Measures.All(own => own.Name != Measure.Of(each).Name)
            ),
        ];

    /// <summary>Its own measures, and then the further objectives.</summary>
    internal IReadOnlyList<Measure> AllMeasures => field ??= [.. Measures, .. FurtherObjectives.Select(Measure.Of)];

    /// <summary>All options that apply to instance files.</summary>
    internal IReadOnlyList<Parameter> Options => Parts.Options;

    internal IReadOnlyList<Generator> Generators => Parts.Generators;

    internal virtual IReadOnlyList<Solver> Solvers => Parts.Solvers;

    /// <summary>The <c>instances</c> and <c>algorithms</c> of a small experiment that needs no other file.</summary>
    internal virtual string? Starter => null;

    /// <summary>Calculations that are of use without an instance. Each becomes a command.</summary>
    internal virtual IReadOnlyList<Calculator> Calculators => [];

    /// <summary>Null if the first of its own rules and neighbourhoods are to be the defaults.</summary>
    internal virtual SearchDefaults? SearchDefaults => null;

    /// <summary>The plug-ins that were loaded with it, all of which a worker needs.</summary>
    internal IReadOnlyList<PluginFile> Plugins => _registry?.Plugins ?? [];

    /// <summary>What a store keeps so that it can be read without the plug-ins. Null if there are none.</summary>
    internal string? Description => Plugins.Count == 0 ? null : StoredProblem.Describe(this);

    internal ProblemParts Parts => LazyInitializer.EnsureInitialized(ref _parts, () => new(this, Registry));

    internal Registry Registry => _registry ?? Registry.BuiltIn;

    internal Solver FindSolver(string name) => Keys.Find("solver", name, Solvers, solver => solver.Name);

    internal Generator FindGenerator(string name) => Keys.Find("generator", name, Generators, each => each.Name);

    /// <summary>Part of a cell's identity. Raise it with any change that can alter this solver's schedules.</summary>
    internal virtual int VersionOf(string solver) => 1;

    /// <summary>Gives a search its start in the form that the setting asks for.</summary>
    internal virtual Solution Represent(Solution start, Settings settings) => start;

    /// <summary>Reads every instance in a file of any format the problem knows.</summary>
    internal virtual IReadOnlyList<NamedInstance> Read(string path, Settings options, Action<string> warn) =>
        ReadWithObjective(TextFile.Read(path, options, warn));

    internal IReadOnlyList<NamedInstance> ReadWithObjective(TextFile file)
    {
        var all = Read(file);
        if (!file.Options.Has(ProblemParts.ObjectiveKey))
            return all;
        return [.. all.Select(each => InputException.At(file.Place, () => Parts.WithObjective(each, file.Options)))];
    }

    internal virtual IReadOnlyList<NamedInstance> Read(TextFile file) => SourceText.Read(this, file, Parse);

    /// <summary>The same problem, described as minimising what the instances of an experiment do.</summary>
    /// <param name="objectives">Each instance's choice, or null for the default.</param>
    internal Problem Minimising(IEnumerable<string?> objectives)
    {
        var descriptions = objectives
            .Select(name => Objectives.FirstOrDefault(each => each.Name == name)?.Description ?? name ?? Objective)
            .Distinct()
            .ToList();
        if (descriptions.TrueForAll(description => description == Objective))
            return this;
        var copy = (Problem)MemberwiseClone();
        copy._minimised = string.Join(" or ", descriptions);
        return copy;
    }

    /// <summary>The same problem with the parts of another registry.</summary>
    internal Problem In(Registry registry)
    {
        var copy = (Problem)MemberwiseClone();
        copy._registry = registry;
        copy._parts = null;
        return copy;
    }
}
