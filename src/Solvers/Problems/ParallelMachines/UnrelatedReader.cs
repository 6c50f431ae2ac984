using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>Reads one file, in any of the problem's formats.</summary>
internal sealed class UnrelatedReader(TextFile file)
{
    private const string MachinesKey = "machines";

    private readonly JobIds _ids = new(file.Place);
    private readonly int? _machines = (int?)file.Options.Whole(MachinesKey);

    public static IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Whole(MachinesKey, "identical machines, where each job has a single time", 1, Instance.MaxMachines),
        SetupReader.TableOption,
        InputOptions.Format("json", "csv", "benchmark"),
        .. InputOptions.Common,
        .. Calendar.Options,
    ];

    public static IReadOnlyList<NamedInstance> Read(TextFile file, NativeReader native)
    {
        var reader = new UnrelatedReader(file);
        if (NativeJson.IsMeant(file))
            return [new(file.Stem, native(file, reader.Json))];

        JobTable.RefuseUnknownMeanings(file, MachineColumns.IsMachine, ["id", "processing", .. JobTerms.Keys]);
        var instance = TableOrText.IsTable(file)
            ? JobTable.Read(file, ["id", "m1", "p1", "processing"], reader.FromTable)
            : reader.FromText(new Words(file));
        return [new(file.Stem, instance)];
    }

    private UnrelatedInstance Json(JsonField root)
    {
        root.WithKeys("problem", "objective", MachinesKey, "jobs", "setups", "initial_setups");
        string[] keys = ["id", "processing", .. JobTerms.Keys];
        var items = root.Required("jobs").Items().Select(job => job.WithKeys(keys)).ToList();
        if (items.Count == 0)
            throw root.Required("jobs").Error("there are no jobs.");
        var firstList = items.Select(job => job.Required("processing")).FirstOrDefault(times => times.IsList);
        var machines = _machines
            ?? root.Optional(MachinesKey)?.Whole(1, Instance.MaxMachines)
            ?? firstList?.Items().Count()
            ?? throw root.Error($"'{MachinesKey}' is missing.");
        InputException.At(file.Place, () => FlowLine.RefuseSize(items.Count, machines));

        var jobs = items.ConvertAll(job => (_ids.Next(job.Optional("id")), Times(job.Required("processing"))));
        var terms = items.ConvertAll(job => JobTerms.Read(job, file.Options));
        return Build(jobs, SetupReader.FromJson(root, jobs.Count, machines), terms);

        decimal[] Times(JsonField times) =>
            times.IsList ? times.Amounts(machines, "machine") : [.. Enumerable.Repeat(times.Amount(), machines)];
    }

    private UnrelatedInstance FromTable(Table table)
    {
        file.Explain("A table with a row for each job.");
        var terms = JobTerms.Read(file, table);
        var times = MachineColumns.Find(table, file.Warn, "id");
        var jobs = table.Rows.ConvertAll(row => (Id: _ids.Next(row.Optional("id")), Times: times(row)));
        if (jobs.TrueForAll(job => job.Times.Length == 1))
        {
            var machines = _machines ?? throw new InputException(
                table.HeaderPlace,
                $"each job has a single time, so give the option '{MachinesKey}' (on the command line: --with "
                    + $"{MachinesKey}=2), or a column for each machine: m1, m2, ..."
            );
            InputException.At(file.Place, () => FlowLine.RefuseSize(jobs.Count, machines));
            jobs = jobs.ConvertAll(job => (job.Id, Enumerable.Repeat(job.Times[0], machines).ToArray()));
        }
        return Build(jobs, setups: null, terms);
    }

    // Vallada and Ruiz write "n m 1", then m again, and then a row of machine and time pairs for each job.
    private UnrelatedInstance FromText(Words words)
    {
        words.SkipText();
        var place = words.Here;
        var sizes = words.LeftOnLine;
        if (sizes is 0 or > 3)
            throw new InputException(place, "expected a line with the numbers of jobs and of machines.");
        var count = words.Next("number of jobs").Whole(1, Instance.MaxJobs);
        var machines = words.Next("number of machines").Whole(1, Instance.MaxMachines);
        InputException.At(place, () => FlowLine.RefuseSize(count, machines));
        if (sizes == 3)
            words.Next("number of stages").Whole(1, 1);
        if (words.LeftOnLine == 1 && (sizes == 3 || machines > 1))
            words.Next("number of machines again").Whole(machines, machines);

        var hasPairs = words.LeftOnLine == 2 * machines;
        var layout = hasPairs ? "pairs of a machine and a time" : "a time for each machine";
        file.Explain($"Line {words.Here.Line}: a row for each of {Counts.Of(count, "job")}, with {layout}.");
        var jobs = Words.Repeat(count, () => (_ids.Next(null), hasPairs ? Pairs(words, machines) : Row())).ToList();
        if (words.Left == 0)
            return Build(jobs, setups: null, terms: null);

        file.Explain($"Line {words.Here.Line}: a matrix of setups for each machine, whose row is the previous job.");
        var setups = SetupReader.FromWords(words, count, machines);
        words.ExpectEnd("the setups of the last machine");
        return Build(jobs, setups, terms: null);

        decimal[] Row() => Array.ConvertAll(words.Row(machines, "processing times"), time => time.Amount());
    }

    private static decimal[] Pairs(Words words, int machines)
    {
        var pairs = words.Row(2 * machines, "pairs of a machine and a time").Chunk(2).ToList();
        var first = Math.Min(1, pairs.Min(pair => pair[0].Whole(0, machines)));
        var times = new decimal?[machines];
        foreach (var pair in pairs)
        {
            var machine = pair[0].Whole(first, first + machines - 1) - first;
            if (times[machine] is not null)
                throw pair[0].Error($"machine {pair[0].Text} is listed twice.");
            times[machine] = pair[1].Amount();
        }
        return Array.ConvertAll(times, time => time!.Value);
    }

    private UnrelatedInstance Build(
        List<(string Id, decimal[] Times)> jobs,
        SetupMatrices? setups,
        List<JobTerms>? terms
    )
    {
        var machines = jobs[0].Times.Length;
        var table = SetupReader.TableOption.Name;
        if (_machines is { } given && given != machines)
            throw Refusal($"the option '{MachinesKey}' is {given}, but the jobs have times for {machines}.");
        if (setups is not null && file.Options.Has(table))
            throw Refusal($"the file has setups of its own, so leave out the option '{table}'.");
        setups ??= SetupReader.FromTable(file, jobs.ConvertAll(job => job.Id), machines);
        return InputException.At(file.Place, () => new UnrelatedInstance(jobs, setups, terms));
    }

    private InputException Refusal(string cause) => new(file.Place, cause);
}
