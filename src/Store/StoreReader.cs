using System.Globalization;
using System.Text.Json;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Store.Copying;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Store;

/// <summary>A failed attempt at a cell.</summary>
/// <param name="Output">What its program printed, if that is kept.</param>
internal sealed record FailedAttempt(string Worker, string Error, string? Output);

/// <summary>A store as it stood when it was opened, even while a run goes on writing. It changes nothing.</summary>
internal sealed class StoreReader : IStoredResults, IDisposable
{
    private readonly CellReader _cells;
    private readonly Lazy<Race?> _race;
    private Instance? _lastInstance;

    private StoreReader(Database database, int format)
    {
        Database = database;
        if (format == Schema.Blank || database.Number("SELECT count(*) FROM experiment") == 0)
            throw NotStarted(database.Path);
        var (matrix, description) = ExperimentEntry.Of(database);
        Matrix = database.Parsed(() => JsonSerializer.Deserialize(matrix, MatrixJson.Default.Matrix));
        Problem = description is null
            ? InputException.At(new Place(database.Path), () => Stored(description))
            : database.Parsed(() => Stored(description));
        _cells = new CellReader(database, Matrix, Problem, SizeOf);
        _race = new(Replay);
    }

    public Matrix Matrix { get; }

    public Problem Problem { get; }

    public Database Database { get; }

    public Race? Race => _race.Value;

    /// <summary>Whether the output of any failed attempt is kept.</summary>
    public bool KeepsOutput => Database.Number("SELECT EXISTS (SELECT 1 FROM failures WHERE output NOT NULL)") != 0;

