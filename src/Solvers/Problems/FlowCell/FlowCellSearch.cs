using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>
/// Iterated greedy search on two levels. A round takes some families out and puts each back at its best place, disturbs
/// one family's jobs, and then moves jobs within their families and families within the line until nothing helps.
/// </summary>
internal sealed class FlowCellSearch : IterativeSearch
{
    private readonly FlowCellInstance _instance;
    private readonly RandomStream _random;
    private readonly double _temperature;

    // The solution: each family's jobs in their order, and the family in each slot of the line.
    private readonly int[][] _members;
    private readonly int[] _order;

    // The present and the accepted solution as job sequences.
    private readonly int[] _jobs;
    private readonly int[] _accepted;

    // The families or the jobs in the order in which they are taken up, which their moves must not disturb.
    private readonly int[] _turns;
    private readonly long[] _head;
    private readonly long[] _tails;
    private readonly long[] _jobTails;
    private long _value = long.MaxValue;

    private FlowCellSearch(FlowCellInstance instance, RunContext context)
        : base(context)
    {
        _instance = instance;
        _random = context.Random;
        _temperature = (double)instance.Processing.Sum() / instance.Processing.Length;
        var longestFirst = Sequences.SortedBy(instance.Jobs, job => -instance.TotalTime(job));
        var byFamily = longestFirst.ToLookup(job => instance.Family[job]);
        _members = [.. Enumerable.Range(0, instance.Families).Select(family => byFamily[family].ToArray())];
        _order = [.. byFamily.Select(family => family.Key)];
        _jobs = new int[instance.Jobs];
        _accepted = new int[instance.Jobs];
        _turns = new int[Math.Max(_order.Length, instance.FamilySizes.Max())];
        _head = new long[instance.Machines];
        _tails = new long[(_order.Length + 1) * instance.Machines];
        _jobTails = new long[_turns.Length * instance.Machines];
        Flatten();
        KeepStart(_jobs, FlowCellTiming.Makespan(instance, _jobs));
    }

    public static MethodNote Method { get; } =
        new("an iterated greedy search on the order of the families and of the jobs within each", Papers.RuizStuetzle);

    public static IterativeSearch Begin(FlowCellInstance instance, RunContext context) =>
        instance.HasTails ? new FlowCellSearch(instance, context) : new CellBlockSearch(instance, context);

    protected override Operation[] Decode(int[] encoding) => FlowCellTiming.Schedule(_instance, encoding);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Step()
    {
        if (Round > 0 && _jobs.Length == 1)
            return false;
        var placed = Round == 0 ? 0 : Disturb();
        for (var count = placed + 1; count <= _order.Length && !Clock.Poll(); count++)
            PlaceLastFamily(count);
        Descend();
        Flatten();
        var value = FlowCellTiming.Makespan(_instance, _jobs);
        KeepIfBest(_jobs, value);
        if (MetropolisCriterion.Accepts(_value, value, _temperature, _random))
        {
            _jobs.CopyTo(_accepted, 0);
            _value = value;
        }
        else
        {
            RestoreAccepted();
        }
        return true;
    }

    private void RestoreAccepted()
    {
        var position = 0;
        for (var slot = 0; slot < _order.Length; slot++)
        {
            var family = _instance.Family[_accepted[position]];
            var members = _members[family];
            _order[slot] = family;
            _accepted.AsSpan(position, members.Length).CopyTo(members);
            position += members.Length;
        }
    }

    // Gives the number of families that stay in place; the others are behind them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Disturb()
    {
        var staying = Math.Max(0, _order.Length - _random.Between(1, 4));
        for (var last = _order.Length - 1; last >= staying; last--)
            Move.Insertion(_random.Between(0, last), last).Apply(_order);
        _random.Shuffle(_members[_order[^1]]);
        return staying;
    }

    // Moves jobs and families in turns, until either finds nothing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend()
    {
        var afterJobs = SortJobs();
        while (!Clock.Poll())
        {
            var afterFamilies = SortFamilies();
            if (afterFamilies >= afterJobs)
                return;
            afterJobs = SortJobs();
            if (afterJobs >= afterFamilies)
                return;
        }
    }

    // Puts every family at its best place.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long SortFamilies()
    {
        var value = long.MaxValue;
        _order.CopyTo(_turns, 0);
        for (var turn = 0; turn < _order.Length && !Clock.Poll(); turn++)
        {
            Move.Insertion(Array.IndexOf(_order, _turns[turn]), _order.Length - 1).Apply(_order);
            value = PlaceLastFamily(_order.Length);
        }
        return value;
    }

