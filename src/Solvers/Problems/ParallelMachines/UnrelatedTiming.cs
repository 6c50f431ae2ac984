using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>A machine after some jobs: the last of them, when that ends, and what they add to a sum.</summary>
internal readonly record struct MachineEnd(int Job, long Time, long Cost)
{
    public static MachineEnd Idle => new(SetupTimes.Initial, 0, 0);
}

/// <summary>
/// The plain evaluator. A job ends at max(previous end + setup, release) + processing time. An encoding is the jobs of
/// one machine after another, with a marker between two machines; markers are numbered on from the last job.
/// </summary>
internal static class UnrelatedTiming
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MachineEnd Append(UnrelatedInstance instance, int machine, MachineEnd before, int job)
    {
        var ready = before.Time + instance.Setup(machine, before.Job, job);
        var end = Branchless.Max(ready, instance.Releases[job]) + instance.Time(job, machine);
        return new(job, end, instance.Goal == Goal.Makespan ? 0 : before.Cost + instance.Cost(job, end));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Value(UnrelatedInstance instance, ReadOnlySpan<int> encoding)
    {
        var jobs = instance.Jobs;
        var machine = 0;
        var last = MachineEnd.Idle;
        long makespan = 0;
        foreach (var item in encoding)
        {
            if (item >= jobs)
            {
                machine++;
                last = MachineEnd.Idle with { Cost = last.Cost };
                continue;
            }
            last = Append(instance, machine, last, item);
            makespan = Branchless.Max(makespan, last.Time);
        }
        return instance.Goal == Goal.Makespan ? makespan : last.Cost;
    }

    public static Operation[] Schedule(UnrelatedInstance instance, ReadOnlySpan<int> encoding)
    {
        var schedule = new List<Operation>(instance.Jobs);
        var machine = 0;
        var last = MachineEnd.Idle;
        foreach (var item in encoding)
        {
            if (item >= instance.Jobs)
            {
                machine++;
                last = MachineEnd.Idle;
                continue;
            }
            last = Append(instance, machine, last, item);
            schedule.Add(new(item, machine, last.Time - instance.Time(item, machine), last.Time));
        }
        return [.. schedule];
    }

    /// <summary>Gives each job in turn to the machine on which it ends first, the lowest on ties.</summary>
    public static int[][] Dispatch(UnrelatedInstance instance, int[] order)
    {
        var lists = Enumerable.Range(0, instance.Machines).Select(_ => new List<int>()).ToArray();
        var ends = Enumerable.Repeat(MachineEnd.Idle, instance.Machines).ToArray();
        foreach (var job in order)
        {
            var best = 0;
            var earliest = Append(instance, 0, ends[0], job);
            for (var machine = 1; machine < ends.Length; machine++)
            {
                var end = Append(instance, machine, ends[machine], job);
                if (end.Time >= earliest.Time)
                    continue;
                best = machine;
                earliest = end;
            }
            ends[best] = earliest;
            lists[best].Add(job);
        }
        return Array.ConvertAll(lists, list => list.ToArray());
    }

    /// <param name="lists">Those of the first machines; any others stay idle.</param>
    public static int[] Encode(UnrelatedInstance instance, int[][] lists)
    {
        var encoding = new List<int>(instance.Jobs + instance.Machines);
        for (var machine = 0; machine < instance.Machines; machine++)
        {
            if (machine > 0)
                encoding.Add(instance.Jobs + machine - 1);
            if (machine < lists.Length)
                encoding.AddRange(lists[machine]);
        }
        return [.. encoding];
    }
}

internal sealed class UnrelatedSolution(UnrelatedInstance instance, int[] encoding) : Solution(instance, encoding)
{
    public override Operation[] Decode(ReadOnlySpan<int> encoding) => UnrelatedTiming.Schedule(instance, encoding);

    protected override long Evaluate(ReadOnlySpan<int> encoding) => UnrelatedTiming.Value(instance, encoding);
}
