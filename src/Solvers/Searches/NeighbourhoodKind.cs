using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>A choice of the parameter <c>neighbourhood</c>.</summary>
/// <param name="OnlyForTabu">Whether its moves depend on the round of a tabu search.</param>
internal sealed record NeighbourhoodKind(Func<Solution, Neighbourhood> CreateFast, bool OnlyForTabu = false)
{
    /// <summary>The work that it comes from, for a report's methods text.</summary>
    public string? Citation { get; init; }

    /// <summary>Says why the neighbourhood does not apply to an instance.</summary>
    public Func<Instance, string?> WhyUnsupported { get; init; } = _ => null;

    public static string NameOf(MoveSet moves) => moves.ToString().ToLowerInvariant();

    /// <summary>
    /// Fast values are written for a problem's own objectives, so under any other they are left unused.
    /// </summary>
    public Neighbourhood Create(Solution solution) =>
        solution.Instance.HasOwnObjective ? CreateFast(solution) : new PlainNeighbourhood(CreateFast(solution));
}

/// <summary>Another neighbourhood's moves, each valued by evaluating the neighbour in full.</summary>
internal sealed class PlainNeighbourhood(Neighbourhood inner) : Neighbourhood(inner.Solution)
{
    internal override bool MakesSequenceMoves => inner.MakesSequenceMoves;

    public override IEnumerable<Move> List() => inner.List();

    public override void Apply(Move move, Span<int> encoding) => inner.Apply(move, encoding);

    public override Move? Sample(RandomStream random) => inner.Sample(random);

    public override long TabuKey(Move move) => inner.TabuKey(move);

    internal override IEnumerable<Move> ListIn(long round) => inner.ListIn(round);
}
