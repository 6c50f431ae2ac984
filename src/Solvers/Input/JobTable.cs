using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Tables;

namespace ExperimentGrid.Solvers.Input;

/// <summary>
/// Reads a table of jobs, and then looks for what would make the instance another than its author meant.
/// </summary>
internal static class JobTable
{
    private const int MostNamed = 20;

    public static T Read<T>(TextFile file, string[] expected, Func<Table, T> read, bool isFlowLine = false) =>
        Read(file, Table.Read(file, expected), read, isFlowLine);

    public static T Read<T>(TextFile file, Table table, Func<Table, T> read, bool isFlowLine = false)
    {
        var result = read(table);
        Review(file, table, null, isFlowLine);
        return result;
    }

    /// <summary>To be called once all that is wanted has been read from the table.</summary>
    /// <param name="machineColumn">The column that names each row's machine, if one does.</param>
    /// <param name="isFlowLine">Whether its jobs' dates are read only if <see cref="JobTerms.AreAskedFor"/>.</param>
    public static void Review(TextFile file, Table table, int? machineColumn, bool isFlowLine = true)
    {
        RefuseMixedUnits(file, table);
        WarnOfUnusedColumns(file, table, machineColumn, isFlowLine && !JobTerms.AreAskedFor(file));
        Explain(file, table, machineColumn);
    }

    /// <summary>An empty cell counts as 1, which its author may not have meant.</summary>
    public static void WarnOfEmptyWeights(TextFile file, Table table, params string[] names)
    {
        foreach (var name in names.Where(table.Has))
        {
            if (table.Rows.Find(row => row.Optional(name) is null) is { } empty)
                file.Warn($"{empty.Required(name).Place}: an empty weight is read as 1.");
        }
    }

    /// <summary>A slip in the option <c>columns</c> would leave a column without effect.</summary>
    /// <param name="isKnown">For meanings that cannot be listed, such as m1, m2, ...</param>
    public static void RefuseUnknownMeanings(TextFile file, Func<string, bool> isKnown, params string[] known)
    {
        foreach (var (meaning, _) in ColumnMap.Of(file))
        {
            var plain = ColumnNames.Plain(meaning);
            if (meaning == ColumnMap.Ignore || isKnown(plain) || known.SelectMany(ColumnNames.For).Contains(plain))
                continue;
            var cause = Spelling.Unknown("meaning", meaning, known.Append(ColumnMap.Ignore));
            throw new InputException(file.Place, $"the option 'columns' has the {cause}");
        }
    }

    private static void WarnOfUnusedColumns(TextFile file, Table table, int? machineColumn, bool leavesTermsOut)
    {
        var unused = table.UnusedColumns(text => Notation.IsNumber(text) || Calendar.Looks(text));
        if (machineColumn is { } column)
            unused.Remove(table.Header[column]);
        if (unused.Count == 0)
            return;
        var hasTerms =
            unused.Exists(name => Meanings.OfHeader(name) is Meaning.Due or Meaning.Weight or Meaning.Release);
        var advice = leavesTermsOut && hasTerms
            ? "Due dates, weights and releases are read if the option 'objective' is given, even as makespan. "
            : "";
        file.Warn(
            $"{table.HeaderPlace}: not used: {string.Join(", ", unused.Take(MostNamed).Select(Numbers.Quote))}. "
                + $"{advice}The option 'columns' gives a column its meaning, or confirms this, as in "
                + $"{ColumnMap.Ignore}={Spelling.Shorten(unused[0])}."
        );
    }

    private static void Explain(TextFile file, Table table, int? machineColumn)
    {
        var used = table.UsedColumns.ToHashSet();
        var columns = table.Header.Index().Where(column => column.Item.Length > 0).ToList();
        var readings =
            columns.Take(MostNamed).Select(column => $"{Numbers.Quote(column.Item)} is {Reading(column.Index)}");
        var where = table.HasHeader ? $"Line {table.HeaderPlace.Line}: " : "No header: ";
        file.Explain($"{where}{string.Join(", ", readings)}{(columns.Count > MostNamed ? ", ..." : ".")}");

        string Reading(int column) =>
            column == machineColumn ? "the machine column"
            : table.IsIgnored(column) || !used.Contains(table.Header[column]) ? "not used"
            : table.MeaningOf(column) is { } meaning ? $"the {meaning.Replace('_', ' ')} column"
            : "processing times";
    }

    private static void RefuseMixedUnits(TextFile file, Table table)
    {
        var stated = table
            .UsedColumns.Select(name => (Source: $"the column {Numbers.Quote(name)}", Unit: ColumnNames.TimeUnit(name)))
            .Append((Source: "the option 'time-unit'", Unit: file.Options.Find("time-unit")))
            .Where(each => each.Unit is not null)
            .DistinctBy(each => each.Unit)
            .ToList();
        if (stated is not [var first, var second, ..])
            return;
        throw new InputException(
            table.HeaderPlace,
            $"{first.Source} is in {first.Unit}, and {second.Source} in {second.Unit}. All times must have one unit."
        );
    }
}
