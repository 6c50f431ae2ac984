using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Store;

/// <summary>Joins a matrix's cells with the results and failures that are stored for them.</summary>
internal sealed class CellReader
{
    private const string Results = """
        SELECT seed, worker, rowid, objective, measures, rounds, seconds, processor_share, improvements, notes
        FROM results WHERE instance = ?1 AND setting = ?2 ORDER BY seed
        """;

    private const string Failures = """
        SELECT seed, worker, kind || ': ' || message, final AND NOT forgiven
        FROM failures WHERE instance = ?1 AND setting = ?2 ORDER BY rowid
        """;

    private const string Workers =
        "SELECT id, name, host, processor, runtime, tool_version, cores, threads FROM workers";

    private readonly Database _database;
    private readonly Func<InstanceRow, (int Jobs, int Machines)> _sizeOf;
    private readonly Problem _problem;
    private readonly int[] _seeds;
    private readonly Dictionary<string, long> _instances;
    private readonly Dictionary<string, long> _settings;
    private readonly Dictionary<long, StoredWorker> _workers;
    private readonly HashSet<(long Instance, long Setting)> _withFailures;
    private readonly MeasuresJson _measures = new();

    /// <param name="sizeOf">Is asked only where a time budget grows with the instance.</param>
    public CellReader(Database database, Matrix matrix, Problem problem, Func<InstanceRow, (int, int)> sizeOf)
    {
        _sizeOf = sizeOf;
        _problem = problem;
        _database = database;
        _seeds = matrix.Seeds;
        _instances = StoredState.Ids(database, "instances");
        _settings = StoredState.Ids(database, "settings");
        var isWhole = matrix.Instances.All(row => _instances.ContainsKey(row.Hash))
            && matrix.Algorithms.All(row => _settings.ContainsKey(row.Hash));
        if (!isWhole)
            throw database.Damaged("an instance or a setting is missing");
        _workers = database.Query(Workers, row => (row.Whole(0), ReadWorker(row))).ToDictionary();
        _withFailures =
        [
            .. database.Query("SELECT DISTINCT instance, setting FROM failures", row => (row.Whole(0), row.Whole(1))),
        ];
    }

    /// <summary>The store's key of a cell.</summary>
    public (long Instance, long Setting, long Seed) Key(CellRow row) =>
        (_instances[row.Instance.Hash], _settings[row.Algorithm.Hash], StoredSeed(row.Algorithm, row.Seed));

    /// <summary>A row for each seed.</summary>
    public IEnumerable<CellRow> Rows(InstanceRow instance, AlgorithmRow algorithm, HashSet<long>? except)
    {
        var key = (Instance: _instances[instance.Hash], Setting: _settings[algorithm.Hash]);
        var failures = _withFailures.Contains(key)
            ? _database.Query(Failures, ReadFailure, key.Instance, key.Setting).ToLookup(failure => failure.Seed)
            : null;
        Func<Statement, Outcome> read = except is null
            ? ReadOutcome
            : row => except.Contains(row.Whole(2)) ? Outcome.Skipped : ReadOutcome(row);
        using var outcomes = _database.Query(Results, read, key.Instance, key.Setting).GetEnumerator();
        var hasOutcome = outcomes.MoveNext();
        var latest = hasOutcome ? Overrun.Limit(algorithm, () => _sizeOf(instance)) : double.PositiveInfinity;
        foreach (var seed in _seeds)
        {
            var stored = StoredSeed(algorithm, seed);
            while (hasOutcome && outcomes.Current.Seed < stored)
                hasOutcome = outcomes.MoveNext();
            var repeated = !algorithm.UsesSeed && seed != _seeds[0];
            var failed = failures?[stored].Count() ?? 0;
            if (hasOutcome && outcomes.Current.Seed == stored)
            {
                var (_, worker, result, unsolved) = outcomes.Current;

                // Since format 2, every result of a command has notes.
                if (result is { Notes: null } && algorithm.Solver == CommandSolver.Command)
                    result = result with { Measures = ReportedMeasures.FromFormat1(_problem, result.Measures) };
                yield return new(instance, algorithm, seed, CellState.Done, repeated, result, failed + 1, worker)
                {
                    Unsolved = unsolved,
                    Overran = result?.Seconds > latest,
                };
            }
            else if (failed > 0)
            {
                var last = failures![stored].Last();
                var state = failures[stored].Any(failure => failure.Final) ? CellState.Failed : CellState.Pending;
                yield return new(instance, algorithm, seed, state, repeated, null, failed, last.Worker, last.Error);
            }
            else
            {
                yield return new(instance, algorithm, seed, CellState.Pending, repeated);
            }
        }
    }

    private static int StoredSeed(AlgorithmRow algorithm, int seed) => algorithm.UsesSeed ? seed : Plan.AnySeed;

    private static StoredWorker ReadWorker(Statement row) =>
        new(row.Text(1), row.Text(2), row.Text(3), row.Text(4), row.Text(5), (int)row.Whole(6), (int)row.Whole(7));

    private Failure ReadFailure(Statement row) => new(row.Whole(0), Worker(row.Whole(1)), row.Text(2), row.Flag(3));

    private Outcome ReadOutcome(Statement row)
    {
        var seed = row.Whole(0);
        var worker = Worker(row.Whole(1));
        var seconds = row.Real(6);
        var notes = _database.Notes(row.OptionalText(9));
        if (notes is { NoSolution: true })
            return new(seed, worker, null, new UnsolvedRun(seconds, notes));
        var objective = row.OptionalReal(3) ?? throw _database.Damaged("a result has no objective");
        var measures = ReadMeasures(row.Span(4));
        var result = new StoredResult(
            row.Whole(2),
            objective,
            measures,
            row.Whole(5),
            seconds,
            row.OptionalReal(7),
            row.Bytes(8)
        )
        {
            Notes = notes,
        };
        return new(seed, worker, result, null);
    }

    private KeyValuePair<string, double>[] ReadMeasures(ReadOnlySpan<byte> json)
    {
        try
        {
            return _measures.Parse(json);
        }
        catch (FormatException error)
        {
            throw _database.Unreadable(error);
        }
    }

    private StoredWorker Worker(long id) =>
        _workers.TryGetValue(id, out var worker) ? worker : throw _database.Damaged("a worker is missing");

    private readonly record struct Outcome(long Seed, StoredWorker Worker, StoredResult? Result, UnsolvedRun? Unsolved)
    {
        /// <summary>No cell has its seed.</summary>
        public static Outcome Skipped => new() { Seed = long.MinValue };
    }

    private sealed record Failure(long Seed, StoredWorker Worker, string Error, bool Final);
}
