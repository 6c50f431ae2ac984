using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// Simulated annealing for flow time and tardiness. A trial takes an operation from a longest path to a job that adds
/// to the sum, moves it within its block or to another machine, and times the schedule from there on.
/// </summary>
internal sealed unsafe class SumAnnealing : Improver
{
    private const int TrialsInAStep = 8;
    private const int TrialsForAnOperation = 200;
    private const double LastShareOfHeat = 0.125;
    private const int RisesRemembered = 10_000;

    // Each start draws its first temperature from these, and divides it by the jobs, since a move may delay them all.
    private static readonly double[] Heats = [0.72, 1.44, 2.88];

    private readonly RandomStream _random;
    private readonly LongestPath _path;
    private readonly int _steps;
    private double _heat;
    private double _total;
    private int _stepsLeft;

    // The unit of temperature: a running mean of the rises in the sum that trials would bring.
    private double _typicalRise;
    private long _rises;

    public SumAnnealing(JobShopInstance shop, RandomStream random)
        : base(shop)
    {
        _random = random;
        _path = new(Graph);
        _steps = TrialsForAnOperation / TrialsInAStep * shop.Operations;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        if (_total == 0)
            return false;
        var temperature = _typicalRise * _heat * (LastShareOfHeat + (1 - LastShareOfHeat) * _stepsLeft / _steps);
        var isTraced = false;
        for (var trial = 0; trial < TrialsInAStep && _total > 0; trial++)
        {
            if (!isTraced)
                _path.Trace(CostlyJob(), _random.Next());
            isTraced = !(Draw() is { } move && Try(move, temperature));
        }
        _stepsLeft--;
        return _stepsLeft > 0;
    }

    protected override double Restart()
    {
        Graph.SaveHeads();
        _heat = _random.Pick(Heats) / Graph.Jobs;
        _stepsLeft = _steps;
        _total = Graph.TotalCost();
        return _total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CostlyJob()
    {
        while (true)
        {
            var job = _random.Below(Graph.Jobs);
            if (Graph.Cost(job) > 0)
                return job;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Relocation? Draw()
    {
        var triesMachine = Graph.Shop.IsFlexible && _random.Below(2) == 0;
        if (triesMachine && Reassignment(_path.Nodes[_random.Below(_path.Length)]) is { } move)
            return move;
        var arcs = _path.Length - _path.Blocks;
        if (arcs == 0)
            return null;

        var arc = _random.Below(arcs);
        var block = 0;
        while (arc >= _path.LastOf(block) - _path.FirstOf(block))
        {
            arc -= (int)(_path.LastOf(block) - _path.FirstOf(block));
            block++;
        }
        var earlier = _path.FirstOf(block) + arc;
        var later = earlier + 1;

        // Half of the moves swap the two. In the others, one of them goes on past further operations of the block.
        var kind = _random.Below(4);
        if (kind == 0)
            return new(*earlier, Graph.Option[*earlier], later[_random.Below((int)(_path.LastOf(block) - earlier))]);
        var passed = kind == 1 ? earlier[-_random.Below(arc + 1)] : *earlier;
        return new(*later, Graph.Option[*later], Graph.Previous[passed]);
    }

    /// <summary>To a random other machine, at a random time from when its job is ready to its present end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Relocation? Reassignment(int node)
    {
        var shop = Graph.Shop;
        var operation = Graph.OperationAt(node);
        if (shop.OptionCount(operation) == 1)
            return null;
        var option = shop.FirstOption[operation] + _random.Below(shop.OptionCount(operation) - 1);
        option += option >= Graph.Option[node] ? 1 : 0;
        var ready = Graph.End[node - 1];
        var time = ready + _random.NextDouble() * (Graph.End[node] - ready);
        var sentinel = Graph.SentinelOf(shop.MachineOf[option]);
        var after = sentinel;
        while (Graph.Next[after] != sentinel && Graph.End[Graph.Next[after]] <= time)
            after = Graph.Next[after];
        return new(node, option, after);
    }

    /// <summary>False if the graph stays as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Try(Relocation move, double temperature)
    {
        if (!Graph.TryMove(move))
            return false;
        Graph.UpdateHeads();
        var total = Graph.TotalCost();
        if (total > _total)
        {
            _rises = Math.Min(_rises + 1, RisesRemembered);
            _typicalRise += (total - _total - _typicalRise) / _rises;
        }
        if (!MetropolisCriterion.Accepts((long)_total, (long)total, temperature, _random))
        {
            Graph.Undo();
            Graph.RestoreHeads();
            return false;
        }
        Graph.SaveHeads();
        _total = total;
        KeepIfBest(total);
        return true;
    }
}
