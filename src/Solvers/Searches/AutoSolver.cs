using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>
/// <c>solver: auto</c>, the strongest search for the instance at hand. It has no parameters but its limits, so that it
/// can stand as a baseline untuned.
/// </summary>
internal sealed class AutoSolver<TInstance>(
    Problem problem,
    string description,
    Func<TInstance, Settings, RunContext, IterativeSearch> begin,
    Func<TInstance, MethodNote> method
) : SearchSolver(problem, new(Rounds, "2000"))
    where TInstance : Instance
{
    public override string Name => "auto";

    public override IReadOnlyList<Parameter> Parameters => Limits;

    protected override string Description => description;

    // Only a plug-in can add an objective that the problem's own search does not know.
    public override MethodNote? Method(Instance instance, Settings resolved) =>
        instance is TInstance { HasOwnObjective: true } own ? method(own) : GeneralSearch.Method;

    public override bool UsesSeed(Settings resolved) => true;

    public override IterativeSearch Begin(SolveRequest request, RunContext context) =>
        request.Instance.HasOwnObjective
            ? begin((TInstance)request.Instance, request.Settings, context)
            : GeneralSearch.Begin(request, context);
}

/// <summary>What <c>auto</c> falls back on: <c>ils</c> with its defaults, which suits any objective.</summary>
internal static class GeneralSearch
{
    public static MethodNote Method { get; } = new("an iterated local search", Papers.LourencoMartinStuetzle);

    public static IterativeSearch Begin(SolveRequest request, RunContext context)
    {
        var solver = (SearchSolver)request.Instance.Problem.FindSolver("ils");
        return solver.Begin(request with { Settings = solver.Resolve(Settings.Empty) }, context);
    }
}
