using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

internal sealed class UniformGenerator : Generator
{
    public override string Name => "uniform";

    public override string Summary => "any size, with independent uniform times";

    public override IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Whole("jobs", "jobs", 1, Instance.MaxJobs, "20"),
        Parameter.Whole("machines", "machines", 1, Instance.MaxMachines, "5"),
        Parameter.Range("processing", "processing times", 0, 1_000_000_000, "1..99"),
        .. ShopExtras.Options,
        Seed,
    ];

    public override NamedInstance Generate(Settings options, int number, Action<string> warn)
    {
        var jobs = (int)options.Amount("jobs");
        var machines = (int)options.Amount("machines");
        var range = options.Range("processing");
        FlowLine.RefuseSize(jobs, machines);
        var drawing = options.Only("jobs", "machines", "seed");
        var random = Stream(drawing, number);
        var times = Words.Repeat(jobs, () => Words.Repeat(machines, () => (decimal)random.Between(range)).ToArray());
        var instance = ShopExtras.Build([.. times], options, $"{Name} {drawing} #{number}");
        return new($"uniform{jobs}x{machines}_{number}", instance);
    }
}
