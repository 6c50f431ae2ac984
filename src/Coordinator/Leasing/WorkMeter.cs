using ExperimentGrid.Experiments.Planning;

namespace ExperimentGrid.Coordinator.Leasing;

/// <summary>A run's processor time, in seconds.</summary>
/// <param name="Spent">By the searches that have ended in this run, and by those that are running.</param>
/// <param name="Left">To be spent on the pending cells. NaN while nothing is known of them.</param>
/// <param name="Longest">The wall time that the slowest running search still needs.</param>
internal readonly record struct Workload(double Spent, double Left, double Longest);

/// <summary>Keeps account of the work that is done, and of what the cells that remain should take.</summary>
internal sealed class WorkMeter(Cells cells)
{
    // Going through all searches takes about a hundredth of this pause.
    private const double PauseForASearch = 2e-6;

    private readonly Plan _plan = cells.Plan;
    private readonly Forecast _forecast = new(cells);
    private double _ofEnded;
    private double _ofEndedAndPending = double.NaN;
    private TimeSpan _nextCount;

    public void AddEnded(Search search, double seconds)
    {
        if (seconds is not (>= 0 and < int.MaxValue))
            return;
        _forecast.Observe(search.Instance, search.Method, seconds);
        _ofEnded += seconds * _plan.Methods[search.Method].Cores;
    }

    public Workload Read(IEnumerable<Holder> holders, TimeSpan now)
    {
        CountIfDue(now);
        var spent = _ofEnded;
        var left = _ofEndedAndPending - _ofEnded;
        var longest = 0.0;
        foreach (var (number, started) in holders.SelectMany(holder => holder.Started))
        {
            var search = _plan[number];
            var cores = _plan.Methods[search.Method].Cores;
            var elapsed = (now - started).TotalSeconds;
            var expected = _forecast.Seconds(search.Instance, search.Method);
            spent += elapsed * cores;
            left -= Math.Min(elapsed, expected) * cores;
            longest = Math.Max(longest, expected - elapsed);
        }
        return new(spent, Math.Max(0, left), longest);
    }

    private void CountIfDue(TimeSpan now)
    {
        if (now < _nextCount)
            return;
        _ofEndedAndPending = _ofEnded + _forecast.Pending().Total;
        _nextCount = now + TimeSpan.FromSeconds(PauseForASearch * _plan.Searches);
    }
}
