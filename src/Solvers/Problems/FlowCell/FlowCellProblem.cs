using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Searches.Tabu;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

internal sealed class FlowCellProblem : BuiltInProblem
{
    public static readonly FlowCellProblem Definition = new();

    private const string Representation = "representation";

    public override string Name => "flow-cell";

    public override string Summary => "a flow line with job families and sequence-dependent family setups";

    public override IReadOnlyList<Objective> Objectives => ShopObjectives;

    public override string Citation =>
        "K.-H. Lin, A Tabu Search Approach to Scheduling Flowshop Manufacturing Cell, M.Sc. thesis, NCTU, 2011";

    internal override IReadOnlyList<Measure> Measures => FlowLine.Measures;

    public override IReadOnlyList<Parameter> FileOptions { get; } = FlowCellReader.Options;

    internal override SearchDefaults SearchDefaults { get; } =
        new(Start: "random", Neighbourhood: "swap", Memory: "moves", Tenure: Tenure.Table)
        {
            TabuLimit = new(SearchSolver.Stall, "2000"),
            Own =
            [
                Parameter.Choice(
                    Representation,
                    "one sequence of all jobs, or a segment for each family",
                    ["flat", "segmented"],
                    "flat"
                ),
            ],
        };

    internal override string Starter =>
        """
            instances:
              - generate: schaller       # or  - files: cells/*.json
                families: 5
                machines: 5
                setups: [SSU, MSU, LSU]  # every list is an axis of the matrix
                count: 10
            algorithms:
              - solver: tabu
                representation: [segmented, flat]
              - solver: ig
                rounds: 100
            seeds: 5
            compare: {baseline: segmented}
            """;

    public override void AddParts(Registry registry)
    {
        registry.AddGenerator(Name, new FlowCellGenerator());
        registry.AddKernel(Name, FlowCellSolution.FastestKernel);
        registry.AddRule(Name, new("independent", "drawn family by family", Independent) { UsesSeed = true });
        registry.AddSolver(Name, "ig", _ => new GreedySolver<FlowCellInstance>(
            this,
            "iterated greedy search on the families and on their jobs",
            FlowCellSearch.Begin,
            _ => FlowCellSearch.Method
        ));
        registry.AddSolver(Name, "auto", _ => new AutoSolver<FlowCellInstance>(
            this,
            "the strongest search here, which is ig",
            (instance, _, context) => FlowCellSearch.Begin(instance, context),
            _ => FlowCellSearch.Method
        ));
    }

    internal override IReadOnlyList<NamedInstance> Read(TextFile file) => FlowCellReader.Read(file, ReadNative);

    internal override Solution Represent(Solution start, Settings settings) =>
        settings[Representation] == "segmented"
            ? new FlowCellSolution((FlowCellInstance)start.Instance, start.Items, segmented: true)
            : start;

    // A random family order, and a random order within each. A random flat sequence favours large families at the
    // front.
    private static Solution Independent(Instance instance, long seed, SearchClock clock)
    {
        var line = (FlowCellInstance)instance;
        var random = SplitMix64.For(instance, seed, RandomUse.OtherStart);
        var slot = random.Permutation(line.Families);
        return line.CreateSolution([.. random.Permutation(line.Jobs).OrderBy(job => slot[line.Family[job]])]);
    }
}
