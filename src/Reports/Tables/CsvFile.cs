using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using ExperimentGrid.Formats.Tables;

namespace ExperimentGrid.Reports.Tables;

/// <summary>A table as CSV, with full labels and at full precision.</summary>
internal static class CsvFile
{
    public static string Of(ReportTable table)
    {
        var (_, _, _, columns, rows) = table.For(Media.Csv);
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }))
        {
            foreach (var row in rows.Prepend([.. columns.Select(column => new Entry(column.Heading))]))
            {
                foreach (var entry in row)
                    csv.WriteField(entry.Value is { } value ? Say.Exact(value) : SpreadsheetText.Harmless(entry.Text));
                csv.NextRecord();
            }
        }
        return text.ToString();
    }
}
