using System.Text.RegularExpressions;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>A table with a row for each operation. Rows with the same job and operation are its options.</summary>
internal sealed partial class OperationTable(TextFile file, Table table)
{
    // Beside a column "job", a column "id" numbers the rows, and "task" or "order" the job's operations.
    private static readonly string[] JobNames = ["job", "job id", "job no", "job number", "job name", "order id", "id"];

    private static readonly string[] OperationNames =
    [
        "operation",
        "operation id",
        "operation no",
        "operation number",
        "operation index",
        "op",
        "op id",
        "op no",
        "step",
        "sequence",
        "seq",
        "position",
        "task",
        "task id",
        "order",
    ];

    private static readonly string[] MachineNames =
        ["machine", "machine id", "machine no", "machine number", "machine name", "resource", "work center", "m"];

    public static NamedInstance Read(TextFile file)
    {
        string[] meanings = ["id", "operation", "machine", "processing", .. JobTerms.Keys];
        JobTable.RefuseUnknownMeanings(file, _ => false, meanings);
        return JobTable.Read(file, ["id", "machine", "processing"], table => new OperationTable(file, table).Build());
    }

    private NamedInstance Build()
    {
        var jobColumn = Find(JobNames) ?? "job";
        var operationColumn = Find(OperationNames.Where(name => !IsSameColumn(name, jobColumn)));
        var timeColumn = Find(["processing", "time"]) ?? "processing";
        var machineColumn = Find(MachineNames) ?? "machine";
        var (machines, machineOf) = NumberMachines(table.Rows.ConvertAll(row => row.Required(machineColumn)));
        file.Explain(
            operationColumn is null
                ? "A table with a row for each operation, in the order of its job."
                : "A table with a row for each operation, or for each of its options."
        );

        var jobs = new List<RoutedJob>();
        foreach (var rows in table.Rows.GroupBy(row => row.Required(jobColumn).Label()))
        {
            var operations = operationColumn is null ? rows.Chunk(1) : Operations(rows, operationColumn);
            jobs.Add(new(rows.Key, [.. operations.Select(OptionsOf)], TermsOf(rows)));
        }
        if (table.Has("weight") && jobs.Find(job => job.Terms.Weight is null) is { } weightless)
            file.Warn($"{file.Place}: job {weightless.Id} has no weight, which is read as 1.");
        if (table.Has("due") && jobs.Find(job => job.Terms.Due is null) is { } undated)
            file.Warn($"{file.Place}: job {undated.Id} has no due date, and so is never late.");
        return InputException.At(file.Place, () => JobOptions.Build(file.Stem, machines, jobs, file.Options));

        MachineOption[] OptionsOf(Table.Row[] rows)
        {
            var taken = new HashSet<int>();
            return Array.ConvertAll(rows, row =>
            {
                var machine = row.Required(machineColumn);
                return taken.Add(machineOf[machine.Label()])
                    ? new MachineOption(machineOf[machine.Label()], row.Required(timeColumn).Amount())
                    : throw machine.Error("an earlier row has the same job, operation and machine.");
            });
        }
    }

    private string? Find(IEnumerable<string> names) => names.FirstOrDefault(table.Has);

    private bool IsSameColumn(string name, string other) => table.Column(name) == table.Column(other);

    /// <summary>By their numbers, or by those at the end of labels such as O12, or else as they are listed.</summary>
    private static List<Table.Row[]> Operations(IEnumerable<Table.Row> rows, string column)
    {
        var operations = rows.GroupBy(row => row.Required(column).Label()).ToList();
        if (operations.TrueForAll(operation => Notation.IsNumber(operation.Key)))
        {
            var numbered = rows.GroupBy(row => row.Required(column).Number());
            return [.. numbered.OrderBy(operation => operation.Key).Select(operation => operation.ToArray())];
        }
        if (TrailingNumbers(operations.Select(operation => operation.Key)) is { } numbers)
            operations = [.. operations.OrderBy(operation => numbers[operation.Key])];
        else
            RefuseRepeatedNames(rows, column);
        return operations.ConvertAll(operation => operation.ToArray());
    }

