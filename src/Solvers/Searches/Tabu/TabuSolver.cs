using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches.Tabu;

/// <summary>
/// <c>solver: tabu</c>. Unlike other searches it may draw nothing, and its defaults follow the problem.
/// </summary>
internal sealed class TabuSolver(ProblemParts parts)
    : NeighbourhoodSolver(parts, Describe(parts.Defaults), parts.Defaults.TabuLimit)
{
    private const string Memory = "memory";
    private const string TenureKey = "tenure";
    private const string Backjump = "backjump";
    private const string Visited = "visited";
    private const string Precedence = "precedence";
    private const string Off = "off";

    public override Settings Resolve(Settings given)
    {
        var resolved = base.Resolve(given.Find(Backjump) == Off ? given.Without(Backjump) : given);
        return resolved[Memory] == Visited && !given.Has(TenureKey) ? resolved.Without(TenureKey) : resolved;
    }

    public override string? Warning(Settings resolved) =>
        resolved[Memory] == Visited && resolved.Has(TenureKey)
            ? "tenure has no effect with memory=visited; it applies to memory=moves and memory=precedence."
            : null;

    public override MethodNote Method(Instance instance, Settings resolved)
    {
        var followsNowicki = resolved[Memory] == Precedence || resolved.Has(Backjump);
        var citation = Papers.All(
            Papers.Glover,
            followsNowicki ? Papers.NowickiSmutnicki : null,
            resolved[NeighbourhoodKey] == "reeves" ? Papers.Reeves : null,
            NeighbourhoodCitation(resolved)
        );
        return Note with { Citation = citation };
    }

    public override bool UsesSeed(Settings resolved) =>
        StartOf(resolved).Value.UsesSeed || (resolved[Memory] != Visited && Tenure.IsRandom(resolved[TenureKey]));

    protected override bool Takes(NeighbourhoodKind neighbourhood) => true;

    private static SearchKind Describe(SearchDefaults defaults)
    {
        Parameter[] parameters =
        [
            Parameter.Choice(Memory, "what makes a move tabu", [Visited, "moves", Precedence], defaults.Memory),
            new(
                TenureKey,
                "the length of the tabu list (not for memory=visited)",
                "a whole number, a range such as 5..15, dynamic, table",
                Tenure.Canonical,
                defaults.Tenure
            ),
            new(
                Backjump,
                "after this many rounds without a new best, go back and take an equally good move",
                "off, a whole number from 1",
                CanonicalBackjump
            ),
        ];
        return new("tabu", new("a tabu search", Papers.Glover), parameters, Begin);
    }

    private static string CanonicalBackjump(string text) =>
        Keys.Canonical(text) is Off or "false" or "no" or "0"
            ? Off
            : Parameter.Whole(Backjump, "", 1, MaxRounds).Canonical(text);

    private static TabuSearch Begin(SearchContext context) =>
        new(context, CreateMemory(context), context.Settings.Whole(Backjump));

    // Swaps and insertions have faster memories than a move that has to be made to see what it does.
    private static TabuMemory CreateMemory(SearchContext context)
    {
        var neighbourhood = context.Neighbourhood;
        var solution = context.Solution;
        var length = solution.Items.Length;
        return (context.Settings[Memory], neighbourhood.MakesSequenceMoves) switch
        {
            (Visited, true) => new VisitedMemory(solution.Items),
            (Visited, false) => new GeneralVisitedMemory(neighbourhood),
            (Precedence, true) => new PrecedenceMemory(solution.Items, NewList(length)),
            (Precedence, false) => new GeneralPrecedenceMemory(neighbourhood, NewList(length)),
            (_, true) => new MovesMemory(neighbourhood, segment => NewList(segment.Length)),
            (_, false) => new GeneralMovesMemory(neighbourhood, NewList(length)),
        };

        TabuList NewList(int items) => new(Tenure.Create(context.Settings[TenureKey], items, context.Random));
    }
}
