using System.Globalization;
using System.Text;

namespace ExperimentGrid.Reports;

/// <summary>Numbers as they stand in a sentence or a table, the same under every locale.</summary>
internal static class Say
{
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    public static string Whole(long count) => count.ToString("N0", Plain);

    public static string Count(long count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Searches(long count) => count == 1 ? "1 search" : $"{Whole(count)} searches";

    /// <summary>As in "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    /// <summary>Rounded up to two significant digits.</summary>
    public static long Roughly(double count)
    {
        var step = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(count)) - 1));
        return (long)(Math.Ceiling(count / step) * step);
    }

    public static string Exact(double value) => value.ToString(Plain);

    public static string Number(double value, int digits = 4) => Fixed(value, Decimals(value, digits));

    /// <summary>The decimals that show so many significant digits.</summary>
    public static int Decimals(double value, int digits) =>
        value == 0 ? 0 : Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))));

    // Adding 0 turns -0 into 0.
    public static string Fixed(double value, int decimals) =>
        Math.Abs(value) >= 1e13 || decimals > 9
            ? value.ToString("0.##e0", Plain)
            : (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", Plain);

    public static string P(double p) => p < 1e-99 ? "<1e-99" : p.ToString(p < 0.001 ? "0.0e0" : "0.000", Plain);

    public static string PRelation(double p) => p < 0.001 ? "< 0.001" : $"= {P(p)}";

    public static string Seconds(double seconds) =>
        seconds switch
        {
            < 1 => $"{Number(seconds * 1000, 2)} ms",
            < 100 => $"{Number(seconds, 2)} s",
            < 6000 => $"{Number(seconds / 60, 2)} min",
            < 172_800 => $"{Number(seconds / 3600, 2)} h",
            _ => $"{Number(seconds / 86_400, 2)} days",
        };

    /// <summary>A long text without its middle, since names tend to differ at their ends.</summary>
    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : Printable($"{text[..(length / 2)]}…{text[^(length / 2 - 1)..]}");

    /// <summary>Users' text without the control characters that XML forbids and terminals obey.</summary>
    public static string Printable(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(text.EnumerateRunes().Select(letter => IsPrintable(letter) ? letter.ToString() : " "))
            : text;

    private static bool IsPrintable(Rune letter) =>
        letter.Value == '\n' || !(Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF);
}
