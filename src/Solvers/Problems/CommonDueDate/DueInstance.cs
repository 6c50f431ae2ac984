using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.CommonDueDate;

internal readonly record struct DueJob(
    string Id,
    decimal Processing,
    decimal Earliness = 1,
    decimal Tardiness = 1,
    decimal Release = 0
);

/// <summary>The machine is down from Start for Duration.</summary>
/// <param name="Resumable">Whether a job that is interrupted goes on afterwards.</param>
internal sealed record Maintenance(decimal Start, decimal Duration, bool Resumable);

/// <summary>Jobs for one machine with one due date, scaled to whole units.</summary>
internal sealed class DueInstance : Instance
{
    public DueInstance(IReadOnlyList<DueJob> jobs, decimal due, Maintenance? maintenance)
    {
        if (jobs.Count == 0)
            throw new InputException("there are no jobs.");
        maintenance = maintenance is { Duration: > 0 } ? maintenance : null;
        var instant = jobs.FirstOrDefault(job => job.Processing == 0);
        if (maintenance is { Resumable: true } && instant.Id is not null)
        {
            throw new InputException(
                $"job {instant.Id} takes no time, so it is neither before nor after a resumable window. Leave it out."
            );
        }

        decimal[] others = [due, maintenance?.Start ?? 0, maintenance?.Duration ?? 0];
        TimeScale = Scale.Of(jobs.Select(job => job.Processing).Concat(jobs.Select(job => job.Release)).Concat(others));
        WeightScale = Scale.Of(jobs.Select(job => job.Earliness).Concat(jobs.Select(job => job.Tardiness)));
        var horizon = jobs.Sum(job => job.Processing) + jobs.Max(job => job.Release) + others.Sum();
        var weight = jobs.Sum(job => job.Earliness + job.Tardiness);
        Overflow.Refuse(TimeScale.Factor * (double)horizon, WeightScale.Factor * (double)weight);

        JobIds = [.. jobs.Select(job => job.Id)];
        Processing = TimeScale.ToUnits(jobs.Select(job => job.Processing));
        Release = TimeScale.ToUnits(jobs.Select(job => job.Release));
        Earliness = WeightScale.ToUnits(jobs.Select(job => job.Earliness));
        Tardiness = WeightScale.ToUnits(jobs.Select(job => job.Tardiness));
        Due = TimeScale.ToUnits(due);
        WindowStart = TimeScale.ToUnits(maintenance?.Start ?? 0);
        WindowLength = TimeScale.ToUnits(maintenance?.Duration ?? 0);
        Resumable = maintenance?.Resumable ?? false;
    }

    internal override Problem Problem => CommonDueDateProblem.Definition;

    public override IReadOnlyList<string> JobIds { get; }

    public override int Machines => 1;

    public override Scale TimeScale { get; }

    public override Scale WeightScale { get; }

    public long[] Processing { get; }

    public long[] Release { get; }

    public long[] Earliness { get; }

    public long[] Tardiness { get; }

    public long Due { get; }

    public long WindowStart { get; }

    /// <summary>0 if there is no window.</summary>
    public long WindowLength { get; }

    public long WindowEnd => WindowStart + WindowLength;

    public bool Resumable { get; }

    /// <summary>Nothing can force the machine to idle.</summary>
    public bool IsClassic => WindowLength == 0 && !Release.AsSpan().ContainsAnyExcept(0);

    internal override IReadOnlyList<KeyValuePair<string, string>> Attributes => [new("jobs", Numbers.Format(Jobs))];

    public override Solution CreateSolution(int[] jobOrder) => new DueSolution(this, jobOrder);

    protected override void CheckConstraints(Checker checker) => DueChecker.Check(this, checker);

    internal override double[] Measure(Operation[] schedule) => DueChecker.Measure(this, schedule);

    internal override long? LengthFrom(int job, int index, int machine, long start)
    {
        var isInterrupted = Resumable && start < WindowStart && start + Processing[job] > WindowStart;
        return Processing[job] + (isInterrupted ? WindowLength : 0);
    }

    internal override Operation[] Decode(Answer answer)
    {
        if (answer.Start is not { } start)
            return new BestStart(this).Schedule(answer.Sequence);

        // A program may print a whole number with the noise of floating point.
        const decimal Noise = 1e-10m;
        var inRange = start >= 0 && (double)start * TimeScale.Factor < Scale.LargestExact;
        var units = inRange ? TimeScale.ToUnits(start + Noise) : 0;
        if (inRange && Math.Abs(TimeScale.ToDecimal(units) - start) <= Noise)
            return DueTiming.Schedule(this, answer.Sequence, units);
        throw new InvalidScheduleException(
            $"the start {Numbers.Format(start)} is out of range, or has more decimals than the instance's times"
        );
    }

    internal override IEnumerable<Pause> Pauses(Operation[] schedule) =>
        [new(PauseKind.Maintenance, 0, WindowStart, WindowEnd)];

    public override long? DueDate(int job) => Due;

    public override long ReleaseDate(int job) => Release[job];

    public override long JobWeight(int job) => Tardiness[job];

    internal override void WriteContent(Utf8JsonWriter json)
    {
        json.WriteNumber("due", TimeScale.ToDecimal(Due));
        if (WindowLength > 0)
        {
            json.WriteStartObject("maintenance");
            json.WriteNumber("start", TimeScale.ToDecimal(WindowStart));
            json.WriteNumber("duration", TimeScale.ToDecimal(WindowLength));
            json.WriteBoolean("resumable", Resumable);
            json.WriteEndObject();
        }
        json.WriteStartArray("jobs");
        for (var job = 0; job < Jobs; job++)
        {
            json.WriteStartObject();
            json.WriteString("id", JobIds[job]);
            json.WriteNumber("processing", TimeScale.ToDecimal(Processing[job]));
            json.WriteNumber("earliness_weight", WeightScale.ToDecimal(Earliness[job]));
            json.WriteNumber("tardiness_weight", WeightScale.ToDecimal(Tardiness[job]));
            json.WriteNumber("release", TimeScale.ToDecimal(Release[job]));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