    // Moves the last of so many families to its best place among them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long PlaceLastFamily(int count)
    {
        var family = _order[count - 1];
        var best = (Value: long.MaxValue, Slot: 0);
        var ties = 0;
        FillTails(count - 1);
        Span<long> head = stackalloc long[_instance.Machines];
        Span<long> trial = stackalloc long[_instance.Machines];
        for (var slot = 0; slot < count; slot++)
        {
            head.CopyTo(trial);
            FlowCellTiming.Run(_instance, trial, FamilyBefore(slot), _members[family]);
            if (slot < count - 1)
            {
                FlowCellTiming.Add(trial, _instance.Setups(family, _order[slot]));
                FlowCellTiming.Run(_instance, head, FamilyBefore(slot), _members[_order[slot]]);
            }
            var value = FlowCellTiming.Join(trial, Row(_tails, slot));
            if (value > best.Value)
                continue;

            // Each of equally good slots has the same chance.
            ties = value < best.Value ? 0 : ties + 1;
            if (ties == 0 || _random.Between(0, ties) == 0)
                best = (value, slot);
        }
        Move.Insertion(count - 1, best.Slot).Apply(_order);
        return best.Value;
    }

    // Puts every job at its best place in its family, one family after another.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long SortJobs()
    {
        FillTails(_order.Length);
        Span<long> head = stackalloc long[_instance.Machines];
        Span<long> tail = stackalloc long[_instance.Machines];
        for (var slot = 0; slot < _order.Length; slot++)
        {
            var jobs = _members[_order[slot]];
            FlowCellTiming.Add(head, _instance.Setups(FamilyBefore(slot), _order[slot]));
            Row(_tails, slot + 1).CopyTo(tail);
            if (slot + 1 < _order.Length)
                FlowCellTiming.Add(tail, _instance.Setups(_order[slot], _order[slot + 1]));
            jobs.CopyTo(_turns, 0);
            for (var turn = 0; turn < jobs.Length && jobs.Length > 1 && !Clock.Poll(); turn++)
                PlaceJob(jobs, Array.IndexOf(jobs, _turns[turn]), head, tail);
            FlowCellTiming.Run(_instance, head, _order[slot], jobs);
        }
        return head[^1];
    }

    // Among places of equal makespan, the one that leaves the most slack on the other machines opens the most further
    // moves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceJob(int[] jobs, int from, ReadOnlySpan<long> entry, ReadOnlySpan<long> exit)
    {
        var last = jobs.Length - 1;
        Move.Insertion(from, last).Apply(jobs);
        exit.CopyTo(Row(_jobTails, last));
        for (var position = last - 1; position >= 0; position--)
        {
            FlowCellTiming.Backward(
                Row(_jobTails, position + 1),
                Row(_jobTails, position),
                _instance.Times(jobs[position])
            );
        }
        Span<long> head = _head;
        entry.CopyTo(head);
        var best = (Longest: long.MaxValue, Total: 0L, Position: 0);
        var times = _instance.Times(jobs[last]);
        for (var position = 0; position <= last; position++)
        {
            var tail = Row(_jobTails, position);
            long end = 0;
            long longest = 0;
            long total = 0;
            for (var machine = 0; machine < times.Length; machine++)
            {
                end = Branchless.Max(end, head[machine]) + times[machine];
                longest = Branchless.Max(longest, end + tail[machine]);
                total += end + tail[machine];
            }
            if (longest < best.Longest || (longest == best.Longest && total < best.Total))
                best = (longest, total, position);
            FlowCellTiming.Forward(head, head, _instance.Times(jobs[position]));
        }
        Move.Insertion(last, best.Position).Apply(jobs);
    }

    // The tail of each of the first so many families, without the setup before it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTails(int count)
    {
        Row(_tails, count).Clear();
        for (var slot = count - 1; slot >= 0; slot--)
        {
            var tail = Row(_tails, slot);
            Row(_tails, slot + 1).CopyTo(tail);
            if (slot + 1 < count)
                FlowCellTiming.Add(tail, _instance.Setups(_order[slot], _order[slot + 1]));
            var jobs = _members[_order[slot]];
            for (var position = jobs.Length - 1; position >= 0; position--)
                FlowCellTiming.Backward(tail, tail, _instance.Times(jobs[position]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flatten()
    {
        var position = 0;
        foreach (var family in _order)
        {
            _members[family].CopyTo(_jobs, position);
            position += _members[family].Length;
        }
    }

    private int FamilyBefore(int slot) => slot == 0 ? _instance.NoFamily : _order[slot - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> Row(long[] rows, int index) => rows.AsSpan(index * _instance.Machines, _instance.Machines);
}
