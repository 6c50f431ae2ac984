using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>
/// What the annealing minimises, as a sum over the machines: the objective's part, plus the machine's end at some
/// weight. A machine's part of the makespan is how far it runs past a target. The ends reward short times and setups
/// also on machines that add nothing yet, where the objective itself is flat.
/// </summary>
/// <param name="Target">Beyond any time under a sum objective.</param>
internal readonly record struct Energy(long Target, double EndWeight)
{
    /// <summary>It never falls if the new state's time or cost grows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(MachineEnd from, MachineEnd to) => Part(to) - Part(from) + EndWeight * (to.Time - from.Time);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Part(MachineEnd last) => last.Cost + Math.Max(0, last.Time - Target);
}

/// <summary>A place for a job, and what it adds to the energy there.</summary>
internal readonly record struct Insertion(int Machine, int Position, double Change);

/// <summary>
/// Finds a job's best place by timing every machine's list in full with the job at each position. Of equal places the
/// first wins, taking the machines from the job's quickest on. The fast ones must choose the same.
/// </summary>
internal class Inserter
{
    // Job by job.
    private readonly int[] _quickestFirst;

    public Inserter(UnrelatedInstance instance)
    {
        Instance = instance;
        _quickestFirst =
        [
            .. Enumerable
                .Range(0, instance.Jobs)
                .SelectMany(job => Sequences.SortedBy(instance.Machines, machine => instance.Time(job, machine))),
        ];
    }

    protected UnrelatedInstance Instance { get; }

    public static Inserter Fastest(UnrelatedInstance instance) =>
        instance.CountsOnlyLoads ? new LoadInserter(instance) : new DelayInserter(instance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> QuickestFirst(int job) =>
        _quickestFirst.AsSpan(job * Instance.Machines, Instance.Machines);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual Insertion Best(MachineList[] lists, int job, Energy energy)
    {
        var best = new Insertion(0, 0, double.PositiveInfinity);
        foreach (var machine in QuickestFirst(job))
        {
            var jobs = lists[machine].Jobs;
            for (var position = 0; position <= jobs.Length; position++)
            {
                var last = MachineEnd.Idle;
                foreach (var earlier in jobs[..position])
                    last = UnrelatedTiming.Append(Instance, machine, last, earlier);
                last = UnrelatedTiming.Append(Instance, machine, last, job);
                foreach (var later in jobs[position..])
                    last = UnrelatedTiming.Append(Instance, machine, last, later);
                var change = energy.Change(lists[machine].Last, last);
                if (change < best.Change)
                    best = new(machine, position, change);
            }
        }
        return best;
    }
}
