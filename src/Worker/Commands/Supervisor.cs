using System.Diagnostics;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Worker.Commands.Processes;

namespace ExperimentGrid.Worker.Commands;

/// <summary>Watches a started program to its end, and leaves none of its processes behind.</summary>
internal sealed class Supervisor(IChild child, Invocation invocation, Stopwatch clock, long? memoryLimit)
{
    private const double FirstLook = 0.01;
    private const double UsualWait = 0.1;
    private const double LongestWait = 0.5;
    private const double LongestBetweenLooks = 1;
    private const double LongestBetweenSearches = 2;

    private static readonly TimeSpan TimeToClose = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan TimeToDie = TimeSpan.FromSeconds(10);

    private readonly ProcessTree _tree = new(child.Id, isNew: true);
    private double _nextLook;
    private double _nextSearch;

    public Meter Meter { get; } = new(memoryLimit);

    public AnswerFileWatch AnswerFile { get; } = new(invocation.AnswerFile);

    /// <summary>An anytime solver reached its time, and was told to stop.</summary>
    public bool Stopped { get; private set; }

    /// <summary>It ended, or was stopped, before anything cancelled it.</summary>
    public bool Finished { get; private set; }

    public double Seconds { get; private set; }

    /// <summary>It ran for long enough to be looked at.</summary>
    public bool WasSeen { get; private set; }

    /// <summary>It stood still for more of its time budget than can be overlooked.</summary>
    public bool Suspended => Meter.SecondsStill > Math.Max(0.25, invocation.Budget / 50);

    private double Now => clock.Elapsed.TotalSeconds;

    /// <summary>
    /// Watches a short script, so that the compiling of this code is not added to a first cell's time.
    /// </summary>
    public static void WarmUp(CommandRunner runner)
    {
        const string Shell = "/bin/sh";
        if (!File.Exists(Shell))
            return;
        var clock = Stopwatch.StartNew();
        var output = new OutputTail(clock, echo: null);
        var launch = new Launch([Shell, "-c", "echo; sleep 0.03; echo"], [], "/", WantsLines: false);
        using var child = runner.Start(Shell, launch, output, output);
        new Supervisor(child, new(launch.Words, []), clock, memoryLimit: null).Watch(CancellationToken.None);
    }

    public void Watch(CancellationToken cancel)
    {
        try
        {
            var deadline = invocation.Anytime is null ? double.PositiveInfinity : invocation.Budget;
            Finished = WatchUntil(child.AwaitExit, deadline, cancel);
            if (!Finished && !cancel.IsCancellationRequested && !Meter.IsOverLimit)
                Stop(invocation.Anytime!, cancel);
            Seconds = Now;
        }
        finally
        {
            Clear();
        }
    }

    private void Stop(AnytimeStop stop, CancellationToken cancel)
    {
        Stopped = true;
        Finished = true;
        Meter.Look(_tree.Find());
        _tree.Signal(stop.ByInterrupt ? Libc.SigInt : Libc.SigTerm);

        // A wrapper may die at once, while the solver behind it is still writing its answer.
        var deadline = Now + stop.Grace.TotalSeconds;
        if (!WatchUntil(child.AwaitExit, deadline, cancel))
            return;
        WatchUntil(child.AwaitSilence, deadline, cancel);
        while (Now < deadline && !cancel.IsCancellationRequested && _tree.Known().Count > 0)
            Thread.Sleep(TimeSpan.FromSeconds(FirstLook));
    }

    private bool WatchUntil(Func<TimeSpan, bool> wait, double deadline, CancellationToken cancel)
    {
        while (true)
        {
            var usualPause = Math.Clamp(Now / 2, FirstLook, UsualWait);
            var untilNextLook = _nextLook - Now;
            var pause = Math.Clamp(untilNextLook, usualPause, LongestWait);
            if (wait(TimeSpan.FromSeconds(Math.Clamp(deadline - Now, 0, pause))))
                return true;
            if (Now >= _nextLook)
                Look();
            if (Now >= deadline || cancel.IsCancellationRequested || Meter.IsOverLimit)
                return false;
        }
    }

    // Searching all of the machine's processes costs more than reading the known ones, so it grows rarer.
    private void Look()
    {
        WasSeen = true;
        var searches = memoryLimit is not null || Now >= _nextSearch;
        Meter.Look(searches ? _tree.Find() : _tree.Known());
        if (searches)
            _nextSearch = Now + Math.Min(Now, LongestBetweenSearches);

        // Without a limit to keep or a budget to measure, nothing needs a prompt look.
        if (memoryLimit is null && double.IsInfinity(invocation.Budget))
            _nextLook = Now + Math.Min(Now / 4, LongestBetweenLooks);
        if (invocation.Anytime is not null)
            AnswerFile.Look(Now);
    }

    // Looking through all processes would cost a short command more than its own run.
    private void Clear()
    {
        Meter.End(child.Exit);
        var isTrivial = Finished && !WasSeen;
        if (isTrivial)
            _tree.KillGroup();
        if (!isTrivial || !child.AwaitSilence(TimeToClose))
            _tree.Kill();
        child.AwaitExit(TimeToDie);
        child.AwaitSilence(TimeToDie);
    }
}
