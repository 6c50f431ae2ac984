using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Chooses what <c>auto</c> runs, as trials on generated instances have decided.</summary>
internal static class AutoChoice
{
    private const string Annealing = "simulated annealing on windows of insertions and swaps";

    public static IterativeSearch Begin(ShopInstance instance, RunContext run)
    {
        if (IsForGreedyAlone(instance))
            return ShopSearch.Begin(instance, run);
        return instance.Goal switch
        {
            Goal.Makespan => new GreedyWithBeam(instance, run),
            Goal.FlowTime => new AnnealingWithBeam(instance, run),
            _ => new WindowAnnealing(instance, ShopRules.Priorities(instance), run),
        };
    }

    public static MethodNote Method(ShopInstance instance)
    {
        if (IsForGreedyAlone(instance))
            return ShopSearch.Method(instance);
        if (!BeamSolver.Suits(instance))
            return new($"{Annealing}, from the order of the due dates", Papers.Kirkpatrick);
        var other = instance.MinimisesSum ? new(Annealing, Papers.Kirkpatrick) : ShopSearch.Method(instance);
        return new(
            $"{BeamSolver.NameFor(instance)} in turns with {other.Name}",
            Papers.All(BeamSolver.Paper, other.Citation)
        );
    }

    // There ig has a special form, which a forward beam does not improve on.
    private static bool IsForGreedyAlone(ShopInstance instance) =>
        ShopSearch.IsTour(instance) || ShopSearch.FitsProfiles(instance);

    private sealed class GreedyWithBeam(ShopInstance instance, RunContext run)
        : GreedySearch(
            ShopRules.PlacerFor(instance),
            ShopRules.Priorities(instance),
            ShopSearch.Temperature(instance),
            ShopSearch.MaxRemoved,
            batches: instance.IsClassic,
            run
        )
    {
        private readonly ShopInstance _instance = instance;
        private readonly BeamTurns _turns = new(instance);

        protected override bool Step()
        {
            if (_turns.HasProof)
                return false;

            // On thousands of jobs NEH takes seconds, so it runs where the time limit can cut it short.
            if (Round == 0)
                StartFrom(ShopRules.Neh(_instance, Clock));
            if (_turns.RunIfDue(Placings * _instance.Jobs, Best, Clock) is var (sequence, value))
                Adopt(sequence, value);
            return base.Step();
        }
    }

    private sealed class AnnealingWithBeam(ShopInstance instance, RunContext run)
        : WindowAnnealing(instance, ShopRules.Priorities(instance), run)
    {
        private readonly BeamTurns _turns = new(instance);
        private readonly double _costOfARound = 0.15 * instance.Jobs * (instance.Jobs / 2.0 + MoveValues.Window);

        protected override bool Step()
        {
            if (_turns.HasProof)
                return false;
            if (_turns.RunIfDue(Round * _costOfARound, Best, Clock) is var (sequence, value))
                Adopt(sequence, value);
            return base.Step();
        }
    }
}
