using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments.Planning;

/// <summary>An instance's content, and how many rows of the matrix have it.</summary>
/// <param name="Name">That of the first of those rows, and likewise the group.</param>
internal sealed record PlannedInstance(InstanceHandle Instance, string Name, string Group, int Rows);

/// <summary>A distinct setting, and how many rows of the matrix have it for each instance and solved seed.</summary>
/// <param name="Limit">Rounds or a time; see <see cref="Checkpoints"/>.</param>
internal sealed record Checkpoint(long Limit, AlgorithmRow Setting, int Rows);

/// <summary>Settings that differ only in their rounds or their time, and so come from one search.</summary>
/// <param name="Hash">Of all that the settings share. It does not depend on the rest of the experiment.</param>
/// <param name="Seeds">Only <see cref="Plan.AnySeed"/> if the method ignores the seed.</param>
/// <param name="FirstSearch">Its offset among one instance's searches.</param>
/// <param name="FirstCell">Its offset among one instance's cells.</param>
internal sealed record PlannedMethod(
    string Hash,
    Solver Solver,
    Settings Shared,
    SolverFile[] Files,
    Checkpoint[] Checkpoints,
    int[] Seeds,
    int FirstSearch,
    int FirstCell
)
{
    public bool RunsCommands => Solver.RunsCommands;

    public int Cores { get; } = CommandSolver.Cores(Shared);

    public long[] Limits { get; } = Array.ConvertAll(Checkpoints, checkpoint => checkpoint.Limit);

    public string Label => Checkpoints[^1].Setting.Label;
}

/// <summary>A search's coordinates. Its cells are numbered from FirstCell, one for each checkpoint.</summary>
internal readonly record struct Search(int Number, int Instance, int Method, int Seed, int FirstCell);

/// <summary>Numbers an experiment's distinct searches and cells by arithmetic, so that none takes memory.</summary>
internal sealed class Plan
{
    /// <summary>The seed under which a result that no seed affects is stored.</summary>
    public const int AnySeed = -1;

    private readonly int[] _firstSearches;
    private readonly int _cellsAnInstance;

    public Plan(Experiment experiment)
    {
        Experiment = experiment;
        Instances = DistinctInstances(experiment);
        var methods = new List<PlannedMethod>();
        foreach (var settings in experiment.Algorithms.GroupBy(SharedHash))
        {
            var method = MethodOf(settings, SearchesAnInstance, _cellsAnInstance);
            methods.Add(method);
            SearchesAnInstance += method.Seeds.Length;
            _cellsAnInstance += method.Seeds.Length * method.Checkpoints.Length;
        }
        Methods = [.. methods];
        _firstSearches = Array.ConvertAll(Methods, method => method.FirstSearch);
    }

    public Experiment Experiment { get; }

    public PlannedInstance[] Instances { get; }

    public PlannedMethod[] Methods { get; }

    /// <summary>The searches of instance i are numbered from i times this.</summary>
    public int SearchesAnInstance { get; }

    public int Searches => Instances.Length * SearchesAnInstance;

    public int Cells => Instances.Length * _cellsAnInstance;

    public Search this[int number]
    {
        get
        {
            var (instance, within) = Math.DivRem(number, SearchesAnInstance);
            var found = Array.BinarySearch(_firstSearches, within);
            var method = found >= 0 ? found : ~found - 1;
            return At(instance, method, within - _firstSearches[method]);
        }
    }

    /// <summary>Null if the seed is not part of this plan.</summary>
    public Search? Find(int instance, int method, int seed)
    {
        // Seeds are nearly always consecutive, which saves looking for one.
        var seeds = Methods[method].Seeds;
        var guess = (long)seed - seeds[0];
        var isThere = guess >= 0 && guess < seeds.Length && seeds[guess] == seed;
        var index = isThere ? (int)guess : Array.BinarySearch(seeds, seed);
        return index >= 0 ? At(instance, method, index) : null;
    }

    public Search At(int instance, int methodIndex, int seedIndex)
    {
        var method = Methods[methodIndex];
        return new(
            instance * SearchesAnInstance + method.FirstSearch + seedIndex,
            instance,
            methodIndex,
            method.Seeds[seedIndex],
            instance * _cellsAnInstance + method.FirstCell + seedIndex * method.Checkpoints.Length
        );
    }

    private static string SharedHash(Algorithm algorithm) =>
        AlgorithmSource.Hash(algorithm.Solver, algorithm.Solver.Split(algorithm.Settings).Shared, algorithm.Files);

    private static PlannedInstance[] DistinctInstances(Experiment experiment) =>
        [
            .. from each in experiment.InstanceHandles.Zip(experiment.Matrix.Instances)
            group each by each.First.Hash into same
            let first = same.First()
            select new PlannedInstance(first.First, first.Second.Name, first.Second.Group, same.Count()),
        ];

    private PlannedMethod MethodOf(IGrouping<string, Algorithm> settings, int firstSearch, int firstCell)
    {
        var first = settings.First();
        var solver = first.Solver;
        var allSeeds = Experiment.Matrix.Seeds;
        var repeats = first.Row.UsesSeed ? 1 : allSeeds.Length;
        Checkpoint[] checkpoints =
        [
            .. settings
                .GroupBy(each => solver.Split(each.Settings).Checkpoint)
                .OrderBy(equal => equal.Key)
                .Select(equal => new Checkpoint(equal.Key, equal.First().Row, equal.Count() * repeats)),
        ];
        int[] seeds = first.Row.UsesSeed ? allSeeds : [AnySeed];
        var shared = solver.Split(first.Settings).Shared;
        return new(settings.Key, solver, shared, first.Files, checkpoints, seeds, firstSearch, firstCell);
    }
}
