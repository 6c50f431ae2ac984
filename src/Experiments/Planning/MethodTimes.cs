namespace ExperimentGrid.Experiments.Planning;

/// <summary>Instances on which a method should take about equally long.</summary>
/// <param name="LogEffort">The logarithm of a rough measure of the work that one of them makes.</param>
internal readonly record struct SizeClass(int Jobs, int Machines, double LogEffort)
{
    public static SizeClass Of(Plan plan, int instance)
    {
        var handle = plan.Instances[instance].Instance;

        // All that is known of a custom problem's instance is the length of its file.
        if (!plan.Experiment.Problem.IsChecked)
            return new(0, 0, Math.Round(Math.Log(1.0 + handle.Bytes)));

        // A scan of the usual neighbourhoods takes time in proportion to this.
        var effort = (double)handle.Jobs * handle.Jobs * handle.Machines;
        return new(handle.Jobs, handle.Machines, Math.Log(Math.Max(1, effort)));
    }
}

/// <summary>How long one method's searches have taken, and so how long its others should take.</summary>
internal sealed class MethodTimes
{
    private const double ShareThatFillsABudget = 0.9;
    private const double SteepestGrowth = 2;
    private const double ShortestSeconds = 1e-7;

    private readonly Dictionary<SizeClass, (double Seconds, long Searches)> _bySize = [];
    private double _seconds;
    private double _budgets;
    private PowerLaw? _law;

    public bool IsEmpty => _bySize.Count == 0;

    /// <param name="budget">Of each of them, in seconds; infinite if they had none.</param>
    public void Add(SizeClass size, double budget, double totalSeconds, long searches)
    {
        var before = _bySize.GetValueOrDefault(size);
        _bySize[size] = (before.Seconds + totalSeconds, before.Searches + searches);
        _seconds += totalSeconds;
        _budgets += budget * searches;
        _law = null;
    }

    /// <summary>The seconds to expect. Infinite if there is neither a budget nor a search to go by.</summary>
    public double Expected(SizeClass size, double budget)
    {
        if (IsEmpty)
            return budget;
        if (_seconds >= ShareThatFillsABudget * _budgets)
            return budget * _seconds / _budgets;
        if (_bySize.TryGetValue(size, out var same))
            return Math.Min(budget, same.Seconds / same.Searches);
        _law ??= Fit();
        return Math.Min(budget, Math.Exp(_law.LogSeconds + _law.Slope * (size.LogEffort - _law.LogEffort)));
    }

    // Least squares on the logarithms. Sizes that lie too close to show a slope leave it at 1.
    private PowerLaw Fit()
    {
        var efforts = _bySize.Keys.Select(size => size.LogEffort).ToArray();
        var times = _bySize.Values.Select(each => Math.Log(Math.Max(ShortestSeconds, each.Seconds / each.Searches)));
        var meanEffort = efforts.Average();
        var meanTime = times.Average();
        if (efforts.Max() - efforts.Min() < Math.Log(2))
            return new(meanEffort, meanTime, Slope: 1);
        var variation = efforts.Sum(effort => (effort - meanEffort) * (effort - meanEffort));
        var covariation = efforts.Zip(times, (effort, time) => (effort - meanEffort) * (time - meanTime)).Sum();
        return new(meanEffort, meanTime, Math.Clamp(covariation / variation, 0, SteepestGrowth));
    }

    /// <summary>A line through a point, on logarithmic axes.</summary>
    private sealed record PowerLaw(double LogEffort, double LogSeconds, double Slope);
}
