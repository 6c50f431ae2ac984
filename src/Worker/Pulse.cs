using System.Diagnostics;

namespace ExperimentGrid.Worker;

/// <summary>
/// A worker's timing on one connection: when it next looks at its backlog, and how long it has not sent or heard.
/// Time beyond a look that was due counts for little, so a worker that was frozen does not take that for silence.
/// </summary>
internal sealed class Pulse
{
    public static readonly TimeSpan Quick = TimeSpan.FromMilliseconds(200);

    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _sinceAdvance = Stopwatch.StartNew();

    /// <summary>The time between two signs of life, and between two looks while nothing happens.</summary>
    public TimeSpan Rest { get; private set; } = ShortestRest;

    /// <summary>Whether the next look comes after <see cref="Rest"/>, and not after <see cref="Quick"/>.</summary>
    public bool IsResting { get; set; }

    public TimeSpan Pause => IsResting ? Rest : Quick;

    public TimeSpan SinceSent { get; set; }

    public TimeSpan SinceHeard { get; set; }

    /// <summary>Since a search was given or has ended.</summary>
    public TimeSpan SinceWork { get; set; }

    /// <summary>Several signs of life may be lost or late before a lease runs out.</summary>
    public void FitTo(TimeSpan lease) =>
        Rest = TimeSpan.FromTicks(Math.Clamp(lease.Ticks / 5, ShortestRest.Ticks, LongestRest.Ticks));

    /// <summary>Adds the time since the last call.</summary>
    public void Advance()
    {
        var elapsed = _sinceAdvance.Elapsed;
        _sinceAdvance.Restart();
        var step = elapsed < Pause + Quick ? elapsed : Pause + Quick;
        SinceSent += step;
        SinceHeard += step;
        SinceWork += step;
    }
}
