using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Reports;
using Serilog;

namespace ExperimentGrid.Cli.Terminal;

/// <summary>A bar on a terminal; elsewhere lines, ever less often, so that a log of days stays short.</summary>
internal sealed class ProgressView(Pace pace, bool hasOwnWorker, bool isSample)
{
    private const int BarWidth = 24;
    private const double QuietSeconds = 2;

    private double _nextLine = QuietSeconds;
    private string? _notice;

    public static void Clear() => Console.Error.Write(Logging.ClearLine);

    public void Show(Progress progress)
    {
        if (!hasOwnWorker && pace.Elapsed > QuietSeconds)
            ShowIfNew(Pace.Notice(progress));
        var counts = progress.Counts;
        var share = (double)(counts.Total - counts.Pending) / counts.Total;
        var text = isSample
            ? $"Timing a sample: {Say.Whole(progress.OpenSearches)} to go"
            : $"{(int)(100 * share)}%  {string.Join(", ", Parts(progress))}";
        if (Logging.IsTerminal)
        {
            // Wrapping is off while it is drawn, or a narrow window would fill with old bars.
            var bar = new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.');
            Console.Error.Write($"{Logging.ClearLine}\e[?7l[{bar}] {text}\e[?7h");
        }
        else if (pace.Elapsed >= _nextLine)
        {
            Console.Error.WriteLine(text);
            _nextLine = pace.Elapsed + Math.Clamp(pace.Elapsed / 4, QuietSeconds, 600);
        }
    }

    private void ShowIfNew(string? notice)
    {
        if (notice is not null && notice != _notice)
            Log.Information("{Notice:l}", notice);
        _notice = notice;
    }

    private IEnumerable<string> Parts(Progress progress)
    {
        var counts = progress.Counts;
        yield return $"{Say.Whole(counts.Done)}/{Say.Whole(counts.Total)} cells";
        if (counts.Failed > 0)
            yield return $"{Say.Whole(counts.Failed)} failed";
        if (counts.Skipped > 0)
            yield return $"{Say.Whole(counts.Skipped)} skipped";
        if (pace.Describe(progress) is { Length: > 0 } rate)
            yield return rate;
        var transfers = progress.Workers.Select(worker => worker.Fetched).OfType<double>().ToList();
        if (transfers.Count == 0)
            yield break;
        var percent = (int)(100 * transfers.Average());
        yield return $"sending data to {Say.Count(transfers.Count, "worker")} ({percent}%)";
    }
}
