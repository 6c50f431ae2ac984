using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>The order in which the jobs pass the line.</summary>
internal sealed class ShopSolution(ShopInstance instance, int[] sequence) : Solution(instance, sequence)
{
    public override Operation[] Decode(ReadOnlySpan<int> encoding) => ShopTiming.Schedule(instance, encoding);

    protected override long Evaluate(ReadOnlySpan<int> encoding) => ShopTiming.Value(instance, encoding);
}

/// <summary>
/// The plain evaluator: every operation starts as early as the links allow. With buffers that is
/// end(j, k) = max(end(j, k-1), end(j-1, k)) + p(j, k). A no-wait link then pulls the earlier operation up to the later
/// one, and without a buffer a machine is free only when its job has started on the next. A setup or a
/// release only makes a machine ready later than it is free.
/// </summary>
internal static class ShopTiming
{
    /// <summary>The objective of all the jobs or of some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Value(ShopInstance instance, ReadOnlySpan<int> sequence)
    {
        if (instance.IsClassic)
            return Makespan(instance, sequence);
        Span<long> free = stackalloc long[instance.Machines];
        var cost = AppendAll(instance, SetupTimes.Initial, sequence, free);
        return instance.MinimisesSum ? cost : free[^1];
    }

    /// <summary>Times some jobs after another, and gives what they add to the objective if that is a sum.</summary>
    /// <param name="free">When each machine can take its next job; updated.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long AppendAll(ShopInstance instance, int previous, ReadOnlySpan<int> jobs, Span<long> free)
    {
        Span<long> start = stackalloc long[instance.Machines];
        var isSum = instance.MinimisesSum;
        long cost = 0;
        foreach (var job in jobs)
        {
            MakeReady(instance, previous, job, free);
            Append(instance, job, free, start);
            cost += isSum ? instance.Cost(job, free[^1]) : 0;
            previous = job;
        }
        return cost;
    }

    /// <summary>Leaves out any setups and releases.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Makespan(ShopInstance instance, ReadOnlySpan<int> sequence)
    {
        Span<long> free = stackalloc long[instance.Machines];
        Span<long> start = stackalloc long[instance.Machines];
        foreach (var job in sequence)
            Append(instance, job, free, start);
        return free[^1];
    }

    public static Operation[] Schedule(ShopInstance instance, ReadOnlySpan<int> sequence)
    {
        var machines = instance.Machines;
        var free = new long[machines];
        var start = new long[machines];
        var schedule = new Operation[sequence.Length * machines];
        for (var position = 0; position < sequence.Length; position++)
        {
            var job = sequence[position];
            var times = instance.Times(job);
            MakeReady(instance, position == 0 ? SetupTimes.Initial : sequence[position - 1], job, free);
            Append(instance, job, free, start);
            for (var machine = 0; machine < machines; machine++)
            {
                schedule[position * machines + machine] =
                    new(job, machine, start[machine], start[machine] + times[machine]);
            }
        }
        return schedule;
    }

    /// <param name="free">When each machine can take its next job; updated.</param>
    /// <param name="start">Receives the job's start on each machine.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Append(ShopInstance instance, int job, Span<long> free, Span<long> start)
    {
        var times = instance.Times(job);
        long arrival = 0;
        for (var machine = 0; machine < times.Length; machine++)
        {
            var begins = Branchless.Max(arrival, free[machine]);
            arrival = begins + times[machine];
            start[machine] = begins;
            free[machine] = arrival;
        }
        var links = instance.Links;
        for (var machine = links.Length - 1; machine >= 0; machine--)
        {
            if (links[machine] == Link.NoWait)
                start[machine] = start[machine + 1] - times[machine];
            if (links[machine] != Link.Buffer)
                free[machine] = start[machine + 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MakeReady(ShopInstance instance, int previous, int job, Span<long> free)
    {
        var setups = instance.SetupsBetween(previous, job);
        for (var machine = 0; machine < setups.Length; machine++)
            free[machine] += setups[machine];
        free[0] = Branchless.Max(free[0], instance.Releases[job]);
    }
}
