using ExperimentGrid.Formats.Parameters;

namespace ExperimentGrid.Solvers.Model;

/// <summary>
/// A checkpoint is a number at which one search gives a cell's result and goes on. It counts rounds, unless the shared
/// settings have a <see cref="TimeUnit"/>. Then it counts millionths of that unit, which keeps it whole and the same on
/// every instance: <c>n*m*30ms</c> is 30,000,000 under <c>n*m*1ms</c>.
/// </summary>
internal static class Checkpoints
{
    public const string TimeUnit = "time unit";

    private const decimal PartsOfAUnit = 1_000_000;

    /// <summary>Null for a setting whose <c>time</c> cannot be a checkpoint.</summary>
    public static (Settings Shared, long Checkpoint)? SplitByTime(Settings resolved)
    {
        if (resolved.Has(Solver.Rounds) || resolved.Find(Solver.Time) is not { } time)
            return null;
        var budget = TimeBudget.Parse(time);
        var parts = budget.Milliseconds * PartsOfAUnit;
        if (!decimal.IsInteger(parts))
            return null;
        var unit = budget with { Milliseconds = 1 };
        return (resolved.Without(Solver.Time).With(TimeUnit, unit.ToString()), (long)parts);
    }

    public static bool AreTimes(Settings shared) => shared.Has(TimeUnit);

    /// <summary>The time that a search has up to a checkpoint. Null if that has no limit.</summary>
    public static TimeBudget? Budget(Settings shared, long checkpoint)
    {
        if (shared.Find(TimeUnit) is { } unit)
            return TimeBudget.Parse(unit) with { Milliseconds = checkpoint / PartsOfAUnit };
        return shared.Find(Solver.Time) is { } time ? TimeBudget.Parse(time) : null;
    }

    /// <summary>That time on an instance; infinite if it has no limit.</summary>
    public static double Seconds(Instance instance, Settings shared, long checkpoint) =>
        Budget(shared, checkpoint)?.Seconds(instance.Jobs, instance.Machines) ?? double.PositiveInfinity;
}
