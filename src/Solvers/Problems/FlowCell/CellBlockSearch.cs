using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>
/// The two-level iterated greedy search for objectives that have no tails: the sums, and any with releases. A round
/// takes out some families, shuffles the jobs of one, puts each back at its best place, and descends.
/// </summary>
internal sealed class CellBlockSearch : IterativeSearch
{
    private readonly FlowCellInstance _instance;
    private readonly RandomStream _random;
    private readonly CellPrefixes _prefixes;
    private readonly double _temperature;

    // Job orders in which each family's jobs stand together.
    private readonly int[] _jobs;
    private readonly int[] _accepted;
    private readonly int[] _turns;
    private readonly int[] _block;
    private long _acceptedValue;

    public CellBlockSearch(FlowCellInstance instance, RunContext context)
        : base(context)
    {
        _instance = instance;
        _random = context.Random;
        _prefixes = new(instance);
        _temperature = Temperature(instance);
        var urgentFirst = Sequences.SortedBy(instance.Jobs, job => (Urgency(job), instance.TotalTime(job)));
        _jobs = [.. urgentFirst.GroupBy(job => instance.Family[job]).SelectMany(family => family)];
        _accepted = [.. _jobs];
        _turns = [.. _jobs];
        _block = new int[instance.Jobs];
        _acceptedValue = FlowCellTiming.Value(instance, _jobs);
        KeepStart(_jobs, _acceptedValue);

        long Urgency(int job) =>
            instance.Goal is Goal.Tardiness or Goal.WeightedTardiness ? instance.DueDates[job] : instance.Releases[job];
    }

    protected override Operation[] Decode(int[] encoding) => FlowCellTiming.Schedule(_instance, encoding);

    protected override bool Step()
    {
        if (_jobs.Length == 1 || Best == 0)
            return false;
        _accepted.CopyTo(_jobs, 0);
        if (Round > 0)
            Rebuild();
        var value = Descend();
        KeepIfBest(_jobs, value);
        if (MetropolisCriterion.Accepts(_acceptedValue, value, _temperature, _random))
        {
            _jobs.CopyTo(_accepted, 0);
            _acceptedValue = value;
        }
        return true;
    }

    // A delay of one mean operation to a fifth of the jobs.
    private static double Temperature(FlowCellInstance instance)
    {
        var time = (double)instance.Processing.Sum() / instance.Processing.Length;
        return instance.Goal switch
        {
            Goal.Makespan => time,
            Goal.WeightedTardiness => time * instance.Weights.Sum() / 5,
            _ => time * instance.Jobs / 5,
        };
    }

    // The families that are taken out wait at the end of the array.
    private void Rebuild()
    {
        var placed = _jobs.Length;
        for (var left = _random.Between(1, 4); left > 0 && placed > 0; left--)
        {
            var family = FamilyAt(_random.Between(0, placed - 1));
            Sequences.Rotate(_jobs, family.Start, family.End, placed);
            placed -= family.Length;
        }
        _random.Shuffle(_jobs.AsSpan(placed..FamilyAt(placed).End));
        while (placed < _jobs.Length && !Clock.Poll())
        {
            var family = FamilyAt(placed);
            placed = family.End;
            Place(family, within: new(0, placed), placed);
        }
    }

    private long Descend()
    {
        var value = FlowCellTiming.Value(_instance, _jobs);
        var before = long.MaxValue;
        while (value < before)
        {
            before = value;
            _random.Shuffle(_turns);
            foreach (var job in _turns)
            {
                if (Clock.Poll())
                    return value;
                var position = Array.IndexOf(_jobs, job);
                var family = FamilyAt(position);
                if (position == family.Start)
                    value = Place(family, within: new(0, _jobs.Length), _jobs.Length);
                position = Array.IndexOf(_jobs, job);
                if (family.Length > 1)
                    value = Place(new(position, position + 1), within: FamilyAt(position), _jobs.Length);
            }
        }
        return value;
    }

    /// <summary>Moves a job within its family, or a family among the others, and gives the objective then.</summary>
    /// <param name="count">The jobs that count.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Place(Segment moved, Segment within, int count)
    {
        var block = _block.AsSpan(0, moved.Length);
        _jobs.AsSpan(moved.Start, moved.Length).CopyTo(block);
        var isFamily = moved.Length == _instance.FamilySizes[_instance.Family[block[0]]];
        Sequences.Rotate(_jobs, moved.Start, moved.End, count);
        var others = _jobs.AsSpan(0, count - moved.Length);
        var lastGap = within.End - moved.Length;
        _prefixes.Time(others[..lastGap]);

        var bestGap = moved.Start;
        var best = _prefixes.Value(bestGap, block, others[bestGap..], long.MaxValue);
        for (var gap = within.Start; gap <= lastGap && !Clock.Poll(); gap++)
        {
            var splitsFamily = isFamily && gap > 0 && gap < lastGap && AreKin(others[gap - 1], others[gap]);
            if (splitsFamily || gap == moved.Start)
                continue;
            var value = _prefixes.Value(gap, block, others[gap..], best - 1);
            if (value >= best)
                continue;
            best = value;
            bestGap = gap;
        }
        Sequences.Rotate(_jobs, bestGap, others.Length, count);
        return best;
    }

    private bool AreKin(int job, int other) => _instance.Family[job] == _instance.Family[other];

    private Segment FamilyAt(int position)
    {
        var start = position;
        while (start > 0 && AreKin(_jobs[start - 1], _jobs[position]))
            start--;
        return new(start, start + _instance.FamilySizes[_instance.Family[_jobs[position]]]);
    }
}
