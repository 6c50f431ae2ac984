namespace ExperimentGrid.Experiments.Racing;

internal enum RaceEnding
{
    /// <summary>It waits for results.</summary>
    Unfinished,

    /// <summary>It waits for the next batch of instances.</summary>
    NeedsInstances,
    OneSurvivor,
    Equivalent,
    LastInstance,
}

/// <param name="After">The number of instances that it ran.</param>
/// <param name="By">The setting that beat it most clearly.</param>
internal sealed record Drop(int Setting, int After, int By, Shortfall Shortfall);

/// <summary>
/// Takes the instances one at a time, and drops each setting that another has beaten. Its course is a function of the
/// results alone, so the coordinator, a resumed run and a report all come to the same, and nothing of it is stored.
/// </summary>
/// <remarks>
/// Each pair's intervals have the level alpha / (settings - 1). The best setting is lost only if one of its own
/// settings - 1 pairs errs, whoever seemed to lead at the time, so that happens with a chance of at most alpha.
/// </remarks>
internal sealed class Race
{
    // A run of ties has no variance, and says only that differences are rare: after 60, rarer than 1 in 20.
    private const int LeastUnequal = 10;
    private const int LeastAmongTies = 60;

    private readonly Func<int, int, RaceResult> _resultOf;
    private readonly Duel[] _duels;
    private readonly int[] _solved;
    private readonly int?[] _droppedAfter;
    private readonly int[] _placeOfRow;
    private readonly List<RaceResult[]> _gathered = [];
    private List<int> _survivors;

    /// <param name="resultOf">Is asked for a row and a setting, and only for those that the race needs.</param>
    public Race(RaceField field, Func<int, int, RaceResult> resultOf)
    {
        Field = field;
        Intervals = new(field.Rules.Alpha / (field.Settings - 1));
        _resultOf = resultOf;
        _duels = new Duel[field.Settings * (field.Settings - 1) / 2];
        _solved = new int[field.Settings];
        _droppedAfter = new int?[field.Settings];
        _survivors = [.. Enumerable.Range(0, field.Settings)];
        _placeOfRow = new int[field.Rows.Length];
        foreach (var (place, rows) in field.Order.Instances.Index())
        {
            foreach (var row in rows)
                _placeOfRow[row] = place;
        }
    }

    public RaceField Field { get; }

    public ConfidenceSequence Intervals { get; }

    /// <summary>The length of the beginning of the order on which all decisions rest.</summary>
    public int Judged { get; private set; }

    public RaceEnding Ending { get; private set; }

    public bool IsOver => Ending is not (RaceEnding.Unfinished or RaceEnding.NeedsInstances);

    public IReadOnlyList<int> Survivors => _survivors;

    /// <summary>In the order of their leaving.</summary>
    public List<Drop> Drops { get; } = [];

    /// <summary>Judges each further instance for which all survivors have their results.</summary>
    public Race Advance()
    {
        while (Ending == RaceEnding.Unfinished && Gather())
        {
            Enter();
            Judged++;
            if (Judged >= Field.Order.FirstLook)
                DropTheBeaten();
            Ending = EndingNow();
        }
        return this;
    }

    /// <summary>The place of a row's instance in the order, from 0.</summary>
    public int PlaceOf(int row) => _placeOfRow[row];

    /// <summary>The number of instances that a setting has run or may still have to.</summary>
    public int Needed(int setting) => _droppedAfter[setting] ?? (IsOver ? Judged : Field.Order.Instances.Length);

    public bool Needs(int row, int setting) => _placeOfRow[row] < Needed(setting);

    /// <summary>The judged instances that a setting ran without solving them.</summary>
    public int Unsolved(int setting) => (_droppedAfter[setting] ?? Judged) - _solved[setting];

    /// <summary>Over the instances that both ran.</summary>
    public Shortfall Behind(int setting, int other) =>
        setting > other ? DuelOf(setting, other).Shortfall(Intervals) : Behind(other, setting).Reversed();

    /// <summary>Whether two settings have had the same result wherever either solved an instance.</summary>
    public bool AreTwins(int one, int other) => DuelOf(one, other) is { Unequal: 0, HasFailures: false, Count: > 0 };

    /// <summary>False if two settings have not met, or have differed only by failing.</summary>
    public bool HasAmounts(int one, int other) => DuelOf(one, other).Unequal > 0 || AreTwins(one, other);

    /// <summary>Those that solved most come first, and among them those that are least behind the others.</summary>
    public List<int> BestFirst() =>
        [
            .. _survivors
                .OrderBy(Unsolved)
                .ThenBy(setting => _survivors.Sum(other => other == setting ? 0 : Behind(setting, other).Mean)),
        ];

