using BenchmarkDotNet.Attributes;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop;
using ExperimentGrid.Solvers.Problems.JobShop.Auto;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Tests.JobShop;
using ExperimentGrid.Tests.Support;

namespace ExperimentGrid.Bench;

/// <summary>The time of a tabu round in a job shop, against decoding each neighbour in full.</summary>
public class JobShopBenchmarks
{
    private const int Rounds = 50;
    private const string Shop = "jobs=20 machines=15";

    private static readonly Dictionary<string, (string Instance, string Neighbourhood)> All = new()
    {
        ["n1"] = (Shop, "n1"),
        ["n5"] = (Shop, "n5"),
        ["n7"] = (Shop, "n7"),
        ["n7-flexible"] = ($"{Shop} options=1..3", "n7"),
        ["n7-tardiness"] = ($"{Shop} due-factor=1.3 objective=tardiness", "n7"),
    };

    private NeighbourhoodSolver _tabu;
    private SolveRequest _request;
    private Operation[] _expected;

    public static IEnumerable<string> Cases => All.Keys;

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var instance = Draw.Generate("job-shop", "uniform", All[Case].Instance);
        _tabu = (NeighbourhoodSolver)instance.Problem.FindSolver("tabu");
        var settings = _tabu.Resolve(Draw.Settings($"neighbourhood={All[Case].Neighbourhood}"));
        _request = new(instance, settings, 1, [Rounds], default);
        _expected = Search(_tabu.CreateNeighbourhood(_request, Draw.NoLimit)).Schedule;
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Rounds)]
    public void Fast() => Check(_tabu.CreateNeighbourhood(_request, Draw.NoLimit));

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Plain() => Check(new PlainNeighbourhood(_tabu.CreateNeighbourhood(_request, Draw.NoLimit)));

    private Incumbent Search(Neighbourhood neighbourhood) =>
        _tabu.Begin(neighbourhood, _request.Settings, new(long.MaxValue, Draw.NoLimit, Draw.Stream(1)))
            .Run(_request.Checkpoints)[0];

    private void Check(Neighbourhood neighbourhood)
    {
        var result = Search(neighbourhood);
        if (result.Rounds != Rounds || !result.Schedule.AsSpan().SequenceEqual(_expected))
            throw new InvalidOperationException($"{Case}: the two scans do not make the same {Rounds} rounds.");
    }
}

/// <summary>
/// The time of a step of <c>auto</c>'s tabu search, against one that estimates each move by timing the operations that
/// it passes, and times the whole graph after it.
/// </summary>
public class JobShopStepBenchmarks
{
    private const int Steps = 200;

    private readonly List<int[]> _visited = [];
    private JobShopInstance _shop;
    private DisjunctiveGraph _graph;
    private MakespanTabu _tabu;

    [Params("1", "1..5")]
    public string Options { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _shop = (JobShopInstance)Draw.Generate("job-shop", "uniform", $"jobs=20 machines=15 options={Options}");
        _graph = new(_shop);
        _tabu = new(_shop, Draw.Stream(1));
        _tabu.Start(Dispatcher.Run(_shop, PriorityRules.MostWorkRemaining(_shop)));
        while (_visited.Count < Steps)
        {
            _tabu.Step();
            _visited.Add([.. _tabu.BestOrder]);
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public void Fast()
    {
        _tabu.Start(_visited[0]);
        for (var step = 0; step < Steps; step++)
            _tabu.Step();
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public double Plain() =>
        _visited.Sum(order =>
        {
            _graph.Load(order);
            return PlainGraph.LowestEstimate(_graph, workWeight: 1);
        });
}
