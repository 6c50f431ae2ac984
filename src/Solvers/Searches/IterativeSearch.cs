using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <param name="Stall">Rounds without a new best after which the search ends.</param>
internal sealed record RunContext(long Stall, SearchClock Clock, RandomStream Random);

/// <summary>
/// What every run shares: its best solution, its count of rounds, its stop rules and its checkpoints.
/// </summary>
internal abstract class IterativeSearch(RunContext context)
{
    private readonly Convergence _convergence = new();
    private readonly long _stall = context.Stall;
    private readonly Queue<(long Checkpoint, double Budget)> _ahead = new();
    private readonly Queue<Standing> _passed = new();
    private int[] _best = [];
    private double _bestSeconds;
    private long _bestRound;
    private bool _stopped;

    public SearchClock Clock { get; } = context.Clock;

    /// <summary>The rounds completed.</summary>
    public long Round { get; private set; }

    public long Best { get; private set; } = long.MaxValue;

    public List<Incumbent> Run(long[] checkpoints, Action<Incumbent>? reached = null)
    {
        var incumbents = new List<Incumbent>(checkpoints.Length);
        foreach (var checkpoint in checkpoints)
        {
            AdvanceTo(checkpoint);
            if (Clock.Cancelled)
                break;
            Deliver(Snapshot(checkpoint, Clock.Seconds), incumbents, reached);
        }
        return incumbents;
    }

    /// <summary>
    /// Runs until the last budget, at which the clock must be limited. An earlier one does not interrupt the round in
    /// which it ends, since that would change the search's course. It gets the best solution kept by then.
    /// </summary>
    /// <param name="budgets">Each checkpoint's, in seconds.</param>
    public List<Incumbent> RunByTime(long[] checkpoints, double[] budgets, Action<Incumbent>? reached)
    {
        var incumbents = new List<Incumbent>(checkpoints.Length);
        for (var index = 0; index < checkpoints.Length - 1; index++)
            _ahead.Enqueue((checkpoints[index], budgets[index]));
        PassBudgets(Clock.Seconds);
        do
        {
            AdvanceTo(Solver.NoRoundLimit);
            while (_passed.TryDequeue(out var standing))
                Deliver(standing, incumbents, reached);
        } while (!_stopped);
        if (Clock.Cancelled)
            return incumbents;

        var seconds = Clock.Seconds;
        foreach (var checkpoint in checkpoints[incumbents.Count..])
            Deliver(Snapshot(checkpoint, seconds), incumbents, reached);
        return incumbents;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(long rounds)
    {
        while (Round < rounds && !_stopped && _passed.Count == 0)
        {
            _stopped = Round - _bestRound >= _stall || Clock.Poll() || !Step();
            if (!_stopped)
                Round++;
        }
    }

    /// <summary>Makes one round. False if the search cannot go on.</summary>
    protected abstract bool Step();

    /// <summary>Must leave the search as it was, since that goes on after a checkpoint.</summary>
    protected abstract Operation[] Decode(int[] encoding);

    protected void KeepStart(ReadOnlySpan<int> encoding, long value)
    {
        _best = new int[encoding.Length];
        Keep(encoding, value, round: 0);
    }

    /// <summary>Is shown a solution that the present round has reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void KeepIfBest(ReadOnlySpan<int> encoding, long value)
    {
        if (value < Best)
            Keep(encoding, value, Round + 1);
    }

    private void Keep(ReadOnlySpan<int> encoding, long value, long round)
    {
        var seconds = Clock.Seconds;
        if (_ahead.Count > 0)
            PassBudgets(seconds);
        encoding.CopyTo(_best);
        Best = value;
        _bestRound = round;
        _bestSeconds = seconds;
        _convergence.Add(new(round, seconds, value));
    }

    // This happens within a round, whose working arrays Decode might spoil. So the solution is only copied.
    private void PassBudgets(double now)
    {
        while (_ahead.TryPeek(out var next) && next.Budget <= now)
        {
            // Only a start can have been kept after the budget, and its result must show that it was late.
            _passed.Enqueue(Snapshot(next.Checkpoint, Math.Max(next.Budget, _bestSeconds)));
            _ahead.Dequeue();
        }
        var alarm = _ahead.TryPeek(out var first) ? first.Budget : double.PositiveInfinity;
        Clock.SetAlarm(alarm, () => PassBudgets(Clock.Seconds));
    }

    private Standing Snapshot(long checkpoint, double seconds) =>
        new(checkpoint, Best, [.. _best], Round, seconds, _convergence.SoFar(Round));

    private void Deliver(Standing standing, List<Incumbent> incumbents, Action<Incumbent>? reached) =>
        Clock.Pause(() =>
        {
            var (checkpoint, objective, encoding, rounds, seconds, improvements) = standing;
            var incumbent = new Incumbent(checkpoint, objective, Decode(encoding), rounds, seconds)
            {
                Improvements = improvements,
            };
            incumbents.Add(incumbent);
            reached?.Invoke(incumbent);
        });

    /// <summary>An incumbent that is not yet decoded.</summary>
    private readonly record struct Standing(
        long Checkpoint,
        long Objective,
        int[] Encoding,
        long Rounds,
        double Seconds,
        Improvement[] Improvements
    );
}
