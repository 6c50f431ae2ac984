using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>
/// The iterated greedy search of Ruiz and Stützle (Eur. J. Oper. Res. 177, 2007): take some jobs out, put each back at
/// its best place, descend by insertions, and accept the result by the Metropolis criterion.
/// </summary>
internal class GreedySearch : IterativeSearch
{
    // The same on every processor, or the lanes of a vector would decide the trajectory.
    private const int Batch = 32;

    private readonly Placer _placer;
    private readonly RandomStream _random;
    private readonly double _temperature;
    private readonly int _maxRemoved;
    private readonly int[] _accepted;
    private readonly int[] _trial;
    private readonly int[] _positionOf;

    // The order in which a descent takes up the jobs.
    private readonly int[] _turns;

    // The jobs that are looked at together, their positions, and the best other place for each.
    private readonly int[] _batchJobs;
    private readonly int[] _batchPositions;
    private readonly Placement[] _batchPlaces;
    private long _acceptedValue;

    /// <param name="batches">Whether the placer values many jobs for the price of one.</param>
    public GreedySearch(Placer placer, int[] start, double temperature, int maxRemoved, bool batches, RunContext run)
        : base(run)
    {
        _placer = placer;
        _random = run.Random;
        _temperature = temperature;
        _maxRemoved = maxRemoved;
        _accepted = [.. start];
        _trial = [.. start];
        _turns = [.. start];
        _positionOf = new int[start.Length];
        _batchJobs = new int[Math.Min(batches ? Batch : 1, start.Length)];
        _batchPositions = new int[_batchJobs.Length];
        _batchPlaces = new Placement[_batchJobs.Length];
        _acceptedValue = placer.Evaluate(start);
        KeepStart(start, _acceptedValue);
    }

    /// <summary>How often the placer has been asked, which measures the work done.</summary>
    protected long Placings { get; private set; }

    protected override Operation[] Decode(int[] encoding) => _placer.Decode(encoding);

    /// <summary>Replaces the start, for one that is built within the time limit.</summary>
    protected void StartFrom(int[] sequence)
    {
        sequence.CopyTo(_turns, 0);
        Adopt(sequence, _placer.Evaluate(sequence));
    }

    /// <summary>Goes on from a sequence that was found in another way.</summary>
    protected void Adopt(int[] sequence, long value)
    {
        sequence.CopyTo(_accepted, 0);
        _acceptedValue = value;
        KeepIfBest(sequence, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Step()
    {
        if (_accepted.Length < 2)
            return false;
        _accepted.CopyTo(_trial, 0);
        var value = Descend(Round == 0 ? _acceptedValue : Rebuild());
        if (MetropolisCriterion.Accepts(_acceptedValue, value, _temperature, _random))
        {
            _trial.CopyTo(_accepted, 0);
            _acceptedValue = value;
        }
        KeepIfBest(_trial, value);
        return true;
    }

    // The jobs that are taken out wait at the end of the array.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Rebuild()
    {
        var staying = Math.Max(0, _trial.Length - _random.Between(2, _maxRemoved));
        for (var last = _trial.Length - 1; last >= staying; last--)
            Move.Insertion(_random.Between(0, last), last).Apply(_trial);
        var value = _placer.Evaluate(_trial.AsSpan(0, staying));
        for (var count = staying; count < _trial.Length; count++)
        {
            var place = _placer.Add(_trial.AsSpan(0, count), value, _trial[count], _random.Between(0, count));
            Move.Insertion(count, place.Position).Apply(_trial);
            value = place.Value;
            Placings++;
        }
        return value;
    }

    // Makes the best move of each batch, also one that changes nothing: plateaus are wide, and crossing them pays.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Descend(long value)
    {
        _random.Shuffle(_turns);
        var fruitless = 0;
        var turn = 0;
        var carried = 0;
        while (fruitless < _trial.Length && !Clock.Poll())
        {
            for (var lane = carried; lane < _batchJobs.Length; lane++)
            {
                _batchJobs[lane] = _turns[turn];
                turn = turn + 1 == _turns.Length ? 0 : turn + 1;
            }
            var chosen = PlaceBatch(value);
            Placings++;
            var best = _batchPlaces[chosen];
            fruitless = best.Value < value ? 0 : fruitless + _batchJobs.Length - carried;
            carried = CarryOver(chosen, value);
            if (best.Value > value)
                continue;
            Move.Insertion(_batchPositions[chosen], best.Position).Apply(_trial);
            value = best.Value;
        }
        return value;
    }

    /// <summary>Finds each job's best other place, and gives the lane of the best of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlaceBatch(long value)
    {
        var size = _batchJobs.Length;
        for (var position = 0; position < _trial.Length; position++)
            _positionOf[_trial[position]] = position;
        for (var lane = 0; lane < size; lane++)
            _batchPositions[lane] = _positionOf[_batchJobs[lane]];

        var firstGap = _random.Between(0, _trial.Length);
        for (var from = 0; from < size; from += _placer.Width)
        {
            var positions = _batchPositions.AsSpan(from..Math.Min(size, from + _placer.Width));
            _placer.Shift(_trial, value, positions, firstGap, _batchPlaces.AsSpan(from));
        }
        var chosen = 0;
        for (var lane = 1; lane < size; lane++)
            chosen = _batchPlaces[lane].Value < _batchPlaces[chosen].Value ? lane : chosen;
        return chosen;
    }

    /// <summary>Keeps the other jobs that could have gained for the next batch, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CarryOver(int chosen, long value)
    {
        var carried = 0;
        for (var lane = 0; lane < _batchJobs.Length && carried < _batchJobs.Length / 2; lane++)
        {
            if (lane == chosen || _batchPlaces[lane].Value >= value)
                continue;
            _batchJobs[carried] = _batchJobs[lane];
            carried++;
        }
        return carried;
    }
}
