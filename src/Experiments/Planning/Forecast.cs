using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments.Planning;

/// <summary>Predicts what the pending searches will cost, from their budgets and from those that ended.</summary>
internal sealed class Forecast(Cells cells)
{
    private readonly Plan _plan = cells.Plan;
    private readonly MethodTimes[] _times = Array.ConvertAll(cells.Plan.Methods, _ => new MethodTimes());

    private readonly TimeBudget?[] _budgets = Array.ConvertAll(
        cells.Plan.Methods,
        method => Budgets.OfCheckpoints(method)[^1]
    );

    private readonly SizeClass[] _sizes =
    [
        .. Enumerable.Range(0, cells.Plan.Instances.Length).Select(instance => SizeClass.Of(cells.Plan, instance)),
    ];

    private double _seconds;
    private long _searches;

    public void Observe(int instance, int method, double totalSeconds, long searches = 1)
    {
        _times[method].Add(_sizes[instance], Budget(instance, method), totalSeconds, searches);
        _seconds += totalSeconds;
        _searches += searches;
    }

    /// <summary>The wall time of one search; NaN while there is nothing at all to go by.</summary>
    public double Seconds(int instance, int method)
    {
        var expected = _times[method].Expected(_sizes[instance], Budget(instance, method));
        return double.IsFinite(expected) ? expected : _seconds / _searches;
    }

    /// <summary>The processor time of all pending searches, and the wall time of the longest; perhaps NaN.</summary>
    public (double Total, double Longest) Pending()
    {
        var total = 0.0;
        var longest = 0.0;
        for (var instance = 0; instance < _plan.Instances.Length; instance++)
        {
            for (var method = 0; method < _plan.Methods.Length; method++)
            {
                var count = CountPending(instance, method);
                if (count == 0)
                    continue;
                var seconds = Seconds(instance, method);
                total += count * seconds * _plan.Methods[method].Cores;
                longest = Math.Max(longest, seconds);
            }
        }
        return (total, longest);
    }

    /// <summary>The methods with pending searches, and with neither a budget nor a search to go by.</summary>
    public IEnumerable<PlannedMethod> GuessedMethods() =>
        _plan.Methods.Where(
            (_, method) =>
                _budgets[method] is null
                && _times[method].IsEmpty
                && Enumerable.Range(0, _plan.Instances.Length).Any(instance => CountPending(instance, method) > 0)
        );

    private int CountPending(int instance, int method)
    {
        var count = 0;
        for (var seedIndex = 0; seedIndex < _plan.Methods[method].Seeds.Length; seedIndex++)
        {
            if (cells.HasPending(_plan.At(instance, method, seedIndex)))
                count++;
        }
        return count;
    }

    private double Budget(int instance, int method)
    {
        var handle = _plan.Instances[instance].Instance;
        return _budgets[method]?.Seconds(handle.Jobs, handle.Machines) ?? double.PositiveInfinity;
    }
}
