namespace ExperimentGrid.Coordinator.Leasing;

/// <summary>What a search of each method is expected to take, in seconds. It is quick to rise and slow to fall.</summary>
internal sealed class Costs(int methods)
{
    /// <summary>The work that each of a worker's threads holds in advance.</summary>
    public const double Horizon = 1;

    private readonly double?[] _seconds = new double?[methods];

    /// <summary>At most the horizon, which is also what a method counts until one of its searches has ended.</summary>
    public double this[int method] => _seconds[method] ?? Horizon;

    public void Observe(int method, double seconds)
    {
        seconds = double.IsFinite(seconds) ? Math.Clamp(seconds, 0, Horizon) : Horizon;
        _seconds[method] = Math.Max(seconds, 0.8 * (_seconds[method] ?? seconds) + 0.2 * seconds);
    }
}
