using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.ParallelTardiness;

internal sealed class ParallelTardinessProblem : BuiltInProblem
{
    public static readonly ParallelTardinessProblem Definition = new();

    public override string Name => "parallel-tardiness";

    public override string Summary => "identical machines with sequence-dependent setups, such as printing presses";

    public override IReadOnlyList<Objective> Objectives { get; } = [Model.Objective.WeightedTardiness];

    public override string Citation =>
        "A. Luengwithayakorn, Reducing Total Tardiness Time in Parallel Machines with Tabu Search, "
        + "M.Eng. thesis, KMITL, 2011";

    internal override IReadOnlyList<Measure> Measures => ParallelChecker.Measures;

    // Its own measures and its objective already tell of tardiness.
    internal override IReadOnlyList<Objective> FurtherObjectives { get; } = [Model.Objective.FlowTime];

    public override IReadOnlyList<Parameter> FileOptions { get; } =
    [
        Parameter.Whole("machines", "identical machines; replaces the file's own count", 1, Instance.MaxMachines),
        .. PressSetups.Options,
        .. ParallelReader.Options,
    ];

    internal override SearchDefaults SearchDefaults { get; } =
        new(Start: "edd", Neighbourhood: "insertion", Memory: "visited", Tenure: "8");

    internal override string Starter =>
        """
            instances:
              - generate: press          # or  - files: orders/*.csv
                jobs: [20, 40]           # every list is an axis of the matrix
                machines: 2
                count: 10
            algorithms:
              - solver: edd
              - solver: tabu
                neighbourhood: [adjacent, swap, insertion]
                rounds: [1, 5, 20, 50]
            seeds: 1                     # these searches draw nothing; raise it with start: random
            compare: {baseline: edd}
            """;

    public override void AddParts(Registry registry)
    {
        registry.AddGenerator(Name, new PressGenerator());
        registry.AddKernel(Name, ParallelSolution.FastestKernel);
        foreach (var rule in DispatchingRules.All)
            registry.AddRule(Name, rule);
        registry.AddSolver(Name, "ig", _ => new GreedySolver<ParallelInstance>(
            this,
            "iterated local search on one job list for each machine",
            ListSearch.Begin,
            _ => ListSearch.Method
        ));
        registry.AddSolver(Name, "auto", _ => new AutoSolver<ParallelInstance>(
            this,
            "the strongest search here, which is ig",
            (instance, _, context) => ListSearch.Begin(instance, context),
            _ => ListSearch.Method with { Citation = Papers.LourencoMartinStuetzle }
        ));
    }

    internal override IReadOnlyList<NamedInstance> Read(TextFile file) => ParallelReader.Read(file, ReadNative);
}
