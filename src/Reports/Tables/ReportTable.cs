namespace ExperimentGrid.Reports.Tables;

/// <param name="Value">The number behind the text, at full precision.</param>
/// <param name="Best">Shown in bold.</param>
/// <param name="Significant">Shown with a star.</param>
internal readonly record struct Entry(string Text, double? Value = null, bool Best = false, bool Significant = false)
{
    public static readonly Entry None = new("");

    public static Entry Whole(long? count) => count is { } value ? new(Say.Whole(value), value) : None;

    public static Entry Fixed(double? number, int decimals) => number is { } value ? new(Say.Fixed(value, decimals), value) : None;

    public static Entry P(double? p) => p is { } value ? new(Say.P(value), value) : None;
}

internal sealed record Column(string Heading, bool IsText = false);

/// <summary>One table, which the page, the CSV file and the LaTeX file all show.</summary>
/// <param name="Name">Its file's stem.</param>
internal sealed record ReportTable(string Name, string Title, string Note, List<Column> Columns, List<Entry[]> Rows)
{
    /// <summary>Whether the first column names a group, whose rows belong together.</summary>
    public bool IsGrouped { get; init; }

    /// <summary>Builds a table without the columns that are empty throughout.</summary>
    public static ReportTable Of<T>(
        string name,
        string title,
        string note,
        IReadOnlyList<T> items,
        params IEnumerable<(Column Column, Func<T, Entry> Entry)> columns
    )
    {
        var filled = columns.Where(column => items.Any(item => column.Entry(item).Text.Length > 0)).ToList();
        return new(
            name,
            title,
            note,
            filled.ConvertAll(column => column.Column),
            [.. items.Select(item => filled.Select(column => column.Entry(item)).ToArray())]
        );
    }
}
