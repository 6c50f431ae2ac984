using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Input;

/// <summary>Reads setups from job to job on each machine. Each method gives null if all of them are 0.</summary>
internal static class SetupReader
{
    public static readonly Parameter TableOption = new(
        "setup-table",
        "for a job table: the table of setups beside it",
        "a file name, in which * is the job table's stem",
        text => text
    );

    /// <summary>From the keys <c>setups</c>, by machine, from and to, and <c>initial_setups</c>.</summary>
    public static SetupMatrices? FromJson(JsonField root, int jobs, int machines)
    {
        var between = root.Optional("setups");
        var initial = root.Optional("initial_setups");
        if ((between ?? initial) is not { } either)
            return null;
        var setups = InputException.At(either.Place, () => new SetupMatrices(jobs, machines));
        foreach (var (machine, matrix) in (between?.Items(machines, "machine") ?? []).Index())
        {
            foreach (var (from, row) in matrix.Items(jobs, "job").Index())
                setups.SetRow(machine, from, row.Amounts(jobs, "job"));
        }
        foreach (var (machine, row) in (initial?.Items(machines, "machine") ?? []).Index())
            setups.SetRow(machine, SetupTimes.Initial, row.Amounts(jobs, "job"));
        return setups.UnlessEmpty();
    }

    /// <summary>
    /// From a matrix for each machine, whose row is the previous job. In Ruiz's files <c>SSD</c> stands before them,
    /// and <c>M0</c>, <c>M1</c>, ... before each.
    /// </summary>
    public static SetupMatrices? FromWords(Words words, int jobs, int machines)
    {
        var setups = InputException.At(words.Here, () => new SetupMatrices(jobs, machines));
        var firstNumber = 0;
        for (var machine = 0; machine < machines; machine++)
        {
            var label = NextLabel(words);
            if (machine == 0 && IsLabel(label, "SSD"))
                label = NextLabel(words);
            if (machine == 0 && IsLabel(label, "M1"))
                firstNumber = 1;
            var expected = $"M{firstNumber + machine}";
            if (label is not null && !IsLabel(label, expected))
                throw label.Error($"expected '{expected}' or a number, found {Numbers.Quote(label.Text)}.");

            var meaning = $"setup on machine {machine + 1}";
            for (var from = 0; from < jobs; from++)
                setups.SetRow(machine, from, words.Amounts(jobs, meaning));
        }
        return setups.UnlessEmpty();
    }

    /// <summary>
    /// From the table that <see cref="TableOption"/> names, with the columns from, to, and one for each machine. An
    /// empty 'from' gives an initial setup.
    /// </summary>
    public static SetupMatrices? FromTable(TextFile file, IReadOnlyList<string> ids, int machines)
    {
        if (file.Options.Find(TableOption.Name) is not { } name)
            return null;
        var path = Path.Combine(Path.GetDirectoryName(file.Path) ?? "", name.Replace("*", file.Stem));
        file.Explain($"The setups are from {path}.");
        var options = file.Options.Without(ReadOptions.Sheet.Name).Without(ColumnMap.Option.Name);
        var table = Table.Read(TextFile.Read(path, options, file.Warn), "from", "to");
        var times = MachineColumns.Find(table, file.Warn, "from", "to");
        var setups = InputException.At(file.Place, () => new SetupMatrices(ids.Count, machines));
        var jobs = ids.Index().ToDictionary(each => each.Item, each => each.Index);
        var given = new HashSet<(int From, int To)>();
        foreach (var row in table.Rows)
        {
            var from = row.Required("from").Text.Length == 0 ? SetupTimes.Initial : Job(row.Required("from"));
            var to = Job(row.Required("to"));
            var own = times(row);
            if (!given.Add((from, to)) || own.Length != machines)
            {
                throw row.Required("to")
                    .Error($"expected each pair of jobs once, with a time for each of the {machines} machines.");
            }
            for (var machine = 0; machine < machines; machine++)
                setups.Set(machine, from, to, own[machine]);
        }
        RequireEveryPair(given, ids, path);
        return setups.UnlessEmpty();

        int Job(Field field) =>
            jobs.TryGetValue(field.Text, out var job) || jobs.TryGetValue(field.Label(), out job)
                ? job
                : throw field.Error(Spelling.Unknown("job", field.Text, ids));
    }

    private static void RequireEveryPair(HashSet<(int From, int To)> given, IReadOnlyList<string> ids, string path)
    {
        for (var from = 0; from < ids.Count; from++)
        {
            for (var to = 0; to < ids.Count; to++)
            {
                if (from != to && !given.Contains((from, to)))
                    throw new InputException(new Place(path), $"there is no setup from job {ids[from]} to {ids[to]}.");
            }
        }
    }

    private static Field? NextLabel(Words words) => words.Left == 0 || words.AtNumber ? null : words.Next("setups");

    private static bool IsLabel(Field? field, string label) =>
        label.Equals(field?.Text, StringComparison.OrdinalIgnoreCase);
}
