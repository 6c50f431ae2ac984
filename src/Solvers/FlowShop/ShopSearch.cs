using ExperimentGrid.Solvers.Search;

namespace ExperimentGrid.Solvers.FlowShop;

/// <summary>Chooses the form of <c>ig</c> that suits a line's links.</summary>
internal static class ShopSearch
{
    private const int BeamWidth = 50;
    private const long MostBeamOperations = 500_000_000;

    public static IterativeSearch Begin(ShopInstance instance, SearchContext context)
    {
        var (start, meanTime) = (ShopRules.Neh(instance, context.Clock), instance.Processing.Sum() / (double)instance.Processing.Length);
        if (Delays.Suit(instance) && instance.Jobs >= TourSearch.FewestJobs)
            return new TourSearch(instance, start, Tune.D("TT", 0.2) * meanTime, context);
        var placer = new ShopPlacer(instance);
        if (instance.AllLinksAre(Link.Buffer))
            return new GreedySearch(placer, start, Tune.D("T", 0.05) * meanTime, (int)Tune.D("D", 4), batches: true, context);

        var width = (int)Math.Min(Tune.D("W", BeamWidth), MostBeamOperations / ((long)instance.Jobs * instance.Processing.Length));
        if (width > 0 && ProfileBeam.Build(instance, width, context.Clock) is { } fitted && placer.Evaluate(fitted) < placer.Evaluate(start))
            start = fitted;
        return new GreedySearch(placer, start, Tune.D("T", 0.1) * meanTime, (int)Tune.D("D", 6), batches: true, context);
    }
}
