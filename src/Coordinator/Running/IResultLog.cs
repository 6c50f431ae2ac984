using ExperimentGrid.Coordinator.Planning;
using ExperimentGrid.Messages;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>A result that has passed its check, in the instance's own units.</summary>
internal sealed record CheckedResult(
    CellResult Delivered,
    double Objective,
    IEnumerable<KeyValuePair<string, double>> Measures,
    double? ProcessorShare
);

/// <summary>Where a sweep writes. Nothing is durable, and so nothing may be acknowledged, before <see cref="Commit"/> returns.</summary>
internal interface IResultLog
{
    void AddResult(Search search, int checkpoint, WorkerInfo worker, CheckedResult result);

    void AddFailure(Search search, int checkpoint, WorkerInfo worker, Failure failure, bool final);

    void Commit();
}
