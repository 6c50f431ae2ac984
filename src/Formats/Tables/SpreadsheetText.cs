namespace ExperimentGrid.Formats.Tables;

internal static class SpreadsheetText
{
    /// <summary>A spreadsheet would run text that begins like a formula. An apostrophe marks it as text.</summary>
    public static string Harmless(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
}
