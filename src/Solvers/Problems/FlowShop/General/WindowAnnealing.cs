using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220, 1983) that values a window of moves at each step,
/// since lanes make that as cheap as one. A round takes up each position, and tries its job at other positions nearby
/// or in exchange for later jobs. It makes the best move if that gains, and otherwise any that the temperature allows.
/// The temperature follows a falling share of uphill steps, so it needs no scale. Each cooling starts from the best
/// sequence and is twice as long as the last, so the course does not depend on the budget.
/// </summary>
internal class WindowAnnealing : IterativeSearch
{
    private const double FirstUphillShare = 0.3;
    private const double LastUphillShare = 0.01;

    // How fast the temperature follows that share, and the range outside which it would change nothing.
    private const double Gain = 0.003;
    private const double Coldest = 0.01;
    private const double Hottest = 1e15;

    private readonly ShopInstance _instance;
    private readonly RandomStream _random;
    private readonly MoveValues _lanes;
    private readonly int[] _sequence;
    private readonly int[] _others;
    private readonly int[] _best;
    private readonly long[] _values;
    private readonly int[] _acceptable;
    private long _value;
    private double _temperature;
    private double _uphillShare;
    private long _cycleLength = 8;
    private long _roundsLeft;

    public WindowAnnealing(ShopInstance instance, int[] start, RunContext run)
        : base(run)
    {
        _instance = instance;
        _random = run.Random;
        _lanes = MoveValues.For(instance);
        _sequence = [.. start];
        _best = [.. start];
        _others = new int[start.Length];
        _values = new long[start.Length];
        _acceptable = new int[start.Length];
        _value = ShopTiming.Value(instance, start);
        _temperature = ShopSearch.Temperature(instance);
        KeepStart(start, _value);
    }

    protected override Operation[] Decode(int[] encoding) => ShopTiming.Schedule(_instance, encoding);

    /// <summary>Goes on from a sequence that is better than the best.</summary>
    protected void Adopt(int[] sequence, long value)
    {
        sequence.CopyTo(_sequence, 0);
        sequence.CopyTo(_best, 0);
        _value = value;
        KeepIfBest(sequence, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Step()
    {
        if (_sequence.Length < 2 || Best == 0)
            return false;
        if (_roundsLeft == 0)
        {
            _cycleLength *= 2;
            _roundsLeft = _cycleLength;
            _best.CopyTo(_sequence, 0);
            _value = Best;
        }
        var left = (double)_roundsLeft / _cycleLength;
        _uphillShare = LastUphillShare + (FirstUphillShare - LastUphillShare) * left * left;
        _roundsLeft--;
        for (var position = 0; position < _sequence.Length && !Clock.Poll(); position++)
        {
            if (position + 1 < _sequence.Length && _random.Between(0, 1) == 0)
                Swap(position);
            else
                Insert(position);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(int position)
    {
        var jobs = _sequence.Length;
        var count = DrawWindow(jobs);
        var first = Math.Clamp(position - _random.Between(0, count - 1), 0, jobs - count);
        var values = _values.AsSpan(0, count);
        _sequence.AsSpan(0, position).CopyTo(_others);
        _sequence.AsSpan(position + 1).CopyTo(_others.AsSpan(position));
        _lanes.Insert(_others.AsSpan(0, jobs - 1), _sequence[position], first, values);
        values[position - first] = long.MaxValue;
        if (Choose(values) is { } lane)
            Make(Move.Insertion(position, first + lane), values[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int position)
    {
        var later = _sequence.Length - position - 1;
        var values = _values.AsSpan(0, DrawWindow(later));
        _lanes.Swap(_sequence, position, position + 1, values);
        if (Choose(values) is { } lane)
            Make(Move.Swap(position, position + 1 + lane), values[lane]);
    }

    // Now and then all positions, or a job could not leave its surroundings.
    private int DrawWindow(int positions) =>
        _random.Between(0, Math.Max(9, positions / 16)) == 0 ? positions : Math.Min(positions, MoveValues.Window);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? Choose(ReadOnlySpan<long> values)
    {
        // Nearly exponential, and the same on every system, which a logarithm is not.
        var allowed = _temperature * (BitOperations.LeadingZeroCount(_random.Next()) + _random.NextDouble());
        var limit = _value + (long)allowed;
        var least = long.MaxValue;
        var count = 0;
        for (var lane = 0; lane < values.Length; lane++)
        {
            least = Branchless.Min(least, values[lane]);
            _acceptable[count] = lane;
            count += (int)((ulong)(values[lane] - limit - 1) >> 63);
        }
        int? chosen = null;
        if (count > 0)
            chosen = least < _value ? values.IndexOf(least) : _acceptable[_random.Between(0, count - 1)];
        var uphill = chosen is not null && values[chosen.Value] > _value ? 1 : 0;
        _temperature = Math.Clamp(_temperature * (1 + Gain * (_uphillShare - uphill)), Coldest, Hottest);
        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Make(Move move, long value)
    {
        move.Apply(_sequence);
        _value = value;
        if (value < Best)
            _sequence.CopyTo(_best, 0);
        KeepIfBest(_sequence, value);
    }
}
