using System.Diagnostics;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>
/// Wall time of one search, less the time its thread spent in the JIT compiler, which would otherwise be charged to
/// whichever cell came first. Until <see cref="Limit"/> is called, only a cancellation stops the search.
/// </summary>
internal sealed class SearchClock(CancellationToken cancel)
{
    private const int PollsBetweenLooks = 8;

    private readonly long _started = Stopwatch.GetTimestamp();
    private TimeSpan _compiledBefore = JitInfo.GetCompilationTime(currentThread: true);
    private double _uncounted;
    private double _budget = double.PositiveInfinity;
    private double _alarm = double.PositiveInfinity;
    private Action? _atAlarm;
    private uint _polls;

    public double Seconds
    {
        get
        {
            var compiling = JitInfo.GetCompilationTime(currentThread: true) - _compiledBefore;
            return Math.Max(1e-7, WallSeconds - compiling.TotalSeconds);
        }
    }

    /// <summary>True once a poll has found the budget spent or the search cancelled.</summary>
    public bool Expired { get; private set; }

    public bool Cancelled => Expired && cancel.IsCancellationRequested;

    private double WallSeconds => Stopwatch.GetElapsedTime(_started).TotalSeconds - _uncounted;

    /// <summary>Sets the budget, which counts from when the clock was made.</summary>
    public void Limit(double seconds)
    {
        _budget = seconds;
        if (double.IsFinite(seconds))
            Look();
    }

    /// <summary>Has the first look at or after that time call an action, in place of any earlier alarm.</summary>
    public void SetAlarm(double seconds, Action action)
    {
        _alarm = seconds;
        _atAlarm = action;
    }

    /// <summary>Does work whose time is no part of the search.</summary>
    public void Pause(Action work)
    {
        var began = Stopwatch.GetTimestamp();
        var compiled = JitInfo.GetCompilationTime(currentThread: true);
        work();
        _compiledBefore += JitInfo.GetCompilationTime(currentThread: true) - compiled;
        _uncounted += Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    /// <summary>Whether to stop. Cheap enough for an inner loop, since it seldom reads the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Poll() => Expired || (++_polls % PollsBetweenLooks == 0 && Look());

    /// <summary>Whether to stop, as of now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Look()
    {
        if (HasPassed(_alarm))
            _atAlarm!();
        Expired = HasPassed(_budget) || cancel.IsCancellationRequested;
        return Expired;
    }

    // Asking for the compiler's time is slow, so the wall time is tested first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasPassed(double seconds) => double.IsFinite(seconds) && WallSeconds >= seconds && Seconds >= seconds;
}
