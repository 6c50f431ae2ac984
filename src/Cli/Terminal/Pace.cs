using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Reports;

namespace ExperimentGrid.Cli.Terminal;

/// <summary>Rates over roughly the later half of the run so far, which steadies them as the run gets longer.</summary>
internal sealed class Pace(TimeProvider clock)
{
    private readonly long _started = clock.GetTimestamp();
    private readonly List<(double Seconds, Progress Progress)> _marks = [];
    private readonly Lock _gate = new();

    public double Elapsed => clock.GetElapsedTime(_started).TotalSeconds;

    /// <summary>Why nothing is moving, if that is so.</summary>
    public static string? Notice(Progress progress)
    {
        if (progress.NeedsCommands)
            return "The cells that are left run commands, and no worker allows that. Start one with --allow-commands.";
        return progress is { Workers: [], OpenSearches: > 0 } ? "Waiting for a worker to join." : null;
    }

    public string Describe(Progress now)
    {
        var rate = Rate(now, progress => progress.Counts.Done + progress.Counts.Failed);
        if (now.Counts.Pending == 0)
            return "";
        List<string> parts = rate > 0 ? [$"{Say.Number(rate, 2)} cells/s"] : [];
        if (SecondsLeft(now) is { } left)
            parts.Add($"{(now.IsRace ? "up to" : "about")} {Say.Seconds(Math.Max(1, left))} left");
        return string.Join(", ", parts);
    }

    /// <summary>The work in the cells that remain, at the pace at which work has been done. Null if unknown.</summary>
    private double? SecondsLeft(Progress now)
    {
        var busyCores = Rate(now, progress => progress.Workload.Spent);
        var seconds = Math.Max(now.Workload.Left / busyCores, now.Workload.Longest);
        return double.IsFinite(seconds) ? seconds : null;
    }

    public double Rate(Progress now, Func<Progress, double> count)
    {
        lock (_gate)
        {
            if (_marks.Count == 0 || Elapsed > 1.2 * _marks[^1].Seconds + 1)
                _marks.Add((Elapsed, now));
            var (seconds, then) = _marks[Math.Max(0, _marks.FindLastIndex(mark => mark.Seconds < Elapsed / 2))];
            return Math.Max(0, count(now) - count(then)) / Math.Max(0.1, Elapsed - seconds);
        }
    }
}
