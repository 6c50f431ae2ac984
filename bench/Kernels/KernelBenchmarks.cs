using BenchmarkDotNet.Attributes;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Tests.Support;

namespace ExperimentGrid.Bench;

/// <summary>
/// The time of a tabu round with each fast scan, against the plain scan that times each neighbour in full.
/// </summary>
public class KernelBenchmarks
{
    private const int Rounds = 200;
    private const string Shop = "flow-shop uniform jobs=100";
    private const string Small = "flow-shop uniform jobs=50 machines=20";

    // The problem, its generator and that one's options; then the search's parameters.
    private static readonly Dictionary<string, (string Instance, string Parameters)> All = new()
    {
        ["press-insertion"] = ("parallel-tardiness press jobs=80", "neighbourhood=insertion"),
        ["press-swap"] = ("parallel-tardiness press jobs=80", "neighbourhood=swap"),
        ["flow-cell-flat"] = ("flow-cell schaller families=10 machines=10", "representation=flat"),
        ["flow-cell-segmented"] = ("flow-cell schaller families=10 machines=10", "representation=segmented"),
        ["buffer-insertion"] = ($"{Shop} machines=20 links=buffer", "neighbourhood=insertion"),
        ["buffer-swap"] = ($"{Shop} machines=20 links=buffer", "neighbourhood=swap"),
        ["buffer-blocks"] = ($"{Shop} machines=20 links=buffer", "neighbourhood=blocks"),
        ["blocking-insertion"] = ($"{Shop} machines=20 links=blocking", "neighbourhood=insertion"),
        ["no-wait-insertion"] = ($"{Shop} machines=20 links=no-wait", "neighbourhood=insertion"),
        ["concrete-insertion"] = ($"{Shop} machines=5 links=concrete", "neighbourhood=insertion"),
        ["flow-time-insertion"] = ($"{Small} objective=flow-time", "neighbourhood=insertion"),
        ["tardiness-swap"] = ($"{Small} objective=tardiness tardiness-factor=0.4", "neighbourhood=swap"),
        ["setups-insertion"] = ($"{Small} setups=1..49", "neighbourhood=insertion"),
        ["blocking-flow-time"] = ($"{Small} objective=flow-time links=blocking", "neighbourhood=insertion"),
        ["due-swap"] = ("common-due-date biskup jobs=100 maintenance=none", "neighbourhood=swap"),
        ["due-window-swap"] = ("common-due-date biskup jobs=100 maintenance=weibull", "neighbourhood=swap"),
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
        var words = All[Case].Instance.Split(' ', 3);
        var instance = Draw.Generate(words[0], words[1], words[2]);
        _tabu = (NeighbourhoodSolver)instance.Problem.FindSolver("tabu");
        var settings = _tabu.Resolve(Draw.Settings($"start=given {All[Case].Parameters}"));
        _request = new(instance, settings, 1, [Rounds], default);
        _expected = _tabu.Solve(_request)[0].Schedule;
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Rounds)]
    public void Fast() => Search(_tabu.CreateNeighbourhood(_request, Draw.NoLimit));

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Plain() => Search(new PlainNeighbourhood(_tabu.CreateNeighbourhood(_request, Draw.NoLimit)));

    private void Search(Neighbourhood neighbourhood)
    {
        var search = _tabu.Begin(neighbourhood, _request.Settings, new(long.MaxValue, Draw.NoLimit, Draw.Stream(1)));
        var result = search.Run(_request.Checkpoints)[0];
        if (result.Rounds != Rounds || !result.Schedule.AsSpan().SequenceEqual(_expected))
            throw new InvalidOperationException($"{Case}: the two scans do not make the same {Rounds} rounds.");
    }
}
