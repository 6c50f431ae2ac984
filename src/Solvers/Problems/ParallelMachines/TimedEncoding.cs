using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>
/// Values a shift or an exchange by timing only the one or two machines that it changes, from the first change on.
/// Where only loads count, a run of jobs that stays on its machine keeps its length, so a move takes constant time.
/// </summary>
internal sealed class TimedEncoding(UnrelatedInstance instance, int[] items)
{
    // By position. A marker's place is the end of the machine before it.
    private readonly int[] _machineAt = new int[items.Length + 1];
    private readonly MachineEnd[] _before = new MachineEnd[items.Length + 1];

    // By machine: the position after its last job.
    private readonly int[] _limit = new int[instance.Machines];

    // The machines that end last, from the very last on. One of three is untouched by any move.
    private readonly int[] _latest = new int[Math.Min(3, instance.Machines)];
    private readonly bool _countsOnlyLoads = instance.CountsOnlyLoads;
    private long _total;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        var machine = 0;
        var last = MachineEnd.Idle;
        _total = 0;
        for (var position = 0; position <= items.Length; position++)
        {
            _machineAt[position] = machine;
            _before[position] = last;
            if (position < items.Length && items[position] < instance.Jobs)
            {
                last = UnrelatedTiming.Append(instance, machine, last, items[position]);
                continue;
            }
            _limit[machine] = position;
            _total += last.Cost;
            Rank(machine);
            machine++;
            last = MachineEnd.Idle;
        }
    }

    /// <summary>Whether the job there is on the first machine that ends last, or on one that adds to the sum.</summary>
    public bool IsCritical(int position) =>
        instance.Goal is Goal.Makespan ? _machineAt[position] == _latest[0] && EndOf(_latest[0]).Time > 0
        : instance.Goal is Goal.Other || EndOf(_machineAt[position]).Cost > 0;

    /// <param name="move">A swap of two jobs, or an insertion of one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Value(Move move)
    {
        var from = move.From;

        // The position before which the job comes to stand, or that of the other job.
        var to = move.IsSwap || move.To < from ? move.To : move.To + 1;
        var source = _machineAt[from];
        var target = _machineAt[to];
        if (source == target)
            return Total(source, WithinMachine(source, from, to, move.IsSwap), source, MachineEnd.Idle);

        var left = move.IsSwap ? Run(source, _before[from], to, to + 1) : _before[from];
        var joined = Run(target, _before[to], from, from + 1);
        return Total(
            source,
            Run(source, left, from + 1, _limit[source]),
            target,
            Run(target, joined, move.IsSwap ? to + 1 : to, _limit[target])
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MachineEnd WithinMachine(int machine, int from, int to, bool isSwap)
    {
        MachineEnd last;
        if (isSwap)
        {
            last = Run(machine, _before[from], to, to + 1);
            last = Run(machine, last, from + 1, to);
            last = Run(machine, last, from, from + 1);
            return Run(machine, last, to + 1, _limit[machine]);
        }

        // Two neighbouring runs change places, one of which is the job.
        var first = Math.Min(from, to);
        var middle = to < from ? from : from + 1;
        var end = to < from ? from + 1 : to;
        last = Run(machine, _before[first], middle, end);
        last = Run(machine, last, first, middle);
        return Run(machine, last, end, _limit[machine]);
    }

    // Appends the jobs at some positions. If they are several, they are already on that machine.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MachineEnd Run(int machine, MachineEnd last, int start, int end)
    {
        for (var position = start; position < end; position++)
        {
            last = UnrelatedTiming.Append(instance, machine, last, items[position]);
            if (_countsOnlyLoads && position + 1 < end)
                return _before[end] with { Time = last.Time + _before[end].Time - _before[position + 1].Time };
        }
        return last;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Total(int one, MachineEnd oneEnd, int other, MachineEnd otherEnd)
    {
        if (instance.Goal != Goal.Makespan)
            return _total + oneEnd.Cost - EndOf(one).Cost + (other == one ? 0 : otherEnd.Cost - EndOf(other).Cost);
        var changed = Math.Max(oneEnd.Time, otherEnd.Time);
        foreach (var machine in _latest)
        {
            if (machine != one && machine != other)
                return Math.Max(changed, EndOf(machine).Time);
        }
        return changed;
    }

    private void Rank(int machine)
    {
        var rank = Math.Min(machine, _latest.Length);
        while (rank > 0 && EndOf(_latest[rank - 1]).Time < EndOf(machine).Time)
        {
            if (rank < _latest.Length)
                _latest[rank] = _latest[rank - 1];
            rank--;
        }
        if (rank < _latest.Length)
            _latest[rank] = machine;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MachineEnd EndOf(int machine) => _before[_limit[machine]];
}
