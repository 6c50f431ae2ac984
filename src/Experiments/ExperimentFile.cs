using ExperimentGrid.Experiments.Plugins;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;

namespace ExperimentGrid.Experiments;

/// <summary>Reads an experiment file, and refuses whatever could not run before anything does.</summary>
internal static class ExperimentFile
{
    public const long MaxCells = 100_000_000;
    public const int MaxSeeds = 10_000_000;
    public const int MaxAlgorithms = 100_000;

    public static readonly string[] TopKeys =
    [
        "name", "problem", "instances", "algorithms", "seeds", "best-known", "compare", "limits", "checker",
        RaceRules.Key, PluginSection.Key, "$schema",
    ];

    /// <param name="progress">Is told every few seconds how far the reading of the instances has come.</param>
    /// <param name="room">How many bytes of instances may stay in memory; see <see cref="InstanceShelf"/>.</param>
    /// <param name="batches">How many <see cref="Batches"/> of a race's generated instances to make.</param>
    public static Experiment Read(
        string path,
        SlowProgress? progress = null,
        long room = InstanceShelf.UsualRoom,
        int batches = Batches.All
    )
    {
        var warnings = new List<string>();
        var file = TextFile.Read(path, Settings.Empty, warnings.Add);
        if (file.Workbook is not null)
            throw new InputException(file.Place, "expected an experiment file, which is YAML text.");
        var folder = Path.GetDirectoryName(path) ?? "";
        var root = YamlTree.Read(file).WithKeys(TopKeys);
        var registry = PluginSection.Read(root.Optional(PluginSection.Key), folder, warnings.Add);
        var problem = root.Required("problem").Parse(registry.Find);
        var limits = Limits.Read(root.Optional("limits"));
        var seeds = SeedList.Read(root.Optional("seeds"));

        var shipping = new SolverFiles(folder) { Checker = root.Optional("checker") };
        var solvers = root.Required("algorithms")
            .OneOrMore.ConvertAll(entry => new AlgorithmSource(problem, entry, shipping));
        var algorithms = Algorithms(solvers, root);
        warnings.AddRange(shipping.Warnings);
        var compare = new CompareSection(root.Optional("compare"), problem, algorithms);
        var race = RaceRules.Read(root.Optional(RaceRules.Key), compare.Measure, compare.Margin);

        var sources = root.Required("instances")
            .OneOrMore.ConvertAll(entry => new InstanceSource(problem, entry, folder, warnings.Add));
        var admission = new Admission(algorithms, limits);
        warnings.AddRange(SettingWarnings(algorithms));

        // A table of best known values is matched with the instances by their names, and so needs them all.
        var canWait = race is not null && compare.ShownCount > 1 && root.Optional("best-known") is null;
        var mostRows = canWait ? sources.Aggregate((long?)0, (sum, source) => sum + source.StatedRows) : null;
        return WithInstances(batches);

        Experiment WithInstances(int made)
        {
            var shelf = new InstanceShelf(problem, room);
            var batching = mostRows is { } total ? new Batches(total, made) : null;
            var steps = progress ?? new SlowProgress(null);
            var loaded = sources.SelectMany(source => source.Load(shelf, admission.Check, steps, batching));
            var instances = Namesakes.TellApart([.. loaded]);
            RefuseTooManyCells(root, mostRows ?? instances.Count, algorithms.Length, seeds.Length);

            var rows = InstanceRows.From(instances);
            foreach (var entry in root.Optional("best-known")?.OneOrMore ?? [])
            {
                foreach (var table in BestKnown.Read(entry, folder, problem, warnings.Add, compare.Maximise))
                    table.Apply(instances, rows, warnings);
            }
            BuiltInBestKnown.Apply(instances, rows);

            var name = root.Optional("name")?.Text ?? file.Stem;
            var matrix = compare.MatrixOf(name, problem.Name, rows, [.. algorithms.Select(each => each.Row)], seeds);
            var outline = Outline(sources, instances, solvers);
            var canGrow = rows.Length < mostRows;
            if (race is not null)
                matrix = Raced(matrix, race with { MostRows = canGrow ? (int?)mostRows : null }, root, warnings.Add);
            if (canGrow)
                outline.Add($"race: the first {rows.Length} of {mostRows} instances; the rest are made if needed");
            InstanceHandle[] handles = [.. instances.Select(each => each.Instance)];
            return new(file, problem, matrix, handles, algorithms, limits, outline, [.. warnings.Distinct()])
            {
                Files = shipping.Contents,
                Grow = canGrow ? () => WithInstances(made + 1) : null,
            };
        }
    }

    private static Matrix Raced(Matrix matrix, RaceRules race, Node root, Action<string> warn)
    {
        var place = root.Required(RaceRules.Key).Place;
        var settings = RaceField.Entrants(matrix).Length;
        var instances = matrix.Instances.DistinctBy(row => row.Unit ?? row.Name).Count();
        var most = Math.Max(instances, race.MostRows ?? 0);
        if (InputException.At(place, () => RaceRules.Warning(settings, most)) is { } warning)
            warn($"{place}: {warning}");
        return settings > 1 ? matrix with { Race = race } : matrix;
    }

    private static Algorithm[] Algorithms(List<AlgorithmSource> solvers, Node root)
    {
        var byLabel = new OrderedDictionary<string, Algorithm>();
        foreach (var algorithm in solvers.SelectMany(solver => solver.Expand(solvers)))
        {
            var label = algorithm.Row.Label;
            if (!byLabel.TryAdd(label, algorithm))
            {
                throw new InputException(
                    algorithm.Place,
                    $"'{label}' is already listed at line {byLabel[label].Place.Line}. Remove one, or give it a 'name'."
                );
            }
            if (byLabel.Count > MaxAlgorithms)
                throw root.Required("algorithms").Error($"these are more than the limit of {MaxAlgorithms} settings.");
        }
        return [.. byLabel.Values];
    }

    private static IEnumerable<string> SettingWarnings(Algorithm[] algorithms) =>
        from algorithm in algorithms
        let warning = algorithm.Solver.Warning(algorithm.Settings)
        where warning is not null
        select $"{algorithm.Place}: {warning}";

    private static void RefuseTooManyCells(Node root, long instances, int algorithms, int seeds)
    {
        if ((double)instances * algorithms * seeds <= MaxCells)
            return;
        throw root.Error(
            $"{instances} instances x {algorithms} algorithms x {seeds} seeds pass the limit of {MaxCells} cells."
        );
    }

    private static List<string> Outline(
        List<InstanceSource> sources,
        List<LoadedInstance> instances,
        List<AlgorithmSource> solvers
    )
    {
        var lines = new List<string>();
        var counts = instances.CountBy(each => each.Source).ToDictionary();
        foreach (var source in sources)
            Add(source.Title, counts[source], "instance", source.Axes);
        foreach (var solver in solvers)
            Add(solver.Name, solver.Axes.Combinations().Count, "setting", solver.Axes);
        return lines;

        void Add(string title, int count, string noun, Axes axes)
        {
            lines.Add($"{title}: {count} {noun}{(count == 1 ? "" : "s")}");
            lines.AddRange(axes.Describe().Select(line => "  " + line));
        }
    }
}
