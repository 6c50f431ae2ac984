using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Store;

/// <summary>A result that has passed its check, in the instance's own units.</summary>
internal sealed record CheckedResult(
    double Objective,
    KeyValuePair<string, double>[] Measures,
    long Rounds,
    double Seconds,
    double? ProcessorShare,
    byte[] Improvements,
    byte[] Schedule
)
{
    /// <summary>If these say that there is no solution, the objective and the schedule are not stored.</summary>
    public RunNotes? Notes { get; init; }
}

/// <summary>A checked result with its cell, and with the worker that found it.</summary>
internal readonly record struct NewResult(Search Search, int Checkpoint, StoredWorker Worker, CheckedResult Result);

/// <summary>Where a sweep writes. Nothing is durable, or may be acknowledged, before Commit returns.</summary>
internal interface IResultLog
{
    void AddResults(params ReadOnlySpan<NewResult> results);

    /// <param name="output">All that the attempt's program printed.</param>
    void AddFailure(
        Search search,
        int checkpoint,
        StoredWorker worker,
        FailureKind kind,
        string message,
        bool final,
        string? output
    );

    void Commit();
}

internal static class ResultLogExtensions
{
    public static void AddResult(
        this IResultLog log,
        Search search,
        int checkpoint,
        StoredWorker worker,
        CheckedResult result
    ) => log.AddResults(new NewResult(search, checkpoint, worker, result));
}
