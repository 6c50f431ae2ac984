using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>A machine that can do an operation, counted from 0, and the time that it takes there.</summary>
internal readonly record struct MachineOption(int Machine, decimal Time);

/// <param name="Route">Its operations in order, each with its options.</param>
internal sealed record RoutedJob(string Id, MachineOption[][] Route, JobTerms Terms = default);

/// <summary>
/// A job shop, which is flexible if some operation has several options. Operations are numbered job by job, and
/// options operation by operation and then by machine.
/// </summary>
internal sealed class JobShopInstance : DatedInstance
{
    public const int MaxOptions = 1_000_000;

    public JobShopInstance(int machines, IReadOnlyList<RoutedJob> jobs)
    {
        if (jobs.Count == 0)
            throw new InputException("there are no jobs.");
        RefuseSize(jobs.Sum(job => job.Route.Sum(options => (long)options.Length)));
        var operations = jobs.SelectMany(job => Validated(job, machines)).ToList();
        var times = operations.SelectMany(options => options).Select(option => option.Time).ToList();
        var terms = jobs.Select(job => job.Terms).ToList();

        Machines = machines;
        JobIds = [.. jobs.Select(job => job.Id)];
        TimeScale = Scale.Of(times.Concat(JobTerms.TimesOf(terms)));
        var horizon = TimeScale.Factor * (double)operations.Sum(options => options.Max(option => option.Time));
        Overflow.Refuse(horizon);
        SetTerms(terms, horizon);

        FirstOperation = Starts(jobs.Select(job => job.Route.Length));
        FirstOption = Starts(operations.Select(options => options.Length));
        JobOf = Owners(FirstOperation);
        OperationOf = Owners(FirstOption);
        MachineOf = [.. operations.SelectMany(options => options).Select(option => option.Machine)];
        TimeOf = TimeScale.ToUnits(times);
    }

    public override IReadOnlyList<string> JobIds { get; }

    public override int Machines { get; }

    public override Scale TimeScale { get; }

    public int Operations => JobOf.Length;

    public bool IsFlexible => MachineOf.Length > Operations;

    /// <summary>By job, with one more entry for the end of the last.</summary>
    public int[] FirstOperation { get; }

    /// <summary>By operation, with one more entry for the end of the last.</summary>
    public int[] FirstOption { get; }

    /// <summary>By operation.</summary>
    public int[] JobOf { get; }

    /// <summary>By option.</summary>
    public int[] OperationOf { get; }

    /// <summary>By option.</summary>
    public int[] MachineOf { get; }

    /// <summary>By option.</summary>
    public long[] TimeOf { get; }

    internal override Problem Problem => JobShopProblem.Definition;

    internal override bool NumbersOperations => true;

    internal override bool AnswersRepeatJobs => true;

    public static void RefuseSize(long options)
    {
        if (options > MaxOptions)
        {
            throw new InputException(
                $"a job shop may have {MaxOptions} operations, where each choice of machine counts as one. "
                    + $"This has {options}."
            );
        }
    }

    public int RouteLength(int job) => FirstOperation[job + 1] - FirstOperation[job];

    public int OptionCount(int operation) => FirstOption[operation + 1] - FirstOption[operation];

    /// <summary>Negative if the machine cannot do the operation.</summary>
    public int OptionOn(int operation, int machine) =>
        Array.BinarySearch(MachineOf, FirstOption[operation], OptionCount(operation), machine);

    public long ShortestTime(int operation)
    {
        var shortest = long.MaxValue;
        for (var option = FirstOption[operation]; option < FirstOption[operation + 1]; option++)
            shortest = Math.Min(shortest, TimeOf[option]);
        return shortest;
    }

    public override long? OperationLength(int job, int index, int machine)
    {
        if (index < 0 || index >= RouteLength(job))
            return null;
        var option = OptionOn(FirstOperation[job] + index, machine);
        return option < 0 ? null : TimeOf[option];
    }

    public override Solution CreateSolution(int[] jobOrder) =>
        new JobShopSolution(this, Dispatcher.ByJobOrder(this, jobOrder));

    internal override Operation[] Decode(Answer answer) => JobShopAnswers.Decode(this, answer);

    internal override void WriteContent(Utf8JsonWriter json)
    {
        json.WriteNumber("machines", Machines);
        json.WriteStartArray("jobs");
        for (var job = 0; job < Jobs; job++)
        {
            json.WriteStartObject();
            json.WriteString("id", JobIds[job]);
            WriteTerms(json, job);
            json.WriteStartArray("operations");
            for (var operation = FirstOperation[job]; operation < FirstOperation[job + 1]; operation++)
                WriteOperation(json, operation);
            json.WriteEndArray();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    protected override void CheckConstraints(Checker checker) => JobShopChecker.Check(this, checker);

    /// <summary>A job's operations, each with its options in the order of their machines.</summary>
    private static IEnumerable<MachineOption[]> Validated(RoutedJob job, int machines)
    {
        if (job.Route.Length == 0)
            throw new InputException($"job {job.Id} has no operations.");
        foreach (var (index, given) in job.Route.Index())
        {
            var options = given.Length == 1 ? given : [.. given.Distinct().OrderBy(option => option.Machine)];
            if (options.Length == 0)
                throw Fault(index, "has no machine.");
            if (options[^1].Machine >= machines)
                throw Fault(index, $"uses machine {options[^1].Machine + 1}, but the shop has {machines}.");
            for (var option = 1; option < options.Length; option++)
            {
                if (options[option].Machine == options[option - 1].Machine)
                    throw Fault(index, "has two different times on one machine.");
            }
            yield return options;
        }

        InputException Fault(int index, string cause) => new($"operation {index + 1} of job {job.Id} {cause}");
    }

    private static int[] Starts(IEnumerable<int> lengths)
    {
        var starts = new List<int> { 0 };
        foreach (var length in lengths)
            starts.Add(starts[^1] + length);
        return [.. starts];
    }

    private static int[] Owners(int[] starts)
    {
        var owners = new int[starts[^1]];
        for (var owner = 0; owner + 1 < starts.Length; owner++)
            owners.AsSpan(starts[owner]..starts[owner + 1]).Fill(owner);
        return owners;
    }

    private void WriteOperation(Utf8JsonWriter json, int operation)
    {
        if (OptionCount(operation) == 1)
        {
            WriteOption(json, FirstOption[operation]);
            return;
        }
        json.WriteStartObject();
        json.WriteStartArray("options");
        for (var option = FirstOption[operation]; option < FirstOption[operation + 1]; option++)
            WriteOption(json, option);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteOption(Utf8JsonWriter json, int option)
    {
        json.WriteStartObject();
        json.WriteNumber("machine", MachineOf[option] + 1);
        json.WriteNumber("processing", TimeScale.ToDecimal(TimeOf[option]));
        json.WriteEndObject();
    }
}
