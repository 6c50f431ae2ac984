using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary><c>solver: beam</c>. A round is one beam, twice as wide as the last.</summary>
internal sealed class BeamSolver(Problem problem) : SearchSolver(problem, new(Rounds, "10"))
{
    public const string Paper = "Libralesso, Focke, Secardin and Jost, Eur. J. Oper. Res. 301, 2022";

    public override string Name => "beam";

    public override IReadOnlyList<Parameter> Parameters => Limits;

    protected override string Description =>
        "iterative beam search, for makespan or flow time; each round doubles the width";

    public static bool Suits(Instance instance) =>
        instance.HasOwnObjective && instance.Goal is Goal.Makespan or Goal.FlowTime;

    public static string NameFor(ShopInstance instance) =>
        $"an iterative {(Beam.IsBidirectional(instance) ? "bidirectional" : "forward")} beam search";

    public override MethodNote? Method(Instance instance, Settings resolved) =>
        instance is ShopInstance shop ? new(NameFor(shop), Paper) : null;

    public override string? WhyUnsupported(Instance instance, Settings resolved) =>
        Suits(instance)
            ? null
            : $"beam minimises only the makespan or the flow time. For '{instance.Objective.Name}' use auto.";

    public override bool UsesSeed(Settings resolved) => false;

    public override IterativeSearch Begin(SolveRequest request, RunContext context) =>
        new Search((ShopInstance)request.Instance, context);

    private sealed class Search : IterativeSearch
    {
        private readonly ShopInstance _instance;
        private readonly WideningBeam _beam;

        public Search(ShopInstance instance, RunContext context)
            : base(context)
        {
            _instance = instance;
            _beam = new(instance);
            var start = ShopRules.Priorities(instance);
            KeepStart(start, ShopTiming.Value(instance, start));
        }

        protected override Operation[] Decode(int[] encoding) => ShopTiming.Schedule(_instance, encoding);

        protected override bool Step()
        {
            if (_beam.HasEnded)
                return false;
            if (_beam.RunNext(Best, Clock) is var (sequence, value))
                KeepIfBest(sequence, value);
            return !Clock.Expired;
        }
    }
}
