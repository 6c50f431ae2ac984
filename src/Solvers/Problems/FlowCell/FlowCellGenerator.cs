using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>The instances of Lin (2011), after Schaller, Gupta and Vakharia (Eur. J. Oper. Res. 125, 2000).</summary>
internal sealed class FlowCellGenerator : Generator
{
    private static readonly Dictionary<string, string> Classes = new()
    {
        ["SSU"] = "1..20",
        ["MSU"] = "1..50",
        ["LSU"] = "1..100",
    };
    private static readonly Parameter SetupRange = Parameter.Range("setups", "", 0, 1_000_000_000);

    public override string Name => "schaller";

    public override string Summary => "families of uniform jobs, with small, medium or large setups";

    public override IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Whole("families", "families", 1, 2000, "5"),
        Parameter.Whole("machines", "machines", 1, Instance.MaxMachines, "5"),
        new(
            "setups",
            "the class of the setups, or their range",
            "SSU (1..20), MSU (1..50), LSU (1..100), a range such as 1..10",
            CanonicalSetups,
            "MSU"
        ),
        Parameter.Range("family-size", "jobs in a family", 1, Instance.MaxJobs, "2..10"),
        Parameter.Range("processing", "processing times", 0, 1_000_000_000, "1..10"),
        Parameter.Flag("initial-setups", "whether the first family needs a setup too", "false"),
        .. DrawnTerms.Options,
        Seed,
    ];

    public override NamedInstance Generate(Settings options, int number, Action<string> warn)
    {
        var families = (int)options.Amount("families");
        var machines = (int)options.Amount("machines");
        var sizes = options.Range("family-size");
        var processing = options.Range("processing");
        var setupClass = options["setups"];
        var setupRange = WholeRange.Parse(Classes.GetValueOrDefault(setupClass, setupClass), 0, int.MaxValue);
        var hasInitialSetups = options["initial-setups"] == "true";
        FlowLine.RefuseSize((long)families * sizes.Most, machines);
        FlowCellInstance.RefuseSetups(families, machines);

        // The setup class takes part, so that the study's 900 instances are independent samples.
        var random = Stream(options.Only("families", "machines", "setups", "seed"), number);
        int[] family =
            [.. Enumerable.Range(0, families).SelectMany(each => Enumerable.Repeat(each, random.Between(sizes)))];
        var jobs = family.Select((_, job) => (Numbers.Format(job + 1), DrawTimes())).ToList();
        int[] setups = [.. Words.Repeat((families + 1) * families * machines, () => random.Between(setupRange))];

        // The first machine's work and setups, and then a mean job's way through the others.
        var meanTime = (processing.Least + processing.Most) / 2m;
        var makespan = meanTime * (jobs.Count + machines - 1) + (setupRange.Least + setupRange.Most) / 2m * families;
        var terms = DrawnTerms.Draw(options, jobs.Count, makespan, random);
        var instance = new FlowCellInstance(jobs, family, families, Setup, terms);
        return new($"{setupClass}-{families}x{machines}_{number}", instance);

        decimal[] DrawTimes() => [.. Words.Repeat(machines, () => (decimal)random.Between(processing))];

        decimal Setup(int machine, int from, int to) =>
            from < families || hasInitialSetups ? setups[(from * families + to) * machines + machine] : 0;
    }

    private static string CanonicalSetups(string text) =>
        WholeRange.Looks(text)
            ? SetupRange.Canonical(text)
            : Keys.Find("setup class", text, Classes.Keys, name => name);
}
