using System.Runtime.InteropServices;
using System.Text.Json;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Copying;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Store;

/// <summary>A run's writer, for one thread at a time. Its caller holds the <see cref="FolderLock"/>.</summary>
internal sealed class StoreWriter(string folder) : IResultLog, IDisposable
{
    private readonly WriteAccess _store = new(folder);
    private readonly Dictionary<Guid, long> _workers = [];
    private readonly List<(CellKey Cell, long Worker, CheckedResult Result)> _rows = [];
    private KeptOutputs? _outputs;
    private long[] _instances = [];
    private long[][] _settings = [];
    private long _run;

    private Database Database => _store.Database;

    private ResultInserter Inserter => field ??= new(_store);

    /// <summary>Makes the plan's experiment the store's current one, and tells what is already there.</summary>
    public StoredState Begin(Plan plan, bool retryFailed, SlowProgress? progress = null)
    {
        _store.Start();
        RecordInstances(plan, progress);
        RecordSettings(plan);
        RecordExperiment(plan.Experiment);
        if (retryFailed)
            _store.Write("UPDATE failures SET forgiven = 1 WHERE NOT forgiven");
        Commit();
        return StoredState.Load(Database, plan, retryFailed);
    }

    /// <summary>An instance's native JSON.</summary>
    public byte[] InstanceJson(string hash) => Contents.Instance(Database, hash);

    /// <summary>Of a cell that is done; null if it has no solution.</summary>
    public double? Objective(Search search, int checkpoint) =>
        StoredState.Objective(Database, _instances[search.Instance], _settings[search.Method][checkpoint], search.Seed);

    public void AddResults(params ReadOnlySpan<NewResult> results)
    {
        foreach (var (search, checkpoint, worker, result) in results)
        {
            var cell = new CellKey(_instances[search.Instance], _settings[search.Method][checkpoint], search.Seed);
            _rows.Add((cell, IdOf(worker), result));
        }
        Inserter.Insert(CollectionsMarshal.AsSpan(_rows));
        _rows.Clear();
    }

    public void AddFailure(
        Search search,
        int checkpoint,
        StoredWorker worker,
        FailureKind kind,
        string message,
        bool final,
        string? output
    )
    {
        _store.Write(
            "INSERT INTO failures VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, 0, NULL)",
            _instances[search.Instance],
            _settings[search.Method][checkpoint],
            search.Seed,
            IdOf(worker),
            Limits.KindNames[(int)kind],
            message,
            final
        );
        if (string.IsNullOrEmpty(output))
            return;
        _outputs ??= new KeptOutputs(_store);
        _outputs.Add(Database.LastRow, output);
    }

    public void Commit() => _store.Commit();

    public void Dispose() => _store.Dispose();

    private void RecordExperiment(Experiment experiment)
    {
        var run = StoredRun.Now(Path.GetFileName(experiment.File.Path), experiment.File.Text);
        _store.Write(
            "INSERT INTO runs VALUES (NULL, ?1, ?2, ?3, ?4, ?5)",
            run.Started,
            run.ToolVersion,
            run.Host,
            run.FileName,
            run.FileText
        );
        _run = Database.LastRow;
        var matrix = JsonSerializer.Serialize(experiment.Matrix, MatrixJson.Default.Matrix);
        _store.Write("REPLACE INTO experiment VALUES (1, ?1, ?2)", matrix, experiment.Problem.Description);

        // Plug-ins are kept for an archive. Nothing loads them from here.
        var plugins = experiment.Problem.Plugins.Select(plugin => KeyValuePair.Create(plugin.Hash, plugin.Content));
        foreach (var (hash, content) in experiment.Files.Concat(plugins))
            _store.Write("INSERT OR IGNORE INTO files VALUES (?1, ?2)", hash, content);
    }

    private void RecordInstances(Plan plan, SlowProgress? progress)
    {
        // The log would otherwise grow as large as all the instances, beside them.
        const long BytesACommit = 64 << 20;
        const string Empty = "SELECT id FROM instances WHERE length(content) = 0";
        var ids = StoredState.Ids(Database, "instances");
        var lost = Database.Query(Empty, row => row.Whole(0)).ToHashSet();
        var uncommitted = 0L;
        _instances = new long[plan.Instances.Length];
        foreach (var (index, planned) in plan.Instances.Index())
        {
            var instance = planned.Instance;
            if (ids.TryGetValue(instance.Hash, out var id) && !lost.Contains(id))
            {
                _instances[index] = id;
                continue;
            }
            _instances[index] = lost.Contains(id) ? Restore(id, instance) : Insert(instance);
            progress?.Step(() => $"Storing instances: {index + 1} of {plan.Instances.Length}");
            uncommitted += instance.Bytes;
            if (uncommitted > BytesACommit)
            {
                Commit();
                uncommitted = 0;
            }
        }
    }

    private long Insert(InstanceHandle instance)
    {
        _store.Write("INSERT INTO instances VALUES (NULL, ?1, ?2)", instance.Hash, instance.ToJson());
        return Database.LastRow;
    }

    // A repair kept the results of an instance that it could not save. Only now can they be checked.
    private long Restore(long id, InstanceHandle handle)
    {
        var content = handle.Fetch();
        _store.Write("UPDATE instances SET content = ?2 WHERE id = ?1", id, content.Json);
        var check = new EntryCheck();
        var wrong = ResultEntry
            .Of(Database, id)
            .Select(result => (result.Row, Fault: check.Fault(result, content.Instance)))
            .Where(each => each.Fault is not null)
            .ToList();
        foreach (var (row, fault) in wrong)
            Reopening.Reopen(_store, row, fault!);
        return id;
    }

    private void RecordSettings(Plan plan)
    {
        // A repair may have left a setting with nothing but its hash.
        const string Upsert = """
            INSERT INTO settings VALUES (NULL, ?1, ?2, ?3, ?4, ?5)
            ON CONFLICT (hash) DO UPDATE SET solver = ?2, version = ?3, parameters = ?4, files = ?5
            """;
        foreach (var method in plan.Methods)
        {
            var files = JsonSerializer.Serialize(method.Files, MatrixJson.Default.SolverFileArray);
            foreach (var setting in method.Checkpoints.Select(checkpoint => checkpoint.Setting))
            {
                var json = JsonSerializer.Serialize(setting.Parameters, MatrixJson.Default.DictionaryStringString);
                _store.Write(Upsert, setting.Hash, setting.Solver, setting.Version, json, files);
            }
        }
        var ids = StoredState.Ids(Database, "settings");
        _settings = Array.ConvertAll(
            plan.Methods,
            method => Array.ConvertAll(method.Checkpoints, checkpoint => ids[checkpoint.Setting.Hash])
        );
    }

    private long IdOf(StoredWorker worker)
    {
        if (_workers.TryGetValue(worker.Id, out var id))
            return id;
        _store.Write(
            "INSERT INTO workers VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
            _run,
            worker.Name,
            worker.Host,
            worker.Processor,
            worker.Runtime,
            worker.ToolVersion,
            worker.Cores,
            worker.Threads
        );
        _workers[worker.Id] = Database.LastRow;
        return Database.LastRow;
    }
}
