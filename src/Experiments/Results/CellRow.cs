using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Commands;

namespace ExperimentGrid.Experiments.Results;

/// <param name="Id">The result's row, by which its schedule can be fetched.</param>
internal sealed record StoredResult(
    long Id,
    double Objective,
    KeyValuePair<string, double>[] Measures,
    long Rounds,
    double Seconds,
    double? ProcessorShare,
    byte[] Improvements
)
{
    public RunNotes? Notes { get; init; }
}

/// <summary>A run that ended well and found no solution.</summary>
internal sealed record UnsolvedRun(double Seconds, RunNotes Notes);

internal sealed record StoredWorker(
    string Name,
    string Host,
    string Processor,
    string Runtime,
    string ToolVersion,
    int Cores,
    int Threads
)
{
    /// <summary>Tells the workers of a run apart while it lasts. It is not stored.</summary>
    public Guid Id { get; init; }
}

internal sealed record StoredRun(string Started, string ToolVersion, string Host, string FileName, string FileText)
{
    public static StoredRun Now(string fileName, string fileText)
    {
        var started = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        return new(started, Tool.Version, Environment.MachineName, fileName, fileText);
    }
}

/// <summary>One row of the matrix, with whatever the store holds for it.</summary>
/// <param name="Repeated">The algorithm ignores the seed, and this row repeats that of the first seed.</param>
/// <param name="Result">Null unless the cell is done and has a solution.</param>
/// <param name="Error">The last failure of a cell that is not done.</param>
internal sealed record CellRow(
    InstanceRow Instance,
    AlgorithmRow Algorithm,
    int Seed,
    CellState State,
    bool Repeated = false,
    StoredResult? Result = null,
    int Attempts = 0,
    StoredWorker? Worker = null,
    string? Error = null
)
{
    /// <summary>What stands in place of the result of a cell that is done and has no solution.</summary>
    public UnsolvedRun? Unsolved { get; init; }

    /// <summary>The result came clearly after the setting's time: see <see cref="Overrun"/>.</summary>
    public bool Overran { get; init; }

    /// <summary>It is skipped, and yet the store has a result: workers ran ahead, or the race came later.</summary>
    public bool HasSpareResult { get; init; }

    public bool NoSolution => Unsolved is not null;

    public RunNotes? Notes => Result?.Notes ?? Unsolved?.Notes;

    public double? Seconds => Result?.Seconds ?? Unsolved?.Seconds;

    public string Status =>
        State switch
        {
            CellState.Done => NoSolution ? "no-solution" : "done",
            CellState.Failed => "failed",
            CellState.Skipped => "skipped",
            _ => "pending",
        };

    /// <summary>The cell's identity. The store keys a result by the three parts of it.</summary>
    public string Cell
    {
        get
        {
            var parts = $"{Instance.Hash} {Algorithm.Hash} {(Algorithm.UsesSeed ? Seed : "any")}";
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(parts)), 0, 16);
        }
    }

    /// <summary>
    /// The percentage by which the objective is worse than the best known. Null if that is unknown, or 0 and not
    /// reached.
    /// </summary>
    public double? Gap(bool maximise)
    {
        if (Result is not { Objective: var found } || Instance.BestKnown is not { } best)
            return null;
        if (found == best)
            return 0;
        return best == 0 ? null : (maximise ? -100 : 100) * (found - best) / Math.Abs(best);
    }
}
