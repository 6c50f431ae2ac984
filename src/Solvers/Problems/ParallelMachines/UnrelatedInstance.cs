using System.Runtime.CompilerServices;
using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>Jobs that each run on one machine, with a time and setups of that machine's own.</summary>
internal sealed class UnrelatedInstance : DatedInstance
{
    // Job by job, then machine by machine.
    private readonly long[] _processing;

    /// <param name="jobs">Each with a time for every machine.</param>
    /// <param name="terms">One for each job, or null if no job has any.</param>
    public UnrelatedInstance(
        IReadOnlyList<(string Id, decimal[] Times)> jobs,
        SetupMatrices? setups = null,
        IReadOnlyList<JobTerms>? terms = null
    )
    {
        if (jobs.Count == 0 || jobs[0].Times.Length == 0)
            throw new InputException(jobs.Count == 0 ? "there are no jobs." : "there are no machines.");
        Machines = jobs[0].Times.Length;
        var (id, own) = jobs.FirstOrDefault(job => job.Times.Length != Machines);
        if (own is not null)
        {
            throw new InputException(
                $"job {id} has {own.Length} processing times, but job {jobs[0].Id} has {Machines}."
            );
        }
        FlowLine.RefuseSize(jobs.Count, Machines);

        var times = jobs.SelectMany(job => job.Times);
        TimeScale = Scale.Of(times.Concat(setups?.Values ?? []).Concat(JobTerms.TimesOf(terms)));
        JobIds = [.. jobs.Select(job => job.Id)];
        SetTerms(terms, TimeScale.Factor * (double)jobs.Sum(job => job.Times.Max() + (setups?.Longest ?? 0)));
        _processing = TimeScale.ToUnits(times);
        Setups = setups is null ? null : new(setups, TimeScale);
    }

    public override IReadOnlyList<string> JobIds { get; }

    public override int Machines { get; }

    public override Scale TimeScale { get; }

    /// <summary>Null if all are 0.</summary>
    public SetupTimes? Setups { get; }

    /// <summary>Whether the objective depends only on each machine's sum of times and setups.</summary>
    public bool CountsOnlyLoads => Goal == Goal.Makespan && !HasReleases;

    internal override Problem Problem => ParallelMachinesProblem.Definition;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Time(int job, int machine) => _processing[job * Machines + machine];

    public long ShortestTime(int job) => Enumerable.Range(0, Machines).Min(machine => Time(job, machine));

    /// <param name="from">The previous job, or <see cref="SetupTimes.Initial"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int machine, int from, int to) => Setups is { } setups ? setups[machine, from, to] : 0;

    public override long? OperationLength(int job, int index, int machine) => Time(job, machine);

    public override Solution CreateSolution(int[] jobOrder) =>
        new UnrelatedSolution(this, UnrelatedTiming.Encode(this, UnrelatedTiming.Dispatch(this, jobOrder)));

    internal override Operation[] Decode(Answer answer)
    {
        if (!answer.PerMachine)
            return base.Decode(answer);
        return answer.Lists.Length <= Machines
            ? UnrelatedTiming.Schedule(this, UnrelatedTiming.Encode(this, answer.Lists))
            : throw new InvalidScheduleException($"there are {answer.Lists.Length} lists for {Machines} machines");
    }

    // Each is drawn just before its job, since a setup that ends earlier gains nothing.
    internal override IEnumerable<Pause> Pauses(Operation[] schedule)
    {
        var order = Schedule.InTimeOrder(schedule);
        for (var index = 0; index < order.Length; index++)
        {
            var (job, machine, start, _) = order[index];
            var from = index > 0 && order[index - 1].Machine == machine ? order[index - 1].Job : SetupTimes.Initial;
            yield return new Pause(PauseKind.Setup, machine, start - Setup(machine, from, job), start);
        }
    }

    internal override void WriteContent(Utf8JsonWriter json)
    {
        json.WriteNumber("machines", Machines);
        json.WriteStartArray("jobs");
        for (var job = 0; job < Jobs; job++)
        {
            json.WriteStartObject();
            json.WriteString("id", JobIds[job]);
            json.WritePropertyName("processing");
            WriteTimes(json, _processing.AsSpan(job * Machines, Machines));
            WriteTerms(json, job);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        Setups?.Write(json);
    }

    protected override void CheckConstraints(Checker checker)
    {
        checker.RequireOperations(_ => 1);
        Operation? previous = null;
        foreach (var operation in checker.Operations)
        {
            var (job, machine, start, _) = operation;
            checker.RequireLength(operation, Time(job, machine));
            var ready = previous is { } before && before.Machine == machine
                ? before.End + Setup(machine, before.Job, job)
                : Setup(machine, SetupTimes.Initial, job);
            checker.Require(start >= ready, operation, "starts before the previous job and the setup have ended");
            previous = operation;
        }
    }
}
