using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Formats.Text;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>Reads a native file, or the jobs from a table or a matrix with a table of setups beside it.</summary>
internal sealed class FlowCellReader(TextFile file)
{
    private const int MaxFamilies = 2000;

    private readonly JobIds _ids = new(file.Place);

    public static IReadOnlyList<Parameter> Options { get; } =
    [
        SetupReader.TableOption,
        InputOptions.Rows,
        .. InputOptions.Common,
        .. Calendar.Options,
    ];

    private static string SetupTable => SetupReader.TableOption.Name;

    public static IReadOnlyList<NamedInstance> Read(TextFile file, NativeReader native)
    {
        var reader = new FlowCellReader(file);
        if (NativeJson.IsMeant(file))
            return [new(file.Stem, native(file, reader.Json))];

        string[] meanings = ["id", "family", "processing", "due", "weight", "release"];
        JobTable.RefuseUnknownMeanings(file, MachineColumns.IsMachine, meanings);
        var isTable = TableOrText.IsTable(file) || !ListsFamilies(file);
        var instance = isTable
            ? JobTable.Read(file, ["family", "id"], reader.FromTable, isFlowLine: true)
            : LabelledLines.Read(TextLines.Of(file), reader.FromMatrix);
        return [new(file.Stem, instance)];
    }

    // A table has no numbers before its header, and no row that begins with the word "family".
    private static bool ListsFamilies(TextFile file) =>
        TextLines.Of(file).All.Any(line =>
            (line.Index == 0 && line.IsData) || (line.HasMark && Meanings.Of(line.Label) == Meaning.Family)
        );

    private FlowCellInstance Json(JsonField root)
    {
        root.WithKeys("problem", "objective", "jobs", "setups", "initial_setups");
        string[] keys = ["id", "family", "processing", .. JobTerms.Keys];
        var items = root.Required("jobs").Items().Select(job => job.WithKeys(keys)).ToList();
        if (items.Count == 0)
            throw root.Required("jobs").Error("there are no jobs.");
        var machines = items[0].Required("processing").Items().Count();
        var jobs = items.ConvertAll(job =>
            (_ids.Next(job.Optional("id")), job.Required("processing").Amounts(machines, "machine"))
        );

        var anySetups = root.Optional("setups") ?? root.Optional("initial_setups");
        var covered = anySetups?.Items(machines, "machine").FirstOrDefault()?.Items().Count();
        int[] family = [.. items.Select(job => FamilyNumber(job.Required("family"), covered))];
        var count = covered ?? family.Max() + 1;
        var setups = root.Optional("setups")?.Items().Select(matrix => Rows(matrix.Items(count, "family"))).ToArray();
        var initial = root.Optional("initial_setups") is { } first ? Rows(first.Items(machines, "machine")) : null;
        var terms = items.ConvertAll(job => JobTerms.Read(job, file.Options));
        return InputException.At(file.Place, () => new FlowCellInstance(jobs, family, count, Setup, terms));

        decimal[][] Rows(IEnumerable<JsonField> rows) => [.. rows.Select(row => row.Amounts(count, "family"))];

        decimal Setup(int machine, int from, int to) =>
            (from == count ? initial?[machine] : setups?[machine][from])?[to] ?? 0;
    }

    private static int FamilyNumber(Field field, int? covered)
    {
        var number = field.Whole(1, MaxFamilies);
        return number > covered
            ? throw field.Error($"unknown family {number}: the setups cover {covered}.")
            : number - 1;
    }

    private FlowCellInstance FromTable(Table table)
    {
        file.Explain("A table with a row for each job.");
        var labels = table.Rows.ConvertAll(row => row.Required("family").Label());
        var terms = JobTerms.AreAskedFor(file) ? JobTerms.Read(file, table) : null;
        var times = MachineColumns.Find(table, file.Warn, "id", "family");
        return Build(table.Rows.ConvertAll(row => (_ids.Next(row.Optional("id")), times(row))), labels, terms);
    }

    private FlowCellInstance FromMatrix(LabelledLines text)
    {
        var reader = new MatrixReader(text, (_, _, _) => null);
        var matrices = reader.Read().Take(2).ToList();
        if (matrices is not [var matrix])
            throw new InputException(matrices[1].Place, "a second matrix begins here, but a file holds one flow cell.");

        FlowCellInstance instance;
        if (matrix.Jobs is { } jobs)
        {
            var lists = reader.Sections.Where(section => section.Meaning == Meaning.Family);
            var families = lists.LastOrDefault(section => section.Count == jobs.Count)
                ?? throw new InputException(
                    matrix.Place,
                    "nothing says which family each job is in. Add a line 'family:' with a number for each."
                );
            var terms = JobTerms.AreAskedFor(file) ? JobTerms.Read(file, reader.Sections, jobs.Count) : null;
            instance = Build(jobs, families.Values().ConvertAll(family => family.Label()), terms);
        }
        else
        {
            instance = JobTable.Read(file, matrix.Table!, FromTable, isFlowLine: true);
        }
        matrix.RefuseOtherSizes(instance);
        reader.WarnOfUnusedSections();
        return instance;
    }

    // Families with numbers are ordered by those, and others as they appear.
    private FlowCellInstance Build(List<(string Id, decimal[] Times)> jobs, List<string> labels, List<JobTerms>? terms)
    {
        var families = labels
            .Distinct()
            .OrderBy(label => Numbers.TryParse(label, out var number) ? number : decimal.MaxValue)
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
        var setup = Setups(families, jobs[0].Times.Length);
        int[] family = [.. labels.Select(label => families[label])];
        return InputException.At(file.Place, () => new FlowCellInstance(jobs, family, families.Count, setup, terms));
    }

    private Func<int, int, int, decimal> Setups(Dictionary<string, int> families, int machines)
    {
        if (file.Options.Find(SetupTable) is not { } name)
        {
            file.Warn(
                $"{file.Path} is read with no setups between its families. Give the option '{SetupTable}' to add them."
            );
            return (_, _, _) => 0;
        }

        var path = Path.Combine(Path.GetDirectoryName(file.Path) ?? "", name.Replace("*", file.Stem));
        file.Explain($"The setups are from {path}.");
        var options = file.Options.Without(ReadOptions.Sheet.Name).Without(ColumnMap.Option.Name);
        var setups = ReadSetups(Table.Read(TextFile.Read(path, options, file.Warn), "from", "to"), families, machines);
        return Setup;

        decimal Setup(int machine, int from, int to)
        {
            if (setups.TryGetValue((from, to), out var row))
                return row[machine];
            if (from == families.Count)
                return 0;
            var names = families.Keys.ToList();
            throw new InputException($"{path} has no setup from family {names[from]} to {names[to]}.");
        }
    }

    // An empty 'from' gives the setup of the first family.
    private Dictionary<(int, int), decimal[]> ReadSetups(Table table, Dictionary<string, int> families, int machines)
    {
        var times = MachineColumns.Find(table, file.Warn, "from", "to");
        var setups = new Dictionary<(int, int), decimal[]>();
        foreach (var row in table.Rows)
        {
            var from = row.Required("from").Text.Length == 0 ? families.Count : Family(row.Required("from"));
            var to = row.Required("to");
            var own = times(row);
            if (!setups.TryAdd((from, Family(to)), own) || own.Length != machines)
            {
                throw to.Error(
                    $"expected each pair of families once, with a time for each of the {machines} machines."
                );
            }
        }
        return setups;

        int Family(Field field) =>
            families.TryGetValue(field.Label(), out var family)
                ? family
                : throw field.Error(Spelling.Unknown("family", field.Text, families.Keys));
    }
}
