using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

internal sealed class ParallelMachinesProblem : BuiltInProblem
{
    public static readonly ParallelMachinesProblem Definition = new();

    public override string Name => "parallel-machines";

    public override string Summary => "unrelated parallel machines with sequence-dependent setups";

    public override IReadOnlyList<Objective> Objectives => ShopObjectives;

    public override string Citation => "Vallada and Ruiz, Eur. J. Oper. Res. 211, 2011";

    public override IReadOnlyList<Parameter> FileOptions => UnrelatedReader.Options;

    internal override IReadOnlyList<Measure> Measures => DatedInstance.CommonMeasures;

    internal override SearchDefaults SearchDefaults { get; } = new(Start: "spt", Neighbourhood: "critical");

    internal override string Starter =>
        """
            instances:
              - generate: vallada        # or  - files: instances/*.txt
                jobs: 30
                machines: 5
                setups: [1..9, 1..99]    # every list is an axis of the matrix
                tardiness-factor: 0.4    # draws due dates
                objective: makespan      # or flow-time, tardiness, weighted-tardiness
                count: 10
            algorithms:
              - solver: spt
              - solver: tabu
                neighbourhood: [shift, exchange, critical]
                rounds: 200
              - solver: auto
                rounds: 200
            seeds: 3
            compare: {baseline: spt}
            """;

    public override void AddParts(Registry registry)
    {
        registry.AddGenerator(Name, new ValladaGenerator());
        foreach (var moves in Enum.GetValues<JobMoves>())
        {
            var name = moves.ToString().ToLowerInvariant();
            registry.AddNeighbourhood(Name, name, solution => new JobNeighbourhood(solution, moves));
        }
        foreach (var rule in UnrelatedRules.All)
            registry.AddRule(Name, rule);
        registry.AddSolver(Name, "auto", _ => new AutoSolver<UnrelatedInstance>(
            this,
            "simulated annealing that takes runs of jobs out and puts each back at its best place",
            (instance, _, context) => new RuinSearch(instance, Inserter.Fastest(instance), context),
            _ => RuinSearch.Method
        ));
    }

    internal override IReadOnlyList<NamedInstance> Read(TextFile file) => UnrelatedReader.Read(file, ReadNative);
}
