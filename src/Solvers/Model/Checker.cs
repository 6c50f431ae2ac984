namespace ExperimentGrid.Solvers.Model;

/// <summary>
/// A schedule under examination. Every operation is already known to name a job and a machine of the instance, to start
/// at 0 or later, and not to end before it starts. The first requirement that fails refuses the schedule.
/// </summary>
public sealed class Checker
{
    private readonly Instance _instance;
    private Operation[]? _byMachine;
    private ILookup<int, Operation>? _onMachine;
    private ILookup<int, Operation>? _ofJob;

    internal Checker(Instance instance, Operation[] schedule)
    {
        _instance = instance;
        Listed = schedule;
        var jobs = instance.Jobs;
        var machines = instance.Machines;
        foreach (var operation in schedule)
        {
            if (operation.Job < 0 || operation.Job >= jobs)
                throw new InvalidScheduleException($"the instance has no job number {operation.Job + 1L}");
            var (_, machine, start, end) = operation;
            Require(machine >= 0 && machine < machines, operation, "uses a machine that does not exist");
            var inRange = start >= 0 && end >= start && end <= Scale.LargestExact;
            Require(inRange, operation, "has a start or an end out of range");
            Require(operation.Index >= 0, operation, "has an operation number below 1");
        }
    }

    /// <summary>All operations by machine, then by time. Those of no length at one instant stay as listed.</summary>
    public IReadOnlyList<Operation> Operations => ByMachine;

    internal Operation[] Listed { get; }

    internal Operation[] ByMachine => _byMachine ??= Schedule.InTimeOrder(Listed);

    /// <summary>A machine's operations in time order.</summary>
    public IReadOnlyList<Operation> OnMachine(int machine)
    {
        _onMachine ??= ByMachine.ToLookup(operation => operation.Machine);
        return [.. _onMachine[machine]];
    }

    /// <summary>A job's operations in time order. Those of no length at one instant stay as listed.</summary>
    public IReadOnlyList<Operation> OfJob(int job)
    {
        _ofJob ??= Listed.OrderBy(operation => (operation.Start, operation.End)).ToLookup(operation => operation.Job);
        return [.. _ofJob[job]];
    }

    /// <summary>Refuses the schedule unless a condition holds, as in "job 7 on machine 2 starts too early".</summary>
    /// <param name="condition">What a feasible schedule fulfils.</param>
    /// <param name="operation">The operation to blame.</param>
    /// <param name="otherwise">The rest of the sentence: <c>starts too early</c>.</param>
    public void Require(bool condition, Operation operation, string otherwise)
    {
        if (!condition)
            throw Refusal(operation, otherwise);
    }

    /// <summary>Requires every job to have so many operations.</summary>
    /// <param name="count">Is given a job.</param>
    public void RequireOperations(Func<int, int> count)
    {
        var seen = new int[_instance.Jobs];
        foreach (var operation in Listed)
        {
            var allowed = count(operation.Job);
            seen[operation.Job]++;
            if (seen[operation.Job] > allowed)
                throw Refusal(operation, allowed == 1 ? "is scheduled twice" : "has an operation too many");
        }
        for (var job = 0; job < seen.Length; job++)
        {
            if (seen[job] == count(job))
                continue;
            var fault = seen[job] == 0 ? "is missing" : $"has {seen[job]} of its {count(job)} operations";
            throw new InvalidScheduleException($"job {_instance.JobIds[job]} {fault}");
        }
    }

    /// <summary>Requires an operation to last exactly so long.</summary>
    public void RequireLength(Operation operation, long length) =>
        Require(operation.End - operation.Start == length, operation, "does not last its processing time");

    /// <summary>
    /// Requires each machine to work on one job at a time, and each job to be on one machine at a time.
    /// </summary>
    public void RequireNoOverlap()
    {
        var machineFree = new long[_instance.Machines];
        var jobFree = new long[_instance.Jobs];
        foreach (var operation in Listed.OrderBy(each => (each.Start, each.End)))
        {
            Require(operation.Start >= machineFree[operation.Machine], operation, "overlaps another operation there");
            Require(operation.Start >= jobFree[operation.Job], operation, "starts while the job is on another machine");
            machineFree[operation.Machine] = operation.End;
            jobFree[operation.Job] = operation.End;
        }
    }

    internal InvalidScheduleException Refusal(Operation operation, string rule) =>
        new($"job {_instance.JobIds[operation.Job]} on machine {operation.Machine + 1L} {rule}");
}
