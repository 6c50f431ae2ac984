using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>
/// Simulated annealing, which Santos, Toffolo, Silva and Vanden Berghe found best for this problem, with the steps of
/// Christiaens and Vanden Berghe: take runs of jobs off a few machines, and put each job back at its best place.
/// </summary>
internal sealed class RuinSearch : IterativeSearch
{
    private const int StepsInARound = 100;
    private const int MostRuns = 3;
    private const int LongestRun = 3;
    private const int StepsForAWildOne = 20;
    private const int MostJobsForQuickSteps = 500;

    private readonly UnrelatedInstance _instance;
    private readonly Inserter _inserter;
    private readonly RandomStream _random;
    private readonly Cooling _cooling;

    // The present and the accepted solution, and the machines on which they differ.
    private readonly MachineList[] _lists;
    private readonly MachineList[] _accepted;
    private readonly List<int> _changed = [];
    private readonly bool[] _isChanged;

    private readonly int[] _removed = new int[MostRuns * LongestRun];
    private readonly int[] _encoding;
    private int _removedCount;

    public RuinSearch(UnrelatedInstance instance, Inserter inserter, RunContext context)
        : base(context)
    {
        _instance = instance;
        _inserter = inserter;
        _random = context.Random;
        _cooling = new(instance);
        _lists = [.. Enumerable.Range(0, instance.Machines).Select(machine => new MachineList(instance, machine))];
        _accepted = [.. Enumerable.Range(0, instance.Machines).Select(machine => new MachineList(instance, machine))];
        _isChanged = new bool[instance.Machines];

        var start = UnrelatedRules.Best(instance);
        foreach (var (machine, jobs) in start.Index())
        {
            _lists[machine].Assign(jobs);
            _accepted[machine].Assign(jobs);
        }
        _encoding = UnrelatedTiming.Encode(instance, start);
        KeepStart(_encoding, UnrelatedTiming.Value(instance, _encoding));
    }

    public static MethodNote Method { get; } =
        new(
            "simulated annealing whose step takes runs of jobs off a few machines and puts each at its best place",
            Papers.All(
                "Santos, Toffolo, Silva and Vanden Berghe, Int. Trans. Oper. Res. 26, 2019",
                "Christiaens and Vanden Berghe, Transp. Sci. 54, 2020"
            )
        );

    protected override Operation[] Decode(int[] encoding) => UnrelatedTiming.Schedule(_instance, encoding);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Step()
    {
        if (Best == 0 || _encoding.Length == 1)
            return false;
        _cooling.NextRound(_lists);
        for (var step = 0; step < StepsInARound; step++)
        {
            if (_instance.Jobs > MostJobsForQuickSteps ? Clock.Look() : Clock.Poll())
                return false;
            var target = _instance.Goal == Goal.Makespan ? Best - 1 : DatedInstance.NeverDue;
            var energy = new Energy(target, _cooling.EndWeight);
            Ruin(target);
            Recreate(energy);
            KeepIfBest();
            Settle(accept: MetropolisCriterion.Accepts(Change(energy), _cooling.Temperature, _random));
        }
        return true;
    }

    // Each further machine is one on which a removed job is quick, so that room is made where it is wanted.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ruin(long target)
    {
        _removedCount = 0;
        RemoveRun(FirstMachine(target));
        for (var runs = _random.Between(1, MostRuns); runs > 1; runs--)
        {
            var machines = _inserter.QuickestFirst(_removed[_random.Between(0, _removedCount - 1)]);
            var rank = 0;
            while (rank + 1 < machines.Length && _random.Between(0, 2) != 0)
                rank++;
            RemoveRun(machines[rank]);
        }
    }

    // Any that has a job; now and then one that runs past the target, as one always does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FirstMachine(long target)
    {
        var wantsLate = _instance.Goal == Goal.Makespan && _random.Between(0, 3) == 0;
        var machine = _random.Between(0, _lists.Length - 1);
        while (_lists[machine].Count == 0 || (wantsLate && _lists[machine].Last.Time <= target))
            machine = machine + 1 == _lists.Length ? 0 : machine + 1;
        return machine;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveRun(int machine)
    {
        var list = _lists[machine];
        if (list.Count == 0)
            return;
        var length = _random.Between(1, Math.Min(LongestRun, list.Count));
        var first = _random.Between(0, list.Count - length);
        list.Jobs.Slice(first, length).CopyTo(_removed.AsSpan(_removedCount));
        _removedCount += length;
        list.Remove(first, length);
        MarkChanged(machine);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recreate(Energy energy)
    {
        var jobs = _removed.AsSpan(0, _removedCount);
        _random.Shuffle(jobs);

        // Best places alone cannot reach every schedule.
        var isWild = _random.Between(1, StepsForAWildOne) == 1;
        foreach (var job in jobs)
        {
            var place = isWild && _random.Between(0, 1) == 0 ? AnyPlace() : _inserter.Best(_lists, job, energy);
            _lists[place.Machine].Insert(place.Position, job);
            MarkChanged(place.Machine);
        }
    }

    private Insertion AnyPlace()
    {
        var machine = _random.Between(0, _lists.Length - 1);
        return new(machine, _random.Between(0, _lists[machine].Count), Change: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Change(Energy energy)
    {
        double change = 0;
        foreach (var machine in _changed)
            change += energy.Change(_accepted[machine].Last, _lists[machine].Last);
        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepIfBest()
    {
        long makespan = 0;
        long cost = 0;
        foreach (var list in _lists)
        {
            makespan = Math.Max(makespan, list.Last.Time);
            cost += list.Last.Cost;
        }
        var value = _instance.Goal == Goal.Makespan ? makespan : cost;
        if (value >= Best)
            return;

        var position = 0;
        foreach (var list in _lists)
        {
            if (list.Machine > 0)
                _encoding[position - 1] = _instance.Jobs + list.Machine - 1;
            list.Jobs.CopyTo(_encoding.AsSpan(position));
            position += list.Count + 1;
        }
        KeepIfBest(_encoding, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(bool accept)
    {
        foreach (var machine in _changed)
        {
            if (accept)
                _accepted[machine].CopyFrom(_lists[machine]);
            else
                _lists[machine].CopyFrom(_accepted[machine]);
            _isChanged[machine] = false;
        }
        _changed.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkChanged(int machine)
    {
        if (!_isChanged[machine])
            _changed.Add(machine);
        _isChanged[machine] = true;
    }
}
