using ExperimentGrid.Experiments.Planning;

namespace ExperimentGrid.Experiments.Racing;

/// <summary>A race on the cells of a plan. It marks those that it does not need as skipped.</summary>
internal sealed class CellRace
{
    private readonly Cells _cells;
    private readonly Plan _plan;
    private readonly Func<Search, int, double?> _objectiveOf;
    private readonly int[] _instanceOfRow;
    private readonly int[] _placeOfInstance;
    private readonly (int Method, int Checkpoint)[] _entrants;

    // For each distinct setting, the number of instances beyond which its cells have been marked.
    private readonly Dictionary<(int Method, int Checkpoint), int> _reach = [];

    private CellRace(RaceField field, Cells cells, Func<Search, int, double?> objectiveOf)
    {
        _cells = cells;
        _plan = cells.Plan;
        _objectiveOf = objectiveOf;
        Race = new Race(field, ResultOf);

        var matrix = _plan.Experiment.Matrix;
        var instances = _plan.Instances.Index().ToDictionary(each => each.Item.Instance.Hash, each => each.Index);
        _instanceOfRow = Array.ConvertAll(matrix.Instances, row => instances[row.Hash]);
        _placeOfInstance = new int[instances.Count];
        foreach (var (row, instance) in _instanceOfRow.Index())
            _placeOfInstance[instance] = Race.PlaceOf(row);

        var settings = new Dictionary<string, (int Method, int Checkpoint)>();
        foreach (var (method, planned) in _plan.Methods.Index())
        {
            foreach (var (index, checkpoint) in planned.Checkpoints.Index())
            {
                settings[checkpoint.Setting.Hash] = (method, index);
                _reach[(method, index)] = field.Order.Instances.Length;
            }
        }
        Entrants = RaceField.Entrants(matrix);
        _entrants = Array.ConvertAll(Entrants, row => settings[row.Hash]);
    }

    public Race Race { get; }

    public AlgorithmRow[] Entrants { get; }

    /// <summary>The race as far as the cells that are settled take it. Null if the experiment has none.</summary>
    /// <param name="objectiveOf">Of a search's checkpoint that is done; null if it has no solution.</param>
    public static CellRace? Replay(Cells cells, Func<Search, int, double?> objectiveOf)
    {
        if (RaceField.Of(cells.Plan.Experiment.Matrix) is not { } field)
            return null;
        var race = new CellRace(field, cells, objectiveOf);
        race.Race.Advance();
        race.Skip(_ => { });
        return race;
    }

    /// <param name="unneeded">Is told of each search whose last pending cell is skipped.</param>
    public void Advance(Action<Search> unneeded)
    {
        var dropped = Race.Drops.Count;
        var wasOver = Race.IsOver;
        Race.Advance();
        if (Race.Drops.Count > dropped || Race.IsOver != wasOver)
            Skip(unneeded);
    }

    /// <summary>The place of a search's instance in the race's order.</summary>
    public int PlaceOf(Search search) => _placeOfInstance[search.Instance];

    public bool IsPending(Search search) => _cells.HasPending(search);

    /// <summary>The searches at a place in the order that have a pending cell.</summary>
    public int[] PendingAt(int place) =>
        [
            .. InstancesAt(place)
                .SelectMany(instance => FairOrder.SearchesOf(_plan, instance))
                .Where(search => _cells.HasPending(_plan[search])),
        ];

    private IEnumerable<int> InstancesAt(int place) =>
        Race.Field.Order.Instances[place].Select(row => _instanceOfRow[row]).Distinct();

    private IEnumerable<Search> SearchesOf(int instance, int method) =>
        Enumerable.Range(0, _plan.Methods[method].Seeds.Length).Select(seed => _plan.At(instance, method, seed));

    private RaceResult ResultOf(int row, int setting)
    {
        var (method, checkpoint) = _entrants[setting];
        var instance = _instanceOfRow[row];

        // Seeds run in their order, so the last is the likeliest to be pending.
        for (var seed = _plan.Methods[method].Seeds.Length - 1; seed >= 0; seed--)
        {
            if (_cells[_plan.At(instance, method, seed), checkpoint] == CellState.Pending)
                return RaceResult.Awaited;
        }
        return RaceResult.Of(SearchesOf(instance, method).Select(Objective));

        double? Objective(Search search) =>
            _cells[search, checkpoint] == CellState.Done ? _objectiveOf(search, checkpoint) : null;
    }

    private void Skip(Action<Search> unneeded)
    {
        // Two labels may stand for one setting.
        var needed = _entrants.Index().ToLookup(each => each.Item, each => Race.Needed(each.Index));
        foreach (var (setting, reach) in _reach.ToList())
        {
            _reach[setting] = needed[setting].DefaultIfEmpty().Max();
            var instances = Enumerable.Range(_reach[setting], reach - _reach[setting]).SelectMany(InstancesAt);
            foreach (var search in instances.SelectMany(instance => SearchesOf(instance, setting.Method)))
            {
                if (_cells[search, setting.Checkpoint] == CellState.Done)
                    continue;
                _cells[search, setting.Checkpoint] = CellState.Skipped;
                if (!_cells.HasPending(search))
                    unneeded(search);
            }
        }
    }
}
