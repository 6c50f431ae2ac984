using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>
/// For the makespan without releases. Job j between a and b adds p(j) + s(a,j) + s(j,b) - s(a,b) to a machine's load.
/// That is at least p(j) less the machine's longest present setup, which rules out most machines unseen.
/// </summary>
internal sealed class LoadInserter(UnrelatedInstance instance) : Inserter(instance)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Insertion Best(MachineList[] lists, int job, Energy energy)
    {
        var best = new Insertion(0, 0, double.PositiveInfinity);
        foreach (var machine in QuickestFirst(job))
        {
            var list = lists[machine];
            var last = list.Last;
            var loaded = last.Time + Instance.Time(job, machine);
            if (energy.Change(last, last with { Time = loaded - list.LongestSetup }) >= best.Change)
                continue;
            var (position, setups) = Instance.Setups is { } times ? LeastSetups(times, list, job) : (0, 0);
            var change = energy.Change(last, last with { Time = loaded + setups });
            if (change < best.Change)
                best = new(machine, position, change);
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Position, long Added) LeastSetups(SetupTimes times, MachineList list, int job)
    {
        var machine = list.Machine;
        var jobs = list.Jobs;
        var present = list.Setups;
        var onwards = times.From(machine, job);
        var previous = SetupTimes.Initial;
        var least = long.MaxValue / 2;
        var best = 0;
        for (var position = 0; position < jobs.Length; position++)
        {
            var added = times[machine, previous, job] + onwards[jobs[position]] - present[position];

            // A mask, since the processor could not predict a branch here.
            var isLess = (added - least) >> 63;
            best ^= (best ^ position) & (int)isLess;
            least ^= (least ^ added) & isLess;
            previous = jobs[position];
        }
        var atEnd = times[machine, previous, job];
        return atEnd < least ? (jobs.Length, atEnd) : (best, least);
    }
}
