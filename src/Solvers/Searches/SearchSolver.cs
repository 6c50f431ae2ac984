using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>A stop rule, as a parameter and its value.</summary>
internal sealed record StopRule(string Name, string Value);

/// <summary>A solver that improves a solution round by round, until one of its limits is reached.</summary>
/// <param name="defaultLimit">The stop rule that applies when none is given.</param>
internal abstract class SearchSolver(Problem problem, StopRule defaultLimit) : Solver
{
    public const string Stall = "stall";
    protected const long MaxRounds = 1_000_000_000_000;

    protected static readonly IReadOnlyList<Parameter> Limits =
    [
        Parameter.Whole(Rounds, "stop after this many rounds", 0, MaxRounds),
        Parameter.Whole(Stall, "stop after this many rounds without a new best", 1, MaxRounds),
        Budget,
    ];

    public sealed override string Summary =>
        $"{Description}; with no limit given, {defaultLimit.Name}={defaultLimit.Value}";

    public sealed override int Version => problem.VersionOf(Name);

    protected abstract string Description { get; }

    public override Settings Resolve(Settings given)
    {
        var hasLimit = Limits.Any(limit => given.Has(limit.Name));
        return base.Resolve(hasLimit ? given : given.With(defaultLimit.Name, defaultLimit.Value));
    }

    public sealed override (Settings Shared, long Checkpoint) Split(Settings resolved) =>
        Checkpoints.SplitByTime(resolved) ?? base.Split(resolved);

    public sealed override IReadOnlyList<Incumbent> Solve(SolveRequest request)
    {
        var random = SplitMix64.For(request.Instance, request.Seed, RandomUse.Search);
        var stall = request.Settings.Whole(Stall) ?? long.MaxValue;
        var budgets = Array.ConvertAll(
            request.Checkpoints,
            checkpoint => Checkpoints.Seconds(request.Instance, request.Settings, checkpoint)
        );
        var clock = new SearchClock(request.Cancel);
        var search = Begin(request, new(stall, clock, random));

        // Only now, since a start that was cut short would be worse than the rule that the setting names.
        clock.Limit(budgets[^1]);
        return Checkpoints.AreTimes(request.Settings)
            ? search.RunByTime(request.Checkpoints, budgets, request.Reached)
            : search.Run(request.Checkpoints, request.Reached);
    }

    /// <summary>Builds the start, and gives the search that goes on from it.</summary>
    public abstract IterativeSearch Begin(SolveRequest request, RunContext context);
}
