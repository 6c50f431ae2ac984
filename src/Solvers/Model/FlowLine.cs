using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;

namespace ExperimentGrid.Solvers.Model;

/// <summary>An instance in which every job visits every machine, and all machines see the jobs in one order.</summary>
internal abstract class FlowLine : DatedInstance
{
    public static readonly IReadOnlyList<Measure> Measures =
    [
        new("makespan", "when the last job ends"),
        new("mean_flow_time", "the mean end time of the jobs"),
        new("utilisation", "processing time over machines times makespan"),
    ];

    /// <param name="setups">Any other times, which share the scale.</param>
    /// <param name="terms">One for each job, or null if no job has any.</param>
    protected FlowLine(
        IReadOnlyList<(string Id, decimal[] Times)> jobs,
        IEnumerable<decimal> setups,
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
        RefuseSize(jobs.Count, Machines);

        var times = jobs.SelectMany(job => job.Times);
        TimeScale = Scale.Of(times.Concat(setups).Concat(JobTerms.TimesOf(terms)));
        JobIds = [.. jobs.Select(job => job.Id)];
        SetTerms(terms, TimeScale.Factor * (double)(times.Sum() + jobs.Count * setups.DefaultIfEmpty().Max()));
        Processing = TimeScale.ToUnits(times);
    }

    public sealed override IReadOnlyList<string> JobIds { get; }

    public sealed override int Machines { get; }

    public sealed override Scale TimeScale { get; }

    /// <summary>Job by job, then machine by machine.</summary>
    public long[] Processing { get; }

    public static void RefuseSize(long jobs, long machines)
    {
        if (jobs > MaxJobs || machines > MaxMachines || jobs * machines > MaxOperations)
        {
            throw new InputException(
                $"{jobs} jobs on {machines} machines pass the limits of {MaxJobs} jobs, "
                    + $"{MaxMachines} machines and {MaxOperations} operations."
            );
        }
    }

    public ReadOnlySpan<long> Times(int job) => Processing.AsSpan(job * Machines, Machines);

    public long TotalTime(int job)
    {
        long total = 0;
        foreach (var time in Times(job))
            total += time;
        return total;
    }

    public sealed override long? OperationLength(int job, int index, int machine) => Times(job)[machine];

    internal sealed override double[] Measure(Operation[] schedule)
    {
        var ends = Objective.CompletionTimes(this, schedule);
        Array.Sort(ends);
        var makespan = ends[^1];
        var sumOfEnds = 0.0;
        foreach (var end in ends)
            sumOfEnds += end;
        return
        [
            TimeScale.ToDouble(makespan),
            sumOfEnds / (TimeScale.Factor * Jobs),
            makespan == 0 ? 0 : Processing.Sum() / ((double)makespan * Machines),
        ];
    }

    protected sealed override void CheckConstraints(Checker checker)
    {
        var rows = ByPosition(checker);
        for (var position = 0; position < rows.Length; position++)
        {
            for (var machine = 0; machine < Machines; machine++)
            {
                var operation = rows[position][machine];
                if (machine > 0 && operation.Start < rows[position][machine - 1].End)
                    throw checker.Refusal(operation, "starts before it has ended on the previous machine");
                if (position > 0 && operation.Start < rows[position - 1][machine].End)
                    throw checker.Refusal(operation, "overlaps or overtakes another job");
            }
        }
        CheckOwnRules(checker, rows);
    }

    /// <param name="rows">For each position in the line's order, that job's operations.</param>
    protected abstract void CheckOwnRules(Checker checker, Operation[][] rows);

    /// <summary>
    /// Requires each operation once, and sorts the jobs by their times. Jobs that tie throughout stay as listed.
    /// </summary>
    protected Operation[][] ByPosition(Checker checker)
    {
        var rowOf = new Operation[Jobs][];
        var rows = new Operation[Jobs][];
        var listedJobs = 0;
        var seen = new bool[Processing.Length];
        foreach (var operation in checker.Listed)
        {
            var index = operation.Job * Machines + operation.Machine;
            checker.Require(!seen[index], operation, "is scheduled twice");
            checker.RequireLength(operation, Processing[index]);
            seen[index] = true;
            if (rowOf[operation.Job] is null)
            {
                rowOf[operation.Job] = new Operation[Machines];
                rows[listedJobs] = rowOf[operation.Job];
                listedJobs++;
            }
            rowOf[operation.Job][operation.Machine] = operation;
        }
        var missing = Array.IndexOf(seen, false);
        if (missing >= 0)
        {
            var (job, machine) = Math.DivRem(missing, Machines);
            throw new InvalidScheduleException($"job {JobIds[job]} is missing on machine {machine + 1}");
        }
        return AreInOrder(rows) ? rows : [.. rows.OrderBy(SumOfTimes)];
    }

    protected void WriteJobs(Utf8JsonWriter json, Action<int>? writeMore = null)
    {
        json.WriteStartArray("jobs");
        for (var job = 0; job < Jobs; job++)
        {
            json.WriteStartObject();
            json.WriteString("id", JobIds[job]);
            writeMore?.Invoke(job);
            json.WritePropertyName("processing");
            WriteTimes(json, Times(job));
            WriteTerms(json, job);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static bool AreInOrder(Operation[][] rows)
    {
        Int128 previous = 0;
        foreach (var row in rows)
        {
            var sum = SumOfTimes(row);
            if (sum < previous)
                return false;
            previous = sum;
        }
        return true;
    }

    private static Int128 SumOfTimes(Operation[] row)
    {
        Int128 sum = 0;
        foreach (var operation in row)
            sum += operation.Start + operation.End;
        return sum;
    }
}
