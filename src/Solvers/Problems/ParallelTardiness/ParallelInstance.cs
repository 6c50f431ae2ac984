using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelTardiness;

/// <summary>A job as a file gives it.</summary>
/// <param name="Machine">The machine it is pinned to, counted from 1; 0 for any.</param>
internal readonly record struct ParallelJob(
    string Id,
    decimal Processing,
    decimal Due,
    decimal Weight = 1,
    int Machine = 0
);

/// <summary>Jobs for identical machines with sequence-dependent setups, scaled to whole units.</summary>
internal sealed class ParallelInstance : Instance
{
    public const int AnyMachine = -1;
    public const int MaxJobsWithSetups = 2_000;

    // A row for each predecessor, then one for a machine's first job. Null when every setup is 0.
    private readonly long[]? _setups;

    /// <param name="setup">From one job to another; the job count stands for an empty machine.</param>
    public ParallelInstance(int machines, IReadOnlyList<ParallelJob> jobs, Func<int, int, decimal>? setup = null)
    {
        var count = jobs.Count;
        if (count == 0)
            throw new InputException("there are no jobs.");
        if (setup is not null && count > MaxJobsWithSetups)
        {
            throw new InputException(
                $"{count} jobs are more than the limit of {MaxJobsWithSetups} for an instance with setups."
            );
        }
        var (id, _, _, _, pin) = jobs.FirstOrDefault(job => job.Machine > machines);
        if (pin > 0)
            throw new InputException($"job {id} is pinned to machine {pin}, but the last machine is {machines}.");

        var setups = setup is null ? [] : ListSetups(count, setup);
        var longestSetup = setups.DefaultIfEmpty().Max();
        TimeScale = Scale.Of(jobs.Select(job => job.Processing).Concat(jobs.Select(job => job.Due)).Concat(setups));
        WeightScale = Scale.Of(jobs.Select(job => job.Weight));
        var horizon = jobs.Sum(job => job.Processing + longestSetup) + jobs.Max(job => job.Due);
        Overflow.Refuse(TimeScale.Factor * (double)horizon, WeightScale.Factor * (double)jobs.Sum(job => job.Weight));

        Machines = machines;
        JobIds = [.. jobs.Select(job => job.Id)];
        Processing = TimeScale.ToUnits(jobs.Select(job => job.Processing));
        Due = TimeScale.ToUnits(jobs.Select(job => job.Due));
        Weight = WeightScale.ToUnits(jobs.Select(job => job.Weight));
        Pin = [.. jobs.Select(job => job.Machine - 1)];
        _setups = longestSetup > 0 ? TimeScale.ToUnits(setups) : null;
    }

    internal override Problem Problem => ParallelTardinessProblem.Definition;

    public override IReadOnlyList<string> JobIds { get; }

    public override int Machines { get; }

    public override Scale TimeScale { get; }

    public override Scale WeightScale { get; }

    public long[] Processing { get; }

    public long[] Due { get; }

    public long[] Weight { get; }

    /// <summary>Each job's machine from 0, or <see cref="AnyMachine"/>.</summary>
    public int[] Pin { get; }

    public bool HasSetups => _setups is not null;

    /// <summary>The predecessor of a machine's first job.</summary>
    public int NoJob => Processing.Length;

    public long Setup(int from, int to) => _setups is null ? 0 : _setups[from * Processing.Length + to];

    public override Solution CreateSolution(int[] jobOrder) => new ParallelSolution(this, jobOrder);

    public override long? OperationLength(int job, int index, int machine) => Processing[job];

    protected override void CheckConstraints(Checker checker) => ParallelChecker.Check(this, checker);

    internal override double[] Measure(Operation[] schedule) => ParallelChecker.Measure(this, schedule);

    internal override Operation[] Decode(Answer answer)
    {
        if (!answer.PerMachine)
            return Dispatch.Sequence(this, answer.Sequence);
        return answer.Lists.Length <= Machines
            ? [.. answer.Lists.SelectMany((list, machine) => Dispatch.List(this, machine, list))]
            : throw new InvalidScheduleException($"there are {answer.Lists.Length} lists for {Machines} machines");
    }

    internal override IEnumerable<Pause> Pauses(Operation[] schedule)
    {
        var order = Schedule.InTimeOrder(schedule);
        for (var index = 0; index < order.Length; index++)
        {
            var (job, machine, start, _) = order[index];
            var from = index > 0 && order[index - 1].Machine == machine ? order[index - 1].Job : NoJob;
            yield return new Pause(PauseKind.Setup, machine, start - Setup(from, job), start);
        }
    }

    public override long? DueDate(int job) => Due[job];

    public override long JobWeight(int job) => Weight[job];

    internal override void WriteContent(Utf8JsonWriter json)
    {
        json.WriteNumber("machines", Machines);
        json.WriteStartArray("jobs");
        for (var job = 0; job < Jobs; job++)
        {
            json.WriteStartObject();
            json.WriteString("id", JobIds[job]);
            json.WriteNumber("processing", TimeScale.ToDecimal(Processing[job]));
            json.WriteNumber("due", TimeScale.ToDecimal(Due[job]));
            json.WriteNumber("weight", WeightScale.ToDecimal(Weight[job]));
            if (Pin[job] != AnyMachine)
                json.WriteNumber("machine", Pin[job] + 1);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        if (_setups is null)
            return;
        json.WriteStartArray("setups");
        for (var from = 0; from < Jobs; from++)
            WriteTimes(json, _setups.AsSpan(from * Jobs, Jobs));
        json.WriteEndArray();
        json.WritePropertyName("initial_setups");
        WriteTimes(json, _setups.AsSpan(NoJob * Jobs));
    }

    private static IEnumerable<decimal> ListSetups(int jobs, Func<int, int, decimal> setup)
    {
        for (var from = 0; from <= jobs; from++)
        {
            for (var to = 0; to < jobs; to++)
                yield return from == to ? 0 : setup(from, to);
        }
    }
}
