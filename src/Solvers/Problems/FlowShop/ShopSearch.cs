using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Chooses the form of <c>ig</c> that suits an instance.</summary>
internal static class ShopSearch
{
    public const int MaxRemoved = 8;
    private const int BeamWidth = 100;
    private const long MaxBeamOperations = 500_000_000;

    public static IterativeSearch Begin(ShopInstance instance, RunContext run)
    {
        var start = ShopRules.Neh(instance, run.Clock);
        if (IsTour(instance))
            return new TourSearch(instance, start, 0.05 * MeanTime(instance), run);
        var placer = ShopRules.PlacerFor(instance);
        var temperature = Temperature(instance);
        if (!FitsProfiles(instance))
            return new GreedySearch(placer, start, temperature, MaxRemoved, batches: instance.IsClassic, run);

        var width = WidthOfBeam(instance);
        var fitted = width > 0 ? new ProfileBeam(instance, width).Build(run.Clock) : null;
        if (fitted is not null && placer.Evaluate(fitted) < placer.Evaluate(start))
            start = fitted;
        return new GreedySearch(placer, start, temperature, maxRemoved: 10, batches: true, run);
    }

    public static MethodNote Method(ShopInstance instance)
    {
        if (IsTour(instance))
        {
            return new(
                "an iterated local search on the no-wait line's tour, from NEH",
                Papers.All(Papers.MartinOttoFelten, Papers.Wismer, Papers.NawazEnscoreHam)
            );
        }
        var citation = Papers.All(Papers.RuizStuetzle, Papers.NawazEnscoreHam);
        if (!FitsProfiles(instance) || WidthOfBeam(instance) == 0)
            return new("an iterated greedy search on the job sequence, from NEH", citation);
        return new(
            "an iterated greedy search on the job sequence, from the better of NEH and a profile-fitting beam search",
            Papers.All(citation, Papers.McCormick)
        );
    }

    /// <summary>A delay counts once in the makespan, and for many jobs in a sum.</summary>
    public static double Temperature(ShopInstance instance)
    {
        if (instance.MinimisesSum)
            return MeanTime(instance) * (instance.Goal == Goal.WeightedTardiness ? instance.Weights.Average() : 1);
        return (Beam.IsBidirectional(instance) ? 0.08 : 0.06) * MeanTime(instance);
    }

    public static bool FitsProfiles(ShopInstance instance) => instance.IsClassic && !instance.AllLinksAre(Link.Buffer);

    public static bool IsTour(ShopInstance instance) =>
        Delays.Suit(instance) && instance.Jobs >= TourSearch.FewestJobs;

    private static double MeanTime(ShopInstance instance) =>
        instance.Processing.Sum() / (double)instance.Processing.Length;

    private static int WidthOfBeam(ShopInstance instance) =>
        (int)Math.Min(BeamWidth, MaxBeamOperations / ((long)instance.Jobs * instance.Processing.Length));
}
