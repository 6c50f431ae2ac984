using BenchmarkDotNet.Attributes;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.ParallelMachines;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Tests.Support;

namespace ExperimentGrid.Bench;

/// <summary>
/// The time of a round on unrelated machines, and on a flow cell under a sum objective, with the fast evaluator and
/// with its plain twin.
/// </summary>
public class ObjectiveBenchmarks
{
    private const int Rounds = 20;
    private const string Dates = "tardiness-factor=0.5 weights=1..10";
    private const string Unrelated = $"parallel-machines vallada jobs=100 machines=10 {Dates}";

    private static readonly Dictionary<string, (string Instance, string Solver)> All = new()
    {
        ["unrelated-auto"] = (Unrelated, "auto"),
        ["unrelated-auto-tardiness"] = ($"{Unrelated} objective=weighted-tardiness", "auto"),
        ["unrelated-tabu"] = (Unrelated, "tabu"),
        ["unrelated-tabu-tardiness"] = ($"{Unrelated} objective=weighted-tardiness", "tabu"),
        ["flow-cell-tardiness"] = ($"flow-cell schaller families=10 machines=10 {Dates} objective=tardiness", "tabu"),
    };

    private Instance _instance;
    private Operation[] _expected;

    public static IEnumerable<string> Cases => All.Keys;

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var words = All[Case].Instance.Split(' ', 3);
        _instance = Draw.Generate(words[0], words[1], words[2]);
        _expected = Begin(isPlain: true).Run([Rounds])[0].Schedule;
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Rounds)]
    public void Fast() => Search(isPlain: false);

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Plain() => Search(isPlain: true);

    private void Search(bool isPlain)
    {
        var result = Begin(isPlain).Run([Rounds])[0];
        if (result.Rounds != Rounds || !result.Schedule.AsSpan().SequenceEqual(_expected))
            throw new InvalidOperationException($"{Case}: the two do not make the same {Rounds} rounds.");
    }

    private IterativeSearch Begin(bool isPlain)
    {
        var context = new RunContext(long.MaxValue, Draw.NoLimit, Draw.Stream(1));
        if (All[Case].Solver == "auto")
        {
            var unrelated = (UnrelatedInstance)_instance;
            return new RuinSearch(unrelated, isPlain ? new Inserter(unrelated) : Inserter.Fastest(unrelated), context);
        }
        var tabu = (NeighbourhoodSolver)_instance.Problem.FindSolver("tabu");
        var settings = tabu.Resolve(Draw.Settings("start=given"));
        var fast = tabu.CreateNeighbourhood(new(_instance, settings, 1, [Rounds], default), Draw.NoLimit);
        return tabu.Begin(isPlain ? new PlainNeighbourhood(fast) : fast, settings, context);
    }
}
