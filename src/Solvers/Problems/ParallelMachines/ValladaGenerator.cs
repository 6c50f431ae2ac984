using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>Instances like those of Vallada and Ruiz (Eur. J. Oper. Res. 211, 2011), but not the same ones.</summary>
internal sealed class ValladaGenerator : Generator
{
    public override string Name => "vallada";

    public override string Summary => "uniform times and setups that differ from machine to machine";

    public override IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Whole("jobs", "jobs", 1, Instance.MaxJobs, "50"),
        Parameter.Whole("machines", "machines", 1, Instance.MaxMachines, "10"),
        Parameter.Range("processing", "processing times", 0, 1_000_000_000, "1..99"),
        Parameter.Range("setups", "setup times; 0 for none", 0, 1_000_000_000, "1..49"),
        Parameter.Flag("initial-setups", "whether a machine's first job needs a setup too", "false"),
        .. DrawnTerms.Options,
        Seed,
    ];

    public override NamedInstance Generate(Settings options, int number, Action<string> warn)
    {
        var count = (int)options.Amount("jobs");
        var machines = (int)options.Amount("machines");
        var processing = options.Range("processing");
        var setupRange = options.Range("setups");
        var hasInitialSetups = options["initial-setups"] == "true";
        FlowLine.RefuseSize(count, machines);

        var random = Stream(options.Only("jobs", "machines", "setups", "seed"), number);
        var jobs = Enumerable.Range(1, count).Select(job => (Id: Numbers.Format(job), Times: DrawTimes())).ToList();
        var setups = setupRange.Most == 0 ? null : SetupMatrices.Of(count, machines, DrawSetup);

        // A good schedule runs each job where it is quick, and after a job from which its setup is short.
        var shortSetup = setupRange.Least + (setupRange.Most - setupRange.Least) / 8m;
        var makespan = jobs.Sum(job => job.Times.Min() + shortSetup) / machines;
        var terms = DrawnTerms.Draw(options, count, makespan, random);
        var name = $"{count}x{machines}-S{setupRange.Least}-{setupRange.Most}_{number}";
        return new(name, new UnrelatedInstance(jobs, setups, terms));

        decimal[] DrawTimes() => [.. Words.Repeat(machines, () => (decimal)random.Between(processing))];

        decimal DrawSetup(int machine, int from, int to)
        {
            var setup = random.Between(setupRange);
            return from != SetupTimes.Initial || hasInitialSetups ? setup : 0;
        }
    }
}
