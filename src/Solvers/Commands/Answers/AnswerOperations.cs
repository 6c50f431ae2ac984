using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Commands.Answers;

/// <summary>
/// Reads an answer that gives each operation's machine and start. It only fills in the ends: the instance's checker
/// judges the schedule as it stands, idle time and all.
/// </summary>
internal sealed class AnswerOperations(Instance instance)
{
    public const string Key = "operations";

    // A program may print a whole number with the noise of floating point, as MIP solvers do.
    private const decimal NoiseInUnits = 1e-6m;

    private readonly Dictionary<string, int> _jobs =
        instance.JobIds.Index().ToDictionary(each => each.Item, each => each.Index);

    private ILookup<int, Operation>? _sample;

    /// <exception cref="InvalidScheduleException">A row is incomplete, or names what the instance lacks.</exception>
    public Operation[] Read(JsonElement list)
    {
        var rows = list.EnumerateArray().Select((row, index) => ReadRow(row, index + 1)).ToList();
        var schedule = new Operation[rows.Count];
        foreach (var job in rows.GroupBy(row => row.Job))
        {
            // A job's operations run one after another, so their order in time numbers those that have no number.
            var inOrder = job.OrderBy(row => (row.Start, row.Number ?? 0, row.End ?? 0));
            foreach (var (rank, row) in inOrder.Index())
                schedule[row.Position - 1] = Complete(row, rank);
        }
        return schedule;
    }

    private static InvalidScheduleException Refusal(int position, string cause) =>
        new($"entry {position} of \"{Key}\" {cause}");

    private static JsonElement? Value(JsonElement row, string key) =>
        row.Get(key) is { ValueKind: not JsonValueKind.Null } value ? value : null;

    private static decimal? Number(JsonElement row, string key, int position)
    {
        if (Value(row, key) is not { } value)
            return null;
        var isText = value.ValueKind is JsonValueKind.Number or JsonValueKind.String;
        return isText && Numbers.TryParse(value.ToString(), out var number)
            ? number
            : throw Refusal(position, $"has the \"{key}\" {Spelling.Shorten(value.GetRawText())}, which is no number");
    }

    private static int? Count(JsonElement row, string key, int most, int position)
    {
        if (Number(row, key, position) is not { } number)
            return null;
        if (decimal.IsInteger(number) && number >= 1 && number <= most)
            return (int)number;
        var range = most == int.MaxValue ? "from 1" : $"from 1 to {most}";
        throw Refusal(position, $"has the \"{key}\" {Numbers.Format(number)}, but {key}s count {range}");
    }

    private Row ReadRow(JsonElement row, int position)
    {
        if (row.ValueKind != JsonValueKind.Object)
            throw Refusal(position, "is not an object such as {\"job\": \"1\", \"machine\": 2, \"start\": 0}");
        var id = (Value(row, "job") ?? throw Refusal(position, "has no \"job\"")).ToString();
        if (!_jobs.TryGetValue(id, out var job))
            throw new InvalidScheduleException($"the instance has no job with the id {Numbers.Quote(id)}");
        return new(
            position,
            job,
            Count(row, "operation", int.MaxValue, position),
            Count(row, "machine", instance.Machines, position) - 1,
            Time(row, "start", position) ?? throw Refusal(position, "has no \"start\""),
            Time(row, "end", position)
        );
    }

    private long? Time(JsonElement row, string key, int position)
    {
        if (Number(row, key, position) is not { } time)
            return null;
        var factor = instance.TimeScale.Factor;
        if (Math.Abs((double)time) * factor < Scale.LargestExact)
        {
            var units = time * (decimal)factor;
            var whole = Math.Round(units);
            if (whole >= 0 && Math.Abs(units - whole) <= NoiseInUnits)
                return (long)whole;
        }
        throw Refusal(
            position,
            $"has the \"{key}\" {Numbers.Format(time)}, which is out of range or has more decimals than the "
                + "instance's times"
        );
    }

    private Operation Complete(Row row, int rank)
    {
        var machine = row.Machine ?? (instance.Machines == 1 ? 0 : throw Refusal(row.Position, "has no \"machine\""));
        var index = row.Number - 1 ?? rank;

        // Only a job shop's checker reads the number, so elsewhere a false one would pass.
        if (index != rank && !instance.NumbersOperations)
        {
            throw Refusal(
                row.Position,
                $"is called operation {index + 1} of job {instance.JobIds[row.Job]}, but runs as number {rank + 1}"
            );
        }
        var end = row.End ?? row.Start + Length(row, index, machine);
        return new(row.Job, machine, row.Start, end) { Index = instance.NumbersOperations ? index : 0 };
    }

    private long Length(Row row, int index, int machine)
    {
        if (instance.LengthFrom(row.Job, index, machine, row.Start) is { } length)
            return length;
        var job = instance.JobIds[row.Job];
        if (instance.Problem is BuiltInProblem)
            throw new InvalidScheduleException($"job {job} has no operation {index + 1} on machine {machine + 1}");
        return Guess(row.Job, index, machine) ?? throw Refusal(row.Position, "needs an \"end\" on this problem");
    }

    // A wrong guess does no harm beyond a refusal, since the plug-in's checker knows the true lengths.
    private long? Guess(int job, int index, int machine)
    {
        if (_sample is null)
        {
            var solution = instance.CreateSolution(Sequences.Identity(instance.Jobs));
            var operations = solution.Decode(solution.Encoding) ?? [];
            _sample = operations.OrderBy(each => (each.Start, each.End)).ToLookup(each => each.Job);
        }
        var own = _sample[job].ToList();
        var there = own.FindAll(each => each.Machine == machine);
        Operation? like = there is [var only] ? only : index < own.Count ? own[index] : null;
        return like?.End - like?.Start;
    }

    /// <param name="Position">In the answer, from 1.</param>
    /// <param name="Number">Among its job's operations, from 1.</param>
    private sealed record Row(int Position, int Job, int? Number, int? Machine, long Start, long? End);
}
