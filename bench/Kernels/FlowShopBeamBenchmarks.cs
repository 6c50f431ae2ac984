using BenchmarkDotNet.Attributes;
using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Solvers.Vectors;
using ExperimentGrid.Tests.Support;

namespace ExperimentGrid.Bench;

/// <summary>The time of one beam with a child in each lane, against one that values the children one by one.</summary>
public class FlowShopBeamBenchmarks
{
    private const int Width = 64;

    private ShopInstance _shop;
    private long _bound;
    private int[] _expected;

    [Params("makespan", "flow-time")]
    public string Objective { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _shop = (ShopInstance)Draw.Generate("flow-shop", "uniform", $"jobs=200 machines=20 objective={Objective}");
        _bound = ShopTiming.Value(_shop, ShopRules.Priorities(_shop));
        _expected = Beam.For(_shop).Run(Width, _bound, Draw.NoLimit);
    }

    [Benchmark(Baseline = true)]
    public void Fast() => Search(Beam.For(_shop));

    [Benchmark]
    public void Plain() => Search(Beam.Create<OneFloat>(_shop));

    private void Search(Beam beam)
    {
        if (beam.Run(Width, _bound, Draw.NoLimit) is not { } sequence || !sequence.SequenceEqual(_expected))
            throw new InvalidOperationException($"{Objective}: the two beams do not build the same sequence.");
    }
}