    public static StoreReader Open(string folder)
    {
        var database = ReadAccess.Open(folder, out var format);
        try
        {
            return new StoreReader(database, format);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public static InputException NotStarted(string path) => new(new Place(path), "no experiment has started here yet.");

    public List<StoredRun> Runs() => [.. RunEntry.All(Database).Select(entry => entry.Run)];

    public IEnumerable<CellRow> Rows() => Rows(Matrix.Algorithms, except: null, Race);

    /// <summary>
    /// As if the results in these rows, which may be unreadable, were not there, and as if there were no race.
    /// </summary>
    public IEnumerable<CellRow> Rows(HashSet<long> except) => Rows(Matrix.Algorithms, except, race: null);

    public IEnumerable<CellRow> Rows(InstanceRow instance, AlgorithmRow algorithm) =>
        _cells.Rows(instance, algorithm, except: null);

    /// <summary>The cell whose identity begins so.</summary>
    public CellRow FindCell(string id)
    {
        var found = Rows()
            .Where(row => row.Cell.StartsWith(id, StringComparison.OrdinalIgnoreCase))
            .DistinctBy(row => row.Cell)
            .Take(2)
            .ToList();
        return found switch
        {
            [var only] => only,
            [] => throw new InputException($"no cell begins {Numbers.Quote(id)}. See the export's field 'cell'."),
            _ => throw new InputException($"several cells begin {Numbers.Quote(id)}. Give more of the identity."),
        };
    }

    public Instance Instance(string hash)
    {
        if (_lastInstance?.Hash == hash)
            return _lastInstance;
        var json = InstanceJson(hash);
        _lastInstance = Database.Parsed(() => Catalogue.FromJson(json));
        return _lastInstance;
    }

    public byte[] InstanceJson(string hash) => Contents.Instance(Database, hash);

    public HashSet<string> FileHashes() => [.. Database.Query("SELECT hash FROM files", row => row.Text(0))];

    /// <summary>The content of a solver's file.</summary>
    public byte[] File(string hash) => Contents.File(Database, hash);

    /// <summary>The latest run's plug-ins, as bytes. None of their code is loaded.</summary>
    public List<PluginFile> Plugins()
    {
        // The description names each build as name@hash, with 16 digits of the hash.
        const string Sql = "SELECT hash FROM files, experiment WHERE instr(problem, '@' || substr(hash, 1, 16))";
        return [.. Database.Query(Sql, row => row.Text(0)).Select(hash => new PluginFile(File(hash)))];
    }

    /// <summary>The files that a setting's command needs.</summary>
    public SolverFile[] Files(AlgorithmRow algorithm)
    {
        const string Sql = "SELECT files FROM settings WHERE hash = ?1";
        var json = Database.Query(Sql, row => row.Text(0), algorithm.Hash).First();
        return Database.Parsed(() => JsonSerializer.Deserialize(json, MatrixJson.Default.SolverFileArray));
    }

    public byte[] Schedule(StoredResult result) =>
        Database.Query("SELECT schedule FROM results WHERE rowid = ?1", row => row.Bytes(0), result.Id).FirstOrDefault()
        ?? throw Database.Damaged("a row is missing");

    /// <summary>Oldest first.</summary>
    public List<FailedAttempt> FailedAttempts(CellRow cell)
    {
        const string Sql = """
            SELECT name, kind || ': ' || message, output FROM failures JOIN workers ON id = worker
            WHERE instance = ?1 AND setting = ?2 AND seed = ?3 ORDER BY failures.rowid
            """;
        var (instance, setting, seed) = _cells.Key(cell);
        return [.. Database.Query(Sql, ReadAttempt, instance, setting, seed)];

        static FailedAttempt ReadAttempt(Statement row) => new(row.Text(0), row.Text(1), row.OptionalText(2));
    }

    /// <summary>The names of all stored measures. Commands may report their own, so it reads their results.</summary>
    public IEnumerable<string> MeasureNames()
    {
        var commands = Array.FindAll(Matrix.Algorithms, algorithm => algorithm.Solver == CommandSolver.Command);
        var reported = Rows(commands, except: null, Race)
            .SelectMany(row => row.Result?.Measures ?? [])
            .Select(measure => measure.Key)
            .Distinct()
            .Order(StringComparer.Ordinal);
        return Problem.AllMeasures.Select(measure => measure.Name).Union(reported);
    }

    public void Dispose() => Database.Dispose();

    // Whether workers happened to run ahead must not show, or the report would depend on their number.
    private static CellRow Skipped(CellRow row) =>
        new(row.Instance, row.Algorithm, row.Seed, CellState.Skipped, row.Repeated)
        {
            HasSpareResult = row.State == CellState.Done,
        };

    private Race? Replay()
    {
        if (RaceField.Of(Matrix) is not { } field)
            return null;
        var entrants = RaceField.Entrants(Matrix);
        return new Race(field, ResultOf).Advance();

        RaceResult ResultOf(int row, int setting)
        {
            var runs = Rows(Matrix.Instances[row], entrants[setting]).Where(run => !run.Repeated).ToList();
            return runs.Exists(run => run.State == CellState.Pending)
                ? RaceResult.Awaited
                : RaceResult.Of(runs.Select(run => run.Result?.Objective));
        }
    }

    private Problem Stored(string? description) =>
        Catalogue.Stored(Matrix.Problem, description, Matrix.Instances.Select(row => row.Attributes));

    // Most problems list both among their attributes, which saves reading the instance.
    private (int Jobs, int Machines) SizeOf(InstanceRow row)
    {
        if (Attribute("jobs") is { } jobs && Attribute("machines") is { } machines)
            return (jobs, machines);
        var instance = Instance(row.Hash);
        return (instance.Jobs, instance.Machines);

        int? Attribute(string name) =>
            int.TryParse(row.Attributes.GetValueOrDefault(name), CultureInfo.InvariantCulture, out var size)
                ? size
                : null;
    }

    private IEnumerable<CellRow> Rows(AlgorithmRow[] algorithms, HashSet<long>? except, Race? race)
    {
        var entrants = RaceField.Entrants(Matrix).Index().ToDictionary(each => each.Item.Label, each => each.Index);
        foreach (var (index, instance) in Matrix.Instances.Index())
        {
            foreach (var algorithm in algorithms)
            {
                var isNeeded = race is null
                    || (entrants.TryGetValue(algorithm.Label, out var setting) && race.Needs(index, setting));
                foreach (var row in _cells.Rows(instance, algorithm, except))
                    yield return isNeeded ? row : Skipped(row);
            }
        }
        Database.RequireUnchanged();
    }
}
