using System.Collections.Concurrent;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Worker.Commands;

namespace ExperimentGrid.Worker;

/// <summary>Runs one search and turns whatever happens into an outcome.</summary>
internal class SearchRunner(CommandRunner? commands = null)
{
    /// <summary>For a search that stood still. After these its result counts, and is marked as suspended.</summary>
    public const int MaxRepeats = 2;

    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<long, bool> _warmMethods = new();

    /// <summary>Raised with a solver's exception, whose stack trace belongs in a log and not in a report.</summary>
    public event Action<Exception>? Threw;

    public AwakeClock Clock { get; init; } = AwakeClock.Shared;

    public Outcome Run(Assignment work)
    {
        try
        {
            WarmUp(work);
        }
        catch (Exception error)
        {
            var failure = work.Interrupted.IsCancellationRequested ? null : FailureOf(work, error);
            return new(work.Lease.Search, [], failure, 0);
        }

        var results = new List<CellResult>(work.Lease.Checkpoints.Length);
        for (var repeats = 0; ; repeats++)
        {
            using var attempt = new Attempt(work, results, Clock, mayBeRepeated: repeats < MaxRepeats);
            var outcome = Run(work, attempt);
            if (!attempt.ShouldBeRepeated || work.Interrupted.IsCancellationRequested)
                return outcome;
        }
    }

    protected virtual IReadOnlyList<Incumbent> Solve(Solver solver, SolveRequest request) => solver.Solve(request);

    private Outcome Run(Assignment work, Attempt attempt)
    {
        var method = work.Method;
        var host = method.Solver.RunsCommands
            ? commands?.For(method.Files, method.Terms.MemoryLimit, work.Interrupted)
            : null;
        var checkpoints = attempt.CheckpointsLeft;
        var request = new SolveRequest(work.Instance, method.Settings, work.Lease.Seed, checkpoints, attempt.Cancel)
        {
            Commands = host,
            Reached = checkpoints.Length > 1 ? attempt.Reach : null,
        };
        Failure? failure = null;
        try
        {
            var solutions = Solve(method.Solver, request);
            for (var index = 0; index < solutions.Count; index++)
                attempt.Add(solutions[index]);
            if (!attempt.IsComplete)
                failure = WhyIncomplete(method.Terms.Timeout, attempt, host);
        }
        catch (Exception error)
        {
            failure = FailureOf(work, error);
        }

        // Being told to stop is no fault of the cell's, and what a program says when it is told so is no result.
        if (host is { WasInterrupted: true })
            return new(work.Lease.Search, [], null, attempt.Seconds);
        if (work.Interrupted.IsCancellationRequested)
            failure = null;
        if (failure is not null)
            failure = failure with { Output = host?.Output };
        return new(work.Lease.Search, [.. attempt.Results], failure, attempt.Seconds)
        {
            HoldBack = host?.HoldBack ?? TimeSpan.Zero,
            WasCutShort = host is null ? null : InterruptionOf(host),
        };
    }

    private static Func<bool> InterruptionOf(CommandHost host) => () => host.WasInterrupted;

    private static Failure WhyIncomplete(TimeSpan? timeout, Attempt attempt, CommandHost? host)
    {
        if (timeout is null || !attempt.Cancel.IsCancellationRequested)
            return new(FailureKind.Error, "the solver ended without a result");
        var limit = Duration.Format(timeout.Value);
        return new(FailureKind.Timeout, $"no result within the timeout of {limit}{host?.ErrorTail}");
    }

    private Failure FailureOf(Assignment work, Exception error)
    {
        if (error is InvalidScheduleException)
            return new(FailureKind.Invalid, error.Message);
        if (error is SolverException)
            return new(FailureKind.Error, error.Message);
        Threw?.Invoke(error);
        if (work.Method.Terms.Plugins.Length > 0)
            return new(FailureKind.Error, $"the solver {PluginFault.Describe(error)}");
        return new(FailureKind.Error, $"{error.GetType().Name}: {error.Message}");
    }

    // Reading the instance and loading a solver's code would otherwise be charged to whichever cell came first.
    private void WarmUp(Assignment work)
    {
        var instance = work.Instance;
        var method = work.Lease.Search.Method;
        if (work.Method.Solver.RunsCommands || _warmMethods.ContainsKey(method) || !_warmMethods.TryAdd(method, true))
            return;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(work.Interrupted);
        limit.CancelAfter(LongestWarmUp);
        var briefly = work.Method.Settings.Without(Checkpoints.TimeUnit).With(Solver.Time, "10ms");
        work.Method.Solver.Solve(new(instance, briefly, work.Lease.Seed, [3], limit.Token));
    }
}
