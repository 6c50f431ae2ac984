using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Store;

/// <summary>What a store already holds of a plan.</summary>
/// <param name="Failures">By search, the failed attempts of each kind that still count.</param>
internal sealed record StoredState(Cells Cells, Dictionary<int, int[]> Failures)
{
    // Final failures come first, so that a cell which has failed for good has no attempts to remember.
    private const string FailureCounts = """
        SELECT instance, setting, seed, kind, count(*), max(final) FROM failures WHERE NOT forgiven
        GROUP BY instance, setting, seed, kind ORDER BY max(final) DESC
        """;

    /// <summary>After <see cref="Peek"/>, how far the experiment's race has come, if it has one.</summary>
    public Race? Race { get; init; }

    /// <summary>Changes nothing, and needs no store. Cells that a race is known not to need are skipped.</summary>
    public static StoredState Peek(string folder, Plan plan, bool retryFailed)
    {
        using var database = ReadAccess.OpenIfStarted(folder);
        var state = database is null ? new(new Cells(plan), []) : Load(database, plan, retryFailed);
        if (plan.Experiment.Matrix.Race is null)
            return state;
        var instances = database is null ? [] : Ids(database, "instances");
        var settings = database is null ? [] : Ids(database, "settings");
        return state with { Race = CellRace.Replay(state.Cells, ObjectiveOf)!.Race };

        double? ObjectiveOf(Search search, int checkpoint)
        {
            var instance = instances[plan.Instances[search.Instance].Instance.Hash];
            var setting = settings[plan.Methods[search.Method].Checkpoints[checkpoint].Setting.Hash];
            return Objective(database!, instance, setting, search.Seed);
        }
    }

    /// <summary>The plan itself, unless its race has used up its instances: then one with enough batches.</summary>
    public static Plan Grown(string folder, Plan plan, bool retryFailed)
    {
        while (plan.Experiment.Grow is { } grow && Ending() == RaceEnding.NeedsInstances)
            plan = new Plan(grow());
        return plan;

        RaceEnding? Ending() => Peek(folder, plan, retryFailed).Race?.Ending;
    }

    /// <summary>Of a cell that is done; null if it has no solution.</summary>
    public static double? Objective(Database database, long instance, long setting, long seed)
    {
        const string Sql = "SELECT objective FROM results WHERE instance = ?1 AND setting = ?2 AND seed = ?3";
        return database.Query(Sql, row => row.OptionalReal(0), instance, setting, seed).First();
    }

    /// <summary>For each of these settings with results: how many, and the latest's notes. Needs no store.</summary>
    public static Dictionary<string, (long Results, RunNotes? Latest)> PeekSettings(
        string folder,
        IEnumerable<string> hashes
    )
    {
        const string Tallies = """
            SELECT hash, number, (SELECT notes FROM results WHERE rowid = latest)
            FROM (SELECT setting, count(*) AS number, max(rowid) AS latest FROM results GROUP BY setting)
            JOIN settings ON id = setting
            """;
        var wanted = hashes.ToHashSet();
        using var database = wanted.Count == 0 ? null : ReadAccess.OpenIfStarted(folder);
        if (database is null)
            return [];
        return database
            .Query(Tallies, row => (Hash: row.Text(0), Results: row.Whole(1), Notes: row.OptionalText(2)))
            .Where(setting => wanted.Contains(setting.Hash))
            .ToDictionary(setting => setting.Hash, setting => (setting.Results, database.Notes(setting.Notes)));
    }

    public static StoredState Load(Database database, Plan plan, bool retryFailed)
    {
        var state = new StoredState(new Cells(plan), []);
        var locator = new Locator(database, plan);
        foreach (var cell in database.Query("SELECT instance, setting, seed FROM results", locator.Find))
        {
            if (cell is var (search, checkpoint))
                state.Cells[search, checkpoint] = CellState.Done;
        }
        if (!retryFailed)
            state.LoadFailures(database, locator);
        database.RequireUnchanged();
        return state;
    }

    public static Dictionary<string, long> Ids(Database database, string table) =>
        database.Query($"SELECT hash, id FROM {table}", row => (row.Text(0), row.Whole(1))).ToDictionary();

    private void LoadFailures(Database database, Locator locator)
    {
        var failures = database.Query(
            FailureCounts,
            row => (locator.Find(row), Array.IndexOf(Limits.KindNames, row.Text(3)), (int)row.Whole(4), row.Flag(5))
        );
        foreach (var (cell, kind, count, final) in failures)
        {
            if (cell is not var (search, checkpoint) || Cells[search, checkpoint] != CellState.Pending)
                continue;
            if (final)
                Cells[search, checkpoint] = CellState.Failed;
            else if (kind >= 0)
                Remember(search, kind, count);
        }
    }

    private void Remember(Search search, int kind, int count)
    {
        Failures.TryAdd(search.Number, new int[Limits.KindNames.Length]);
        var counts = Failures[search.Number];
        counts[kind] = Math.Max(counts[kind], count);
    }

    /// <summary>Finds a stored row's cell in the plan.</summary>
    private sealed class Locator
    {
        private readonly Plan _plan;
        private readonly Dictionary<long, int> _instances = [];
        private readonly Dictionary<long, (int Method, int Checkpoint)> _settings = [];

        public Locator(Database database, Plan plan)
        {
            _plan = plan;
            var instanceIds = Ids(database, "instances");
            foreach (var (index, planned) in plan.Instances.Index())
            {
                if (instanceIds.TryGetValue(planned.Instance.Hash, out var id))
                    _instances[id] = index;
            }
            var settingIds = Ids(database, "settings");
            foreach (var (method, planned) in plan.Methods.Index())
            {
                foreach (var (index, checkpoint) in planned.Checkpoints.Index())
                {
                    if (settingIds.TryGetValue(checkpoint.Setting.Hash, out var id))
                        _settings[id] = (method, index);
                }
            }
        }

        /// <param name="row">Begins with the instance, the setting and the seed.</param>
        public (Search Search, int Checkpoint)? Find(Statement row) =>
            _instances.TryGetValue(row.Whole(0), out var instance)
            && _settings.TryGetValue(row.Whole(1), out var setting)
            && _plan.Find(instance, setting.Method, (int)row.Whole(2)) is { } search
                ? (search, setting.Checkpoint)
                : null;
    }
}
