using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Exports;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>The gate that every result passes on the coordinator before it is stored.</summary>
internal static class ResultCheck
{
    /// <param name="instance">Null if the problem has no checker here, so that a large file need not be read.</param>
    /// <param name="isCommand">Only an outside program may answer that it found no solution.</param>
    /// <exception cref="InvalidScheduleException">The result must not count.</exception>
    public static CheckedResult Of(Problem problem, Instance? instance, CellResult result, bool isCommand)
    {
        var areFinite = double.IsFinite(result.Seconds) && result.Reported?.Values.All(double.IsFinite) != false;
        if (!areFinite || result.Seconds < 0 || result.Rounds < 0)
            throw new InvalidScheduleException("a time, a count or a measure is out of range");
        var notes = NotesOf(result);
        if (notes is { NoSolution: true })
        {
            return isCommand
                ? Accepted(0, [.. Reported(problem.Measures.Select(measure => measure.Name), result)])
                : throw new InvalidScheduleException("there is no schedule");
        }

        var schedule = Schedule.Unpack(result.Schedule);
        if (instance is null)
        {
            return schedule.Length == 0
                ? Accepted(ReportedObjective(result), [.. Reported([], result)])
                : throw new InvalidScheduleException("this problem has no schedules");
        }
        var evaluation = instance.Verify(schedule, result.Objective);
        var objective = instance.ObjectiveScale.ToDouble(evaluation.Objective);
        return Accepted(objective, Measures(instance.Problem, evaluation, result));

        CheckedResult Accepted(double value, KeyValuePair<string, double>[] measures)
        {
            var share = result.ProcessorShare is >= 0 and < 100 ? result.ProcessorShare : null;
            return new(value, measures, result.Rounds, result.Seconds, share, result.Improvements, result.Schedule)
            {
                Notes = notes,
            };
        }
    }

    private static RunNotes? NotesOf(CellResult result)
    {
        try
        {
            return result.Notes is null ? null : RunNotes.FromJson(result.Notes);
        }
        catch (FormatException error)
        {
            throw new InvalidScheduleException(error.Message);
        }
    }

    private static double ReportedObjective(CellResult result) =>
        result.Reported is not null && result.Reported.TryGetValue(AnswerReader.Objective, out var objective)
            ? objective
            : throw new InvalidScheduleException("there is no objective");

    private static KeyValuePair<string, double>[] Measures(Problem problem, Evaluation evaluation, CellResult result)
    {
        var measures = evaluation.Named(problem);
        return result.Reported is null
            ? measures
            : [.. measures, .. Reported(measures.Select(measure => measure.Key), result)];
    }

    // What a program says of itself must not pass for a checked measure or for a column of the export.
    private static IEnumerable<KeyValuePair<string, double>> Reported(IEnumerable<string> known, CellResult result)
    {
        return (result.Reported ?? [])
            .Where(pair => pair.Key != AnswerReader.Objective)
            .Select(pair => IsTaken(pair.Key) ? new(ReportedMeasures.NameFor(pair.Key), pair.Value) : pair)
            .DistinctBy(pair => pair.Key);

        bool IsTaken(string name) => Export.IsColumn(name) || known.Contains(name);
    }
}
