using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop.Auto;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;
using ExperimentGrid.Solvers.Problems.JobShop.Readers;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.JobShop;

internal sealed class JobShopProblem : BuiltInProblem
{
    public static readonly JobShopProblem Definition = new();

    public override string Name => "job-shop";

    public override string Summary => "a classic or flexible job shop";

    public override IReadOnlyList<Objective> Objectives => ShopObjectives;

    internal override IReadOnlyList<Measure> Measures => DatedInstance.CommonMeasures;

    public override IReadOnlyList<Parameter> FileOptions => JobShopReader.Options;

    internal override SearchDefaults SearchDefaults { get; } =
        new(Start: "mwkr", Neighbourhood: "n7", Memory: "precedence", Tenure: "8..14");

    internal override string Starter =>
        """
            instances:
              - generate: uniform        # or  - files: instances/*.txt
                jobs: [10, 15]           # every list is an axis of the matrix
                machines: 10
                options: 1               # 1..3 makes the shop flexible
                count: 5
            algorithms:
              - solver: mwkr
              - solver: tabu
                neighbourhood: [n1, n5, n7]
                rounds: [100, 1000, 10000]
              - solver: auto
                rounds: 50
            seeds: 3
            compare: {baseline: mwkr}
            """;

    public override void AddParts(Registry registry)
    {
        registry.AddGenerator(Name, new JobShopGenerator());
        registry.AddGenerator(Name, new TaillardShops());
        registry.AddNeighbourhood(Name, "n1", Neighbourhood(BlockMoves.N1, ShopPapers.LaarhovenAartsLenstra));
        registry.AddNeighbourhood(Name, "n5", Neighbourhood(BlockMoves.N5, ShopPapers.NowickiSmutnicki));
        registry.AddNeighbourhood(Name, "n7", Neighbourhood(BlockMoves.N7, ShopPapers.ZhangLiGuanRao));
        foreach (var rule in PriorityRules.All)
            registry.AddRule(Name, rule);
        registry.AddSolver(Name, "auto", _ => new AutoSolver<JobShopInstance>(
            this,
            "path relinking, with tabu search for the makespan and annealing for the sums",
            (shop, _, context) => new PathRelinkingSearch(shop, context),
            PathRelinkingSearch.Method
        ));
    }

    internal override IReadOnlyList<NamedInstance> Read(TextFile file) => JobShopReader.Read(file, ReadNative);

    private static NeighbourhoodKind Neighbourhood(BlockMoves moves, string paper) =>
        new(solution => new CriticalNeighbourhood(solution, moves))
        {
            Citation = paper,
            WhyUnsupported = each => each is JobShopInstance shop ? CriticalMoves.WhyTooMany(shop, moves) : null,
        };
}
