using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Reports;
using Serilog;

namespace ExperimentGrid.Cli.Terminal;

/// <summary>A bar on a terminal; elsewhere plain lines, ever less often, so that a log of days stays short.</summary>
internal sealed class ProgressView(Pace pace, bool hasOwnWorker)
{
    private const int BarWidth = 24;

    private double _nextLine = 2;
    private string? _notice;

    public static void Clear() => Console.Error.Write(Logging.ClearLine);

    public void Show(Progress progress)
    {
        if (!hasOwnWorker && pace.Elapsed > 2 && Pace.Notice(progress) is var notice && notice != _notice && (_notice = notice) is not null)
            Log.Information("{Notice:l}", notice);
        var (counts, rate) = (progress.Counts, pace.Describe(progress));
        var share = (double)(counts.Done + counts.Failed) / counts.Total;
        var text =
            $"{(int)(100 * share)}%  {Say.Whole(counts.Done)}/{Say.Whole(counts.Total)} cells"
            + (counts.Failed > 0 ? $", {Say.Whole(counts.Failed)} failed" : "")
            + (rate.Length > 0 ? $", {rate}" : "");
        if (Logging.IsTerminal)
        {
            // Wrapping is off while it is drawn, or a narrow window would fill with old bars.
            Console.Error.Write(
                $"{Logging.ClearLine}\e[?7l[{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.')}] {text}\e[?7h"
            );
        }
        else if (pace.Elapsed >= _nextLine)
        {
            Console.Error.WriteLine(text);
            _nextLine = pace.Elapsed + Math.Clamp(pace.Elapsed / 4, 2, 600);
        }
    }
}
