using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Store.Copying;

namespace ExperimentGrid.Store.Checking;

/// <summary>A reason not to trust a store.</summary>
/// <param name="Row">The wrong result; null for damage, which takes a repair.</param>
internal sealed record Finding(string Subject, string Fault, long? Row = null)
{
    public override string ToString() => $"{Subject}: {Fault}";
}

/// <summary>Looks for reasons not to trust a store.</summary>
internal sealed class Audit(StoreReader store)
{
    public const string NotRepeated = "solving it again gives another schedule";

    // Longer cells are repeated only when there are too few others.
    private const double QuickSeconds = 10;

    private const string Damage = "the database is damaged";

    private const string Orphans = """
        SELECT count(*) FROM (SELECT instance, setting, worker FROM results
            UNION ALL SELECT instance, setting, worker FROM failures)
        WHERE instance NOT IN (SELECT id FROM instances) OR setting NOT IN (SELECT id FROM settings)
            OR worker NOT IN (SELECT id FROM workers)
        """;

    private readonly EntryCheck _check = new();
    private readonly HashSet<long> _wrong = [];
    private readonly HashSet<string> _lackPlugins = [];
    private bool _isUnreadable;

    public long Checked => _check.Checked;

    public long Unchecked => _check.Unchecked;

    public long WithoutPlugin => _check.WithoutPlugin;

    public int Repeated { get; private set; }

    /// <summary>Refuses a store that has any fault, before its results go elsewhere.</summary>
    public static void RequireSound(StoreReader store)
    {
        var audit = new Audit(store);
        if (audit.Check().FirstOrDefault() is not { } finding)
            return;
        var folder = store.Database.Folder;
        throw new FaultException($"{folder} does not pass its check ({finding}). See 'expgrid verify {folder}'.");
    }

    /// <summary>Whether a setting promises the same schedule each time.</summary>
    public static bool IsDeterministic(string solver, IReadOnlyDictionary<string, string> parameters) =>
        solver != CommandSolver.Command
        && !parameters.ContainsKey(Solver.Time)
        && !parameters.ContainsKey(PluginRules.BuildKey);

    /// <summary>Checks the file, then every stored schedule, also those outside the current matrix.</summary>
    public IEnumerable<Finding> Check()
    {
        var damage = Damages().ToList();
        _isUnreadable = damage.Count > 0;
        return _isUnreadable ? damage : Results();
    }

    /// <summary>Solves a random sample again, of the results that <see cref="Check"/> has not found wrong.</summary>
    public IEnumerable<Finding> Repeat(int count)
    {
        foreach (var row in _isUnreadable || count == 0 ? [] : Sample(count))
        {
            var instance = store.Instance(row.Instance.Hash);
            var solver = instance.Problem.FindSolver(row.Algorithm.Solver);
            var settings = Settings.Of(row.Algorithm.Parameters);
            var again = SingleRun.Of(instance, solver, settings, row.Seed);
            Repeated++;
            if (!Schedule.Pack(again.Incumbent.Schedule).AsSpan().SequenceEqual(store.Schedule(row.Result!)))
            {
                var cell = $"{row.Instance.FullName}, {row.Algorithm.Label}, seed {row.Seed}";
                yield return new(cell, NotRepeated, row.Result!.Id);
            }
        }
    }

    private IEnumerable<Finding> Damages()
    {
        var database = store.Database;
        var faults = database.Query("PRAGMA main.integrity_check(10)", row => row.Text(0)).ToList();
        if (faults is not ["ok"])
            return faults.Select(fault => new Finding(Damage, fault.Split('\n')[^1]));
        var findings = FileEntry
            .All(database)
            .Where(file => Contents.HashOf(file.Content) != file.Hash)
            .Select(_ => new Finding(Damage, "a solver's file does not match its hash"));
        return database.Number(Orphans) == 0
            ? findings
            : findings.Append(new(Damage, "a row's instance, setting or worker is missing"));
    }

    private IEnumerable<Finding> Results()
    {
        var database = store.Database;
        var names = new CellNames(database, store.Matrix);
        foreach (var (id, hash, content) in InstanceEntry.All(database))
        {
            // A repair leaves an instance empty that it could not save, until a run stores it again.
            if (content is not [] && Contents.HashOf(content) != hash)
            {
                _isUnreadable = true;
                yield return new(Damage, $"{names.Instance(id)} does not match its hash");
                continue;
            }
            _isUnreadable |= content is [] && store.Matrix.Instances.Any(row => row.Hash == hash);
            var instance = new Lazy<Instance?>(() =>
                content is [] ? null : database.Parsed(() => Catalogue.FromJson(content))
            );
            foreach (var result in ResultEntry.Of(database, id))
            {
                if (_check.Fault(result, instance.Value) is not { } fault)
                    continue;
                _wrong.Add(result.Row);
                yield return new(names.Cell(result.Cell), fault, result.Row);
            }
            if (instance is { IsValueCreated: true, Value.CanCheck: false })
                _lackPlugins.Add(hash);
        }
        database.RequireUnchanged();
    }

    private List<CellRow> Sample(int count)
    {
        var sample = new PriorityQueue<CellRow, double>();
        foreach (var row in store.Rows(except: _wrong))
        {
            if (row is not { Result: { } result, Repeated: false } || !IsRepeatable(row))
                continue;
            var penalty = result.Seconds > QuickSeconds ? result.Seconds : 0;
            sample.Enqueue(row, Random.Shared.NextDouble() - penalty);
            if (sample.Count > count)
                sample.Dequeue();
        }
        return [.. sample.UnorderedItems.Select(item => item.Element).OrderBy(row => row.Instance.Hash)];
    }

    private bool IsRepeatable(CellRow row) =>
        IsDeterministic(row.Algorithm.Solver, row.Algorithm.Parameters)
        && !_lackPlugins.Contains(row.Instance.Hash)
        && store.Problem.FindSolver(row.Algorithm.Solver).Version == row.Algorithm.Version;
}