    // In "drill, paint, drill" the second drilling could be another visit or another option of the first.
    private static void RefuseRepeatedNames(IEnumerable<Table.Row> rows, string column)
    {
        var seen = new HashSet<string>();
        string? previous = null;
        foreach (var field in rows.Select(row => row.Required(column)))
        {
            if (!seen.Add(field.Label()) && field.Label() != previous)
            {
                throw field.Error(
                    $"{Numbers.Quote(field.Label())} comes again after another operation of its job. "
                        + "Number the operations, so that a second visit can be told from a second option."
                );
            }
            previous = field.Label();
        }
    }

    /// <summary>A job's due date, weight and release may stand in any of its rows, or in all.</summary>
    private JobTerms TermsOf(IEnumerable<Table.Row> rows)
    {
        JobTerms terms = default;
        foreach (var row in rows)
        {
            var own = JobTerms.Read(row, file.Options);
            terms = new(
                Agreed(terms.Due, own.Due, row, "due"),
                Agreed(terms.Weight, own.Weight, row, "weight"),
                Agreed(terms.Release, own.Release, row, "release")
            );
        }
        return terms;
    }

    private static decimal? Agreed(decimal? earlier, decimal? own, Table.Row row, string column)
    {
        if (earlier is null || own is null || earlier == own)
            return earlier ?? own;
        throw row.Required(column).Error($"a job has one '{column}', but an earlier row of this job gives another.");
    }

    /// <summary>Gives the count of machines, and for each label its machine from 0.</summary>
    private (int Count, Dictionary<string, int> MachineOf) NumberMachines(List<Field> fields)
    {
        var labels = fields.DistinctBy(field => field.Label()).ToList();
        if (labels.Count > Instance.MaxMachines)
            throw new InputException(file.Place, $"there are more machines than the limit of {Instance.MaxMachines}.");
        RefuseStrangeMachines(labels);
        var numbers = TrailingNumbers(labels.Select(field => field.Label()));
        if (numbers is null || numbers.Values.Max() >= Instance.MaxMachines)
        {
            var named = labels.Index().ToDictionary(each => each.Item.Label(), each => each.Index);
            var legend = named.Take(20).Select(each => $"{each.Value + 1} is {Numbers.Quote(each.Key)}");
            file.Explain($"Machines are numbered as they first appear: {string.Join(", ", legend)}.");
            return (named.Count, named);
        }
        var first = numbers.ContainsValue(0) ? 0 : 1;
        file.Explain($"Machines count from {first}.");
        return (numbers.Values.Max() + 1 - first, numbers.ToDictionary(each => each.Key, each => each.Value - first));
    }

    // These would otherwise pass for the names of further machines.
    private static void RefuseStrangeMachines(List<Field> labels)
    {
        if (labels.Find(field => ListOfMachines().IsMatch(field.Label())) is { } list)
            throw list.Error($"expected one machine, found {Numbers.Quote(list.Text)}. Give each option its own row.");
        var numeric = labels.FindAll(field => Notation.IsNumber(field.Label()));
        numeric.ForEach(field => field.Whole(0, int.MaxValue));
        if (numeric.Count > 0 && labels.Except(numeric).FirstOrDefault() is { } name)
            throw name.Error($"other rows give a machine's number, but this gives {Numbers.Quote(name.Text)}.");
    }

    /// <summary>Null unless the labels differ only in a number at their end.</summary>
    private static Dictionary<string, int>? TrailingNumbers(IEnumerable<string> labels)
    {
        var matches = labels.Select(label => Numbered().Match(label)).ToList();
        if (matches.Exists(match => !match.Success) || matches.DistinctBy(match => match.Groups[1].Value).Count() > 1)
            return null;
        return matches.ToDictionary(match => match.Value, match => (int)Numbers.Parse(match.Groups[2].Value));
    }

    [GeneratedRegex(@"^(|.*[^0-9])([0-9]{1,9})\z")]
    private static partial Regex Numbered();

    [GeneratedRegex(@"[,;|]|[0-9]\s*[\s/+]\s*\p{L}?[0-9]")]
    private static partial Regex ListOfMachines();
}
