using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.CommonDueDate;

internal sealed class CommonDueDateProblem : BuiltInProblem
{
    public static readonly CommonDueDateProblem Definition = new();

    public override string Name => "common-due-date";

    public override string Summary => "one machine, just in time, with a maintenance window";

    public override IReadOnlyList<Objective> Objectives { get; } = [new EarlinessTardiness()];

    public override string Citation =>
        "M. R. Feylizadeh, M. Bagherpour and H. Sadeghi, on tabu search for just-in-time production with "
        + "preventive maintenance (in Persian)";

    internal override IReadOnlyList<Measure> Measures => DueChecker.Measures;

    // Its own measures and its objective already tell of tardiness.
    internal override IReadOnlyList<Objective> FurtherObjectives { get; } = [Model.Objective.FlowTime];

    public override IReadOnlyList<Parameter> FileOptions { get; } = [.. DueOptions.All, .. DueReader.Options];

    internal override SearchDefaults SearchDefaults { get; } =
        new(Start: "v-shape", Neighbourhood: "swap", Memory: "moves", Tenure: "8");

    internal override IReadOnlyList<Calculator> Calculators => [Renewal.Calculator];

    internal override string Starter =>
        """
            instances:
              - generate: biskup               # or  - files: sch20.txt
                jobs: 20
                h: 0.4
                maintenance: [none, weibull]   # every list is an axis of the matrix
                count: 10
            algorithms:
              - solver: v-shape
              - solver: tabu
                neighbourhood: [adjacent, swap, insertion]
                tenure: [8, 5..15, dynamic]
                rounds: 200
            seeds: 3
            compare: {baseline: v-shape}
            """;

    public override void AddParts(Registry registry)
    {
        registry.AddGenerator(Name, new DueGenerator());
        registry.AddKernel(Name, (solution, moves) => new SpliceKernel(solution, moves));
        registry.AddRule(Name, VShape.Rule);
        registry.AddSolver(Name, "ig", _ => new GreedySolver<DueInstance>(
            this,
            "iterated local search on the early set; with a window or releases, iterated greedy",
            SidesSearch.Begin,
            SidesSearch.Method
        ));
        registry.AddSolver(Name, "auto", _ => new AutoSolver<DueInstance>(
            this,
            "the strongest search here, which is ig",
            (instance, _, context) => SidesSearch.Begin(instance, context),
            SidesSearch.Method
        ));
    }

    internal override IReadOnlyList<NamedInstance> Read(TextFile file) => DueReader.Read(file, ReadNative);
}
