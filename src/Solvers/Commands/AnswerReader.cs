using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Commands.Answers;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Commands;

/// <summary>Makes a result of a program's answer.</summary>
internal static class AnswerReader
{
    public const string Objective = "objective";
    public const int MaxMeasures = 64;

    private const int LongestMeasureName = 100;

    /// <param name="blank">The result so far, with its time and its notes.</param>
    /// <exception cref="SolverException">The answer cannot be read.</exception>
    /// <exception cref="InvalidScheduleException">Its schedule is infeasible, or its objective is false.</exception>
    public static Incumbent Read(Instance instance, FoundAnswer answer, Incumbent blank)
    {
        var schedules = instance.Problem.IsChecked;
        if (answer.Kind == AnswerKind.NoSolution)
            return blank.WithNoSolution();
        if (!schedules)
        {
            var measures = Measures(answer);
            var doubt = LooksLikeInfinity(measures[Objective]) ? Advice.Placeholder : null;
            return (blank with { Reported = measures }).Warn(doubt);
        }
        try
        {
            return answer.Kind == AnswerKind.Solution
                ? Scheduled(instance, answer, blank)
                : throw Unreadable(answer, schedules);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            throw Unreadable(answer, schedules);
        }
    }

    /// <summary>The numbers of an answer that is no schedule. One of them is the objective.</summary>
    public static Dictionary<string, double> Measures(FoundAnswer answer)
    {
        if (answer.Kind != AnswerKind.Solution)
            throw Unreadable(answer, schedules: false);
        if (AnswerLines.Numbers(answer.Text) is { } numbers)
            return numbers.Zip([Objective, "time"], (number, name) => (name, number)).ToDictionary();
        var json = AnswerJson.TryParse(answer.Text)!.Value;
        var measures = Measures(json, []);
        if (json.Get(Objective) is { } stated)
            measures[Objective] = AnswerJson.Number(stated)!.Value;
        else
            measures[Objective] = measures.Count == 1 ? measures.Values.First() : throw Unreadable(answer, false);
        return measures;
    }

    public static string Expected(bool schedules) =>
        schedules
            ? "expected {\"sequence\": [ids]} or, for parallel machines, {\"machines\": [[ids], ...]}, "
                + "or {\"operations\": [{\"job\", \"operation\", \"machine\", \"start\"}, ...]}"
            : "expected a finite number, or a JSON object with an \"objective\"";

    private static Incumbent Scheduled(Instance instance, FoundAnswer answer, Incumbent blank)
    {
        var json = AnswerJson.TryParse(answer.Text)!.Value;
        var schedule = ScheduleIn(instance, json) ?? throw Unreadable(answer, schedules: true);
        var objective = instance.Check(schedule).Objective;
        if (json.Get(Objective) is { ValueKind: not JsonValueKind.Null } claim)
            RequireTrue(claim, objective, instance.ObjectiveScale);
        var reported = Measures(json, ["start", "machines", Objective]);
        var result = blank with { Objective = objective, Schedule = schedule };
        return reported.Count > 0 ? result with { Reported = reported } : result;
    }

    // Programs have always been free to print their operations beside an order of the jobs, in any form. So the order
    // counts where there is one, except in a job shop.
    private static Operation[]? ScheduleIn(Instance instance, JsonElement json)
    {
        var sequence = List("sequence");
        var machines = List("machines");
        var hasOrder = sequence is not null || machines is not null;
        if (List(AnswerOperations.Key) is { } operations && (!hasOrder || instance.NumbersOperations))
            return new AnswerOperations(instance).Read(operations);
        if (sequence is null == machines is null)
            return null;

        JsonElement[] lists = machines is { } each ? [.. each.EnumerateArray()] : [sequence!.Value];
        decimal? start = json.Get("start") is { ValueKind: not JsonValueKind.Null } given ? given.GetDecimal() : null;
        var ids = lists.Select(list => list.EnumerateArray().Select(Id));
        return instance.Decode(Answer.Of(instance, ids, perMachine: machines is not null, start));

        JsonElement? List(string key) => json.Get(key) is { ValueKind: JsonValueKind.Array } list ? list : null;
    }

    // What solvers print when they have nothing: the largest integer, or 1e20 and more.
    private static bool LooksLikeInfinity(double objective) =>
        Math.Abs(objective) is int.MaxValue or long.MaxValue or >= 1e20;

    // Programs add up in floating point, so the last few digits may differ.
    private static void RequireTrue(JsonElement claim, long objective, Scale scale)
    {
        var actual = scale.ToDouble(objective);
        if (AnswerJson.Number(claim) is { } claimed && Math.Abs(claimed - actual) <= 1e-9 + 1e-11 * actual)
            return;
        throw new InvalidScheduleException(
            $"the objective is {Numbers.Format(scale.ToDecimal(objective))}, "
                + $"not the claimed {Spelling.Shorten(claim.GetRawText())}"
        );
    }

    private static string Id(JsonElement id) =>
        id.ValueKind == JsonValueKind.Number ? id.GetRawText() : id.GetString() ?? "null";

    private static Dictionary<string, double> Measures(JsonElement json, string[] except)
    {
        var measures = new Dictionary<string, double>();
        foreach (var property in json.EnumerateObject().Where(property => !except.Contains(property.Name)))
        {
            var value = property.Value;
            if (value.ValueKind is JsonValueKind.True or JsonValueKind.False)
                measures[property.Name] = value.GetBoolean() ? 1 : 0;
            else if (value.ValueKind == JsonValueKind.Number && AnswerJson.Number(value) is { } number)
                measures[property.Name] = number;
        }
        if (measures.Count > MaxMeasures || measures.Keys.Any(name => name.Length is 0 or > LongestMeasureName))
        {
            throw new SolverException(
                $"the answer has more than {MaxMeasures} measures, or one whose name is empty or very long"
            );
        }
        return measures;
    }

    private static SolverException Unreadable(FoundAnswer answer, bool schedules)
    {
        var text = answer.Text;
        var json = text.StartsWith('{') ? AnswerJson.TryParse(text) : null;
        var remedy =
            text.StartsWith("{'", StringComparison.Ordinal) ? "JSON needs double quotation marks"
            : text.StartsWith('{') && json is null ? "it is not valid JSON"
            : !schedules && json?.Get(Objective)?.ValueKind == JsonValueKind.Number ? "its status tells of a failure"
            : $"{Expected(schedules)}. For no solution, print {{\"feasible\": false}}";
        return new($"the answer {Numbers.Quote(text)} cannot be read; {remedy}");
    }
}
