using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Iterated local search on the tour of a no-wait line. A move exchanges two neighbouring stretches, the only 3-opt
/// move that reverses nothing; a kick is a double bridge (Martin, Otto and Felten, Complex Systems 5, 1991).
/// </summary>
internal sealed class TourSearch : IterativeSearch
{
    public const int FewestJobs = 8;
    private const int Candidates = 12;
    private const int LongestStretch = 30;

    private readonly ShopInstance _instance;
    private readonly RandomStream _random;
    private readonly double _temperature;

    // The nodes are the jobs and then the empty line.
    private readonly int _size;
    private readonly int[] _tour;
    private readonly int[] _position;
    private readonly int[] _accepted;

    // The nodes whose arcs have changed since they were last looked at.
    private readonly Stack<int> _unsettled;
    private long[] _cost = [];
    private int[][] _nearest = [];
    private long _acceptedValue;

    public TourSearch(ShopInstance instance, int[] start, double temperature, RunContext run)
        : base(run)
    {
        _instance = instance;
        _random = run.Random;
        _temperature = temperature;
        _size = start.Length + 1;
        _tour = [.. start, start.Length];
        _accepted = [.. _tour];
        _position = new int[_size];
        _unsettled = new(_tour);
        _acceptedValue = ShopTiming.Value(instance, start);
        Locate(0, _size);
        KeepStart(_tour, _acceptedValue);
    }

    protected override Operation[] Decode(int[] encoding)
    {
        var empty = Array.IndexOf(encoding, _size - 1);
        return ShopTiming.Schedule(_instance, [.. encoding[(empty + 1)..], .. encoding[..empty]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Step()
    {
        var value = _acceptedValue;
        if (Round == 0)
            FindNearestSuccessors();
        else
            value += Kick();
        while (_unsettled.TryPop(out var node))
            value -= Improve(node);
        KeepIfBest(_tour, value);
        if (MetropolisCriterion.Accepts(_acceptedValue, value, _temperature, _random))
        {
            _tour.CopyTo(_accepted, 0);
            _acceptedValue = value;
        }
        else
        {
            _accepted.CopyTo(_tour, 0);
            Locate(0, _size);
        }
        return true;
    }

    // This is no part of the start, so it belongs to the first round, where the time limit can cut it short.
    private void FindNearestSuccessors()
    {
        var nodes = Sequences.Identity(_size);
        _cost = AssignmentProblem.Reduce(new Delays(_instance), Clock);
        _nearest = Array.ConvertAll(nodes, from =>
            nodes.Where(to => to != from).OrderBy(to => Cost(from, to)).Take(Candidates).ToArray()
        );
    }

    /// <summary>Reverses the order of three neighbouring stretches, and gives the change in length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Kick()
    {
        var longest = Math.Min(LongestStretch, (_size - 1) / 3);
        var one = _random.Between(1, longest);
        var two = _random.Between(1, longest);
        var three = _random.Between(1, longest);
        var first = _random.Between(0, _size - one - two - three);
        var change = Exchange(first, first + one, first + one + two + three);
        return change + Exchange(first, first + two, first + two + three);
    }

    /// <summary>Replaces the arcs that leave a, b and c, which lie in that order, and gives the gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Improve(int a)
    {
        var afterA = _tour[Wrap(_position[a] + 1)];
        foreach (var afterB in _nearest[a])
        {
            var firstGain = Cost(a, afterA) - Cost(a, afterB);
            if (firstGain <= 0)
                break;
            var b = _tour[Wrap(_position[afterB] - 1)];
            foreach (var afterC in _nearest[b])
            {
                var secondGain = firstGain + Cost(b, afterB) - Cost(b, afterC);
                if (secondGain <= 0)
                    break;
                var c = _tour[Wrap(_position[afterC] - 1)];
                var x = _position[afterA];
                var y = _position[afterB];
                var z = _position[afterC];
                if (Wrap(z - x) <= Wrap(y - x) || secondGain + Cost(c, afterC) - Cost(c, afterA) <= 0)
                    continue;

                // On a cycle, exchanging any two of the three stretches gives the same tour.
                var low = Math.Min(x, Math.Min(y, z));
                var high = Math.Max(x, Math.Max(y, z));
                return -Exchange(low, x + y + z - low - high, high);
            }
        }
        return 0;
    }

    /// <summary>Exchanges the stretches first..middle-1 and middle..end-1, and gives the change in length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Exchange(int first, int middle, int end)
    {
        var a = _tour[Wrap(first - 1)];
        var b = _tour[middle - 1];
        var c = _tour[end - 1];
        var afterA = _tour[first];
        var afterB = _tour[middle];
        var afterC = _tour[Wrap(end)];
        Sequences.Rotate(_tour, first, middle, end);
        Locate(first, end);
        _unsettled.Push(a);
        _unsettled.Push(b);
        _unsettled.Push(c);
        var added = Cost(a, afterB) + Cost(c, afterA) + Cost(b, afterC);
        return added - Cost(a, afterA) - Cost(b, afterB) - Cost(c, afterC);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(int from, int to)
    {
        for (var at = from; at < to; at++)
            _position[_tour[at]] = at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Cost(int from, int to) => _cost[from * _size + to];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrap(int at)
    {
        if (at < 0)
            return at + _size;
        return at < _size ? at : at - _size;
    }
}
