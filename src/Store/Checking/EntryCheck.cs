using System.Text;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store.Copying;

namespace ExperimentGrid.Store.Checking;

/// <summary>Judges a stored result afresh, as verify, repair, merge and archive all must.</summary>
internal sealed class EntryCheck
{
    private readonly MeasuresJson _measures = new();

    /// <summary>Schedules that a checker has judged.</summary>
    public long Checked { get; private set; }

    /// <summary>Results whose checker is a plug-in's that is not loaded.</summary>
    public long WithoutPlugin { get; private set; }

    /// <summary>Results of a custom problem, and those of an instance that has been lost.</summary>
    public long Unchecked { get; private set; }

    /// <summary>Null if nothing is wrong.</summary>
    /// <param name="instance">Null if it has been lost.</param>
    public string? Fault(ResultEntry result, Instance? instance)
    {
        try
        {
            var isAltered = result.Checksum is { } stored && stored != result.Sum();
            return Judge(result, instance) ?? (isAltered ? "its values do not match their checksum" : null);
        }
        catch (Exception error) when (error is InvalidScheduleException or FormatException)
        {
            return error.Message;
        }
    }

    private string? Judge(ResultEntry result, Instance? instance)
    {
        var measures = _measures.Parse(Encoding.UTF8.GetBytes(result.Measures));
        var notes = result.Notes is null ? null : RunNotes.FromJson(result.Notes);
        if (!double.IsFinite(result.Seconds) || result.Seconds < 0 || result.Rounds < 0)
            return "its time or its number of rounds is out of range";
        if (notes is { NoSolution: true })
            return null;
        if (result.Objective is not { } objective || !double.IsFinite(objective))
            return "it has no objective";
        if (instance is not { Problem.IsChecked: true })
        {
            Unchecked++;
            return null;
        }
        if (!instance.CanCheck)
        {
            // A stand-in knows the jobs and the machines, but not the objective.
            WithoutPlugin++;
            instance.Check(Schedule.Unpack(result.Schedule));
            return null;
        }
        Checked++;
        return Mismatch(instance, instance.Check(Schedule.Unpack(result.Schedule)), objective, measures);
    }

    private static string? Mismatch(
        Instance instance,
        Evaluation evaluation,
        double objective,
        KeyValuePair<string, double>[] stored
    )
    {
        var found = instance.ObjectiveScale.ToDouble(evaluation.Objective);
        if (found != objective)
            return Mismatch("objective", found, objective);

        // What follows the last checked measure is a program's own, even if a measure of that name was added since.
        var measures = evaluation.Named(instance.Problem);
        var last = Array.FindIndex(stored, pair => pair.Key == measures[^1].Key);
        foreach (var (name, value) in measures)
        {
            var index = Array.FindIndex(stored, pair => pair.Key == name);
            if (index >= 0 && (index <= last || last < 0) && stored[index].Value != value)
                return Mismatch(name, value, stored[index].Value);
        }
        return null;
    }

    private static string Mismatch(string name, double found, double stored) =>
        FormattableString.Invariant($"the schedule's {name} is {found}, but {stored} is stored");
}
