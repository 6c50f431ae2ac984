using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary><c>neighbourhood: blocks</c>: the insertions that <see cref="CriticalPath"/> lists.</summary>
internal sealed class BlocksNeighbourhood(Solution solution) : Neighbourhood(solution)
{
    private readonly HeadsAndTails _timing = new((ShopInstance)solution.Instance, solution);

    public static NeighbourhoodKind Kind { get; } = new(solution => new BlocksNeighbourhood(solution))
    {
        WhyUnsupported = instance =>
            instance is ShopInstance { IsClassic: false }
                ? "the neighbourhood 'blocks' is for the makespan without setups or releases. Use insertion or swap."
                : null,
    };

    internal override bool MakesSequenceMoves => true;

    public override IEnumerable<Move> List() => _timing.Update().Moves;

    public override void Apply(Move move, Span<int> encoding) => move.Apply(encoding);

    public override long Value(Move move) => _timing.Value(move);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scan(MoveSelector selector)
    {
        foreach (var move in _timing.Update().Moves)
            _timing.Offer(move, selector);
    }
}