    /// <summary><see cref="Behind"/> as it stood after each instance that both ran. It reads them again.</summary>
    public IEnumerable<Shortfall> Course(int setting, int other)
    {
        Duel duel = default;
        var length = Math.Min(Judged, Math.Min(Needed(setting), Needed(other)));
        foreach (var rows in Field.Order.Instances.Take(length))
        {
            Add(ref duel, rows, ResultsOn(rows, setting), ResultsOn(rows, other));
            yield return duel.Shortfall(Intervals);
        }
    }

    private static Finish FinishOf(RaceResult[] results)
    {
        var worst = Finish.Solved;
        foreach (var result in results)
            worst = result.Finish > worst ? result.Finish : worst;
        return worst;
    }

    private ref Duel DuelOf(int one, int other)
    {
        var later = Math.Max(one, other);
        return ref _duels[later * (later - 1) / 2 + Math.Min(one, other)];
    }

    private RaceResult[] ResultsOn(int[] rows, int setting) => Array.ConvertAll(rows, row => _resultOf(row, setting));

    // It goes on where it last had to wait, so asking after every result costs little.
    private bool Gather()
    {
        while (_gathered.Count < _survivors.Count)
        {
            var results = ResultsOn(Field.Order.Instances[Judged], _survivors[_gathered.Count]);
            if (FinishOf(results) == Finish.Awaited)
                return false;
            _gathered.Add(results);
        }
        return true;
    }

    private void Enter()
    {
        var rows = Field.Order.Instances[Judged];
        for (var one = 0; one < _survivors.Count; one++)
        {
            _solved[_survivors[one]] += FinishOf(_gathered[one]) == Finish.Solved ? 1 : 0;
            for (var other = 0; other < one; other++)
                Add(ref DuelOf(_survivors[one], _survivors[other]), rows, _gathered[one], _gathered[other]);
        }
        _gathered.Clear();
    }

    private void Add(ref Duel duel, int[] rows, RaceResult[] first, RaceResult[] second)
    {
        switch (FinishOf(first), FinishOf(second))
        {
            case (Finish.Solved, Finish.Solved):
                var sum = 0.0;
                for (var index = 0; index < rows.Length; index++)
                    sum += Field.Difference(rows[index], first[index].Mean, second[index].Mean);
                duel.Add(sum / rows.Length);
                break;
            case (Finish.Unsolved, Finish.Solved):
                duel.AddFailureOfFirst();
                break;
            case (Finish.Solved, Finish.Unsolved):
                duel.AddFailureOfSecond();
                break;
        }
    }

    // However good a setting is elsewhere, it cannot put out one that has solved more.
    private bool Beats(int challenger, int setting) =>
        challenger != setting && _solved[challenger] >= _solved[setting] && Behind(setting, challenger).Low > 0;

    private void DropTheBeaten()
    {
        var unbeaten = _survivors.FindAll(setting => !_survivors.Exists(other => Beats(other, setting)));

        // Percentages can go round in a circle, in which each setting is beaten. Then the data single out none.
        if (unbeaten.Count == 0 || unbeaten.Count == _survivors.Count)
            return;
        var staying = unbeaten.ToHashSet();
        foreach (var setting in _survivors.Except(unbeaten))
        {
            var by = _survivors
                .Where(other => Beats(other, setting))
                .MaxBy(other => (staying.Contains(other), Behind(setting, other).Low));
            Drops.Add(new(setting, Judged, by, Behind(setting, by)));
            _droppedAfter[setting] = Judged;
        }
        _survivors = unbeaten;
    }

    private RaceEnding EndingNow()
    {
        if (_survivors.Count == 1)
            return RaceEnding.OneSurvivor;
        if (Judged >= Field.Order.FirstLook && _survivors.TrueForAll(IsEquivalentToAll))
            return RaceEnding.Equivalent;
        if (Judged < Field.Order.Instances.Length)
            return RaceEnding.Unfinished;
        return Field.CanGrow ? RaceEnding.NeedsInstances : RaceEnding.LastInstance;
    }

    private bool IsEquivalentToAll(int setting) =>
        _survivors.TrueForAll(other => other >= setting || AreEquivalent(setting, other));

    private bool AreEquivalent(int one, int other)
    {
        var duel = DuelOf(one, other);
        if (duel.HasFailures || (duel.Unequal < LeastUnequal && duel.Count < LeastAmongTies))
            return false;
        var shortfall = duel.Shortfall(Intervals);
        return Math.Max(-shortfall.Low, shortfall.High) < Field.Rules.Margin;
    }
}
