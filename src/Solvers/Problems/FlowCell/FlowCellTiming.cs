using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>
/// The plain evaluator, and its steps. A head is when each machine is free; a tail is the time left from then on. A job
/// changes a head by next(k) = max(next(k-1), head(k) + setup(k)) + p(k).
/// </summary>
internal static class FlowCellTiming
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Makespan(FlowCellInstance instance, ReadOnlySpan<int> jobs)
    {
        Span<long> head = stackalloc long[instance.Machines];
        Run(instance, head, instance.NoFamily, jobs);
        return head[^1];
    }

    /// <summary>The instance's objective, whichever of the four it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Value(FlowCellInstance instance, ReadOnlySpan<int> jobs)
    {
        Span<long> head = stackalloc long[instance.Machines];
        var previous = instance.NoFamily;
        long value = 0;
        foreach (var job in jobs)
        {
            value = Append(instance, head, previous, job, value);
            previous = instance.Family[job];
        }
        return value;
    }

    /// <summary>Moves a head past a job, which may wait for its release, and gives the objective so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Append(FlowCellInstance instance, Span<long> head, int previous, int job, long value)
    {
        var family = instance.Family[job];
        if (family != previous)
            Add(head, instance.Setups(previous, family));
        head[0] = Branchless.Max(head[0], instance.Releases[job]);
        Forward(head, head, instance.Times(job));
        return instance.Goal == Goal.Makespan ? head[^1] : value + instance.Cost(job, head[^1]);
    }

    public static Operation[] Schedule(FlowCellInstance instance, int[] jobs)
    {
        var head = new long[instance.Machines];
        var schedule = new List<Operation>(instance.Processing.Length);
        var previous = instance.NoFamily;
        foreach (var job in jobs)
        {
            Append(instance, head, previous, job, value: 0);
            for (var machine = 0; machine < head.Length; machine++)
                schedule.Add(new(job, machine, head[machine] - instance.Times(job)[machine], head[machine]));
            previous = instance.Family[job];
        }
        return [.. schedule];
    }

    /// <summary>Moves a head past some jobs and their setups, where there are no releases.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(FlowCellInstance instance, Span<long> head, int previous, ReadOnlySpan<int> jobs)
    {
        foreach (var job in jobs)
        {
            var family = instance.Family[job];
            if (family != previous)
                Add(head, instance.Setups(previous, family));
            previous = family;
            Forward(head, head, instance.Times(job));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<long> row, ReadOnlySpan<long> setups)
    {
        for (var machine = 0; machine < row.Length; machine++)
            row[machine] += setups[machine];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward(ReadOnlySpan<long> head, Span<long> next, ReadOnlySpan<long> times)
    {
        long end = 0;
        for (var machine = 0; machine < times.Length; machine++)
        {
            end = Branchless.Max(end, head[machine]) + times[machine];
            next[machine] = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Backward(ReadOnlySpan<long> tail, Span<long> previous, ReadOnlySpan<long> times)
    {
        long rest = 0;
        for (var machine = times.Length - 1; machine >= 0; machine--)
        {
            rest = Branchless.Max(rest, tail[machine]) + times[machine];
            previous[machine] = rest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Join(ReadOnlySpan<long> head, ReadOnlySpan<long> tail)
    {
        long longest = 0;
        for (var machine = 0; machine < head.Length; machine++)
            longest = Branchless.Max(longest, head[machine] + tail[machine]);
        return longest;
    }
}
