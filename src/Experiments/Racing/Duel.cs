namespace ExperimentGrid.Experiments.Racing;

/// <summary>The mean by which one setting is worse than another, and its interval.</summary>
internal readonly record struct Shortfall(double Mean, double Low, double High)
{
    public bool IsBounded => double.IsFinite(Low);

    public Shortfall Reversed() => new(0 - Mean, 0 - High, 0 - Low);
}

/// <summary>
/// What a race has seen of two settings. An instance that only one of them solved is a loss for the other, as large as
/// the largest difference between the two. A fixed penalty would swell the variance, and so shelter the loser.
/// </summary>
internal struct Duel
{
    private int _paired;
    private double _mean;
    private double _squares;
    private double _cubes;
    private double _largest;
    private int _firstFailed;
    private int _secondFailed;

    /// <summary>The instances that both solved, with different results.</summary>
    public int Unequal { get; private set; }

    /// <summary>Whether one of them failed where the other did not.</summary>
    public readonly bool HasFailures => _firstFailed + _secondFailed > 0;

    public readonly int Count => _paired + _firstFailed + _secondFailed;

    /// <param name="difference">By how much the first is worse than the second.</param>
    public void Add(double difference)
    {
        _paired++;
        var step = difference - _mean;
        var move = step / _paired;
        var addedSquare = step * move * (_paired - 1);
        _mean += move;
        _cubes += addedSquare * move * (_paired - 2) - 3 * move * _squares;
        _squares += addedSquare;
        _largest = Math.Max(_largest, Math.Abs(difference));
        Unequal += difference == 0 ? 0 : 1;
    }

    public void AddFailureOfFirst() => _firstFailed++;

    public void AddFailureOfSecond() => _secondFailed++;

    /// <summary>Of the first.</summary>
    public readonly Shortfall Shortfall(ConfidenceSequence intervals)
    {
        var loss = _largest == 0 ? 1 : _largest;
        var mean = HasFailures ? (_paired * _mean + (_firstFailed - _secondFailed) * loss) / Count : _mean;
        var shift = _mean - mean;
        var lost = loss - mean;
        var won = -loss - mean;
        var squares = _squares + _paired * Square(shift) + _firstFailed * Square(lost) + _secondFailed * Square(won);
        var cubes = _cubes + 3 * shift * _squares
            + _paired * Cube(shift) + _firstFailed * Cube(lost) + _secondFailed * Cube(won);
        return intervals.Around(mean, Count, squares, cubes);
    }

    private static double Square(double value) => value * value;

    private static double Cube(double value) => value * value * value;
}
