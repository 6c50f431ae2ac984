using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// Tabu search for the makespan. A step makes the best move of one critical path, which is drawn at random. For a while
/// the operation may then not pass back over the last one that it passed, or return to the machine that it left. The
/// constants were chosen on generated instances.
/// </summary>
internal sealed unsafe class MakespanTabu : Improver
{
    // A shop whose machines are never idle needs a high one, and a shop with slack a low one.
    private static readonly double[] WorkWeights = [0.5, 1, 2, 4];

    private readonly RandomStream _random;
    private readonly LongestPath _path;
    private readonly ArcMemory _tabu;
    private readonly MoveChooser _chooser;
    private readonly int _leastTenure;

    // The steps without a new best after which it gives up a start.
    private readonly int _patience;
    private double _makespan;
    private long _giveUpAt;

    public MakespanTabu(JobShopInstance shop, RandomStream random)
        : base(shop)
    {
        _random = random;
        _path = new(Graph);
        _tabu = new(shop.MachineOf.Length);
        _chooser = new(Graph, _tabu, random);
        _leastTenure = (shop.IsFlexible ? 3 : 5) + shop.Jobs / shop.Machines;
        _patience = shop.IsFlexible ? 5_000 : 10_000;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        _tabu.Now++;
        _path.TraceCritical(_makespan, fromJob: _random.Below(Graph.Jobs), coins: _random.Next());
        if (_chooser.Choose(_path, Best) is not { } move)
            return false;
        ForbidReturn(move);
        if (Graph.TryMove(move))
        {
            Graph.UpdateHeads();
            Graph.UpdateTails();
            _makespan = Graph.Makespan();
            if (KeepIfBest(_makespan))
                _giveUpAt = _tabu.Now + _patience;
        }
        else
        {
            // Among operations of no length, a change of machine can close a cycle after all.
            _tabu.ForbidOption(move.Option, _leastTenure);
        }
        return _tabu.Now < _giveUpAt;
    }

    protected override double Restart()
    {
        // No tenure is as long as this, so nothing is tabu any more.
        _tabu.Now += int.MaxValue;
        _chooser.WorkWeight = _random.Pick(WorkWeights);
        _giveUpAt = _tabu.Now + _patience;
        _makespan = Graph.Makespan();
        return _makespan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ForbidReturn(Relocation move)
    {
        var node = move.Node;
        if (move.Option != Graph.Option[node])
            _tabu.ForbidOption(Graph.Option[node], Tenure(4 + _path.Length / 20));
        else if (Graph.Rank[move.After] > Graph.Rank[node])
            _tabu.ForbidOrder(node, move.After, Tenure(_leastTenure));
        else
            _tabu.ForbidOrder(Graph.Next[move.After], node, Tenure(_leastTenure));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Tenure(int least) => _random.Between(least, 2 * least);
}
