using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

internal sealed class FlowShopProblem : BuiltInProblem
{
    public static readonly FlowShopProblem Definition = new();

    public override string Name => "flow-shop";

    public override string Summary => "a permutation flow shop with buffer, no-wait or blocking links, and setups";

    public override IReadOnlyList<Objective> Objectives => ShopObjectives;

    public override string Citation =>
        "Algorytmy szeregowania zadań w pewnym dyskretnym procesie produkcyjnym (authors and year unknown)";

    internal override IReadOnlyList<Measure> Measures => FlowLine.Measures;

    public override IReadOnlyList<Parameter> FileOptions { get; } = [Links.Option, .. ShopReader.Options];

    internal override SearchDefaults SearchDefaults { get; } =
        new(Start: "neh", Neighbourhood: "insertion", Memory: "precedence", Tenure: "8");

    internal override string Starter =>
        """
            instances:
              - generate: taillard       # or  - files: instances/*.txt
                jobs: [20, 50]           # every list is an axis of the matrix
                machines: 5
                links: concrete          # or buffer, no-wait, blocking
            algorithms:
              - solver: neh
              - solver: tabu
                neighbourhood: [blocks, insertion]
                rounds: [10, 100, 1000]
              - solver: ig
                rounds: 1000
            seeds: 3
            compare: {baseline: neh}
            """;

    public override void AddParts(Registry registry)
    {
        registry.AddGenerator(Name, new TaillardGenerator());
        registry.AddGenerator(Name, new UniformGenerator());
        registry.AddKernel(Name, ShopKernel.Fastest);
        registry.AddNeighbourhood(Name, "blocks", BlocksNeighbourhood.Kind);
        foreach (var rule in ShopRules.All)
            registry.AddRule(Name, rule);
        registry.AddSolver(Name, "ig", _ => new GreedySolver<ShopInstance>(
            this,
            "iterated greedy search; on a no-wait line, iterated local search on its tour",
            ShopSearch.Begin,
            ShopSearch.Method
        ));
        registry.AddSolver(Name, "beam", _ => new BeamSolver(this));
        registry.AddSolver(Name, "auto", _ => new AutoSolver<ShopInstance>(
            this,
            "the strongest search for the instance: beam search in turns with iterated greedy search or annealing",
            (instance, _, run) => AutoChoice.Begin(instance, run),
            AutoChoice.Method
        ));
    }

    internal override IReadOnlyList<NamedInstance> Read(TextFile file) => ShopReader.Read(file, ReadNative);
}
