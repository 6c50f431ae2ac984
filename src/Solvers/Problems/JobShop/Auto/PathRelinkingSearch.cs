using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// <c>solver: auto</c>, after Peng, Lü and Cheng (Comput. Oper. Res. 53, 2015). It keeps a population of local optima,
/// and starts the next local search halfway between two of them. A population that has converged gives way to a larger
/// one, with its best member, so the search suits any budget without knowing it.
/// </summary>
internal sealed class PathRelinkingSearch : IterativeSearch
{
    private const int StepsInARound = 1000;
    private const int FirstSize = 4;
    private const int LargestSize = 64;

    // From so many operations on, a single step is long enough to look at the clock before each.
    private const int LargeShop = 10_000;

    private readonly JobShopInstance _shop;
    private readonly RandomStream _random;
    private readonly Improver _improver;
    private readonly Relinker _relinker;
    private readonly long _lowerBound;
    private Population _population;

    public PathRelinkingSearch(JobShopInstance shop, RunContext context)
        : base(context)
    {
        _shop = shop;
        _random = context.Random;
        _improver = shop.Goal == Goal.Makespan ? new MakespanTabu(shop, _random) : new SumAnnealing(shop, _random);
        _relinker = new(shop, _random, Clock);
        _population = new(FirstSize, _relinker);
        _lowerBound = LowerBound.Of(shop);
        _improver.Start(BestByRule());
        KeepStart(_improver.BestOrder, _improver.Best);
    }

    public static MethodNote Method(JobShopInstance shop) =>
        (shop.Goal, shop.IsFlexible) switch
        {
            (Goal.Makespan, false) => new(
                "a tabu search in the N7 neighbourhood with path relinking",
                Papers.All(ShopPapers.PengLueCheng, ShopPapers.ZhangLiGuanRao, ShopPapers.BalasVazacopoulos)
            ),
            (Goal.Makespan, true) => new(
                "a tabu search with N7 moves, changes of machine and path relinking",
                Papers.All(ShopPapers.DingLue, ShopPapers.MastrolilliGambardella, ShopPapers.PengLueCheng)
            ),
            _ => new(
                "simulated annealing on the jobs' longest paths, with path relinking",
                Papers.All(ShopPapers.LaarhovenAartsLenstra, ShopPapers.PengLueCheng)
            ),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Step()
    {
        if (Best <= _lowerBound)
            return false;
        for (var step = 0; step < StepsInARound && Best > _lowerBound; step++)
        {
            if (_shop.Operations >= LargeShop ? Clock.Look() : Clock.Poll())
                return false;
            var goesOn = _improver.Step();
            KeepIfBest(_improver.BestOrder, _improver.Best);
            if (!goesOn)
                StartNext();
        }
        return true;
    }

    protected override Operation[] Decode(int[] encoding) => DispatchOrder.Schedule(_shop, encoding);

    private int[] BestByRule()
    {
        Func<JobShopInstance, Priority>[] rules = _shop.Goal switch
        {
            Goal.Makespan => [PriorityRules.MostWorkRemaining],
            Goal.FlowTime => [PriorityRules.LeastWorkRemaining, PriorityRules.WeightedShortestTime],
            _ => [PriorityRules.EarliestDueDate, PriorityRules.OperationDueDate, PriorityRules.WeightedShortestTime],
        };
        var orders = rules.Select(rule => Dispatcher.Run(_shop, rule(_shop)));
        return orders.MinBy(order => DispatchOrder.Value(_shop, order))!;
    }

    private void StartNext()
    {
        _population.Offer(DispatchOrder.ByStart(_shop, _improver.BestOrder), _improver.Best);
        if (_population.HasConverged)
        {
            var champion = _population.Champion;
            _population = new(Math.Min(LargestSize, 2 * _population.Size), _relinker);
            _population.Offer(champion.Order, champion.Value);
        }
        _improver.Start(_population.IsFull ? Child() : Dispatcher.Run(_shop, (_, _) => _random.NextDouble()));
    }

    private int[] Child()
    {
        var members = _population.Members;
        var one = _random.Between(0, members.Count - 1);
        var other = (one + _random.Between(1, members.Count - 1)) % members.Count;
        return _relinker.Walk(members[one].Order, members[other].Order, share: 0.5);
    }
}
