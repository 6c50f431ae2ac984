using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>
/// For the sums, and for any objective with releases. An insertion delays the next job, and the jobs after that pass
/// the delay on or absorb it. While it is positive no cost falls, so a place is given up once it has cost too much.
/// </summary>
internal sealed class DelayInserter(UnrelatedInstance instance) : Inserter(instance)
{
    private readonly bool _delaysAllAlike = instance.Goal == Goal.FlowTime && !instance.HasReleases;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Insertion Best(MachineList[] lists, int job, Energy energy)
    {
        var best = new Insertion(0, 0, double.PositiveInfinity);
        foreach (var machine in QuickestFirst(job))
        {
            var list = lists[machine];
            for (var position = 0; position <= list.Count; position++)
            {
                var change = Change(list, position, job, energy, best.Change);
                if (change < best.Change)
                    best = new(machine, position, change);
            }
        }
        return best;
    }

    // The change of energy, or else some value that is not below the bound.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Change(MachineList list, int position, int job, Energy energy, double bound)
    {
        var jobs = list.Jobs;
        var before = list.Before;
        var old = list.Last;
        var last = UnrelatedTiming.Append(Instance, list.Machine, before[position], job);
        for (var next = position; next < jobs.Length; next++)
        {
            last = UnrelatedTiming.Append(Instance, list.Machine, last, jobs[next]);
            var delay = last.Time - before[next + 1].Time;
            var cost = old.Cost + last.Cost - before[next + 1].Cost;
            if (_delaysAllAlike || delay == 0)
                return energy.Change(old, new(old.Job, old.Time + delay, cost + delay * (jobs.Length - 1 - next)));
            var least = new MachineEnd(old.Job, Instance.HasReleases ? old.Time : old.Time + delay, cost);
            if (delay > 0 && energy.Change(old, least) >= bound)
                return bound;
        }
        return energy.Change(old, last);
    }
}
