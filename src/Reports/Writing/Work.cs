using System.Text;
using ExperimentGrid.Reports.Latex;

namespace ExperimentGrid.Reports.Writing;

/// <summary>A work that the methods cite.</summary>
/// <param name="Short">As it stands in running text.</param>
/// <param name="Fields">For BibTeX, in the order of a reference.</param>
internal sealed record Work(string Key, string Short, params (string Name, string Value)[] Fields)
{
    public static readonly Work Wilcoxon = Article(
        "Wilcoxon 1945",
        "F. Wilcoxon",
        "Individual comparisons by ranking methods",
        ("Biometrics Bulletin", "1", "80–83")
    );

    public static readonly Work Holm = Article(
        "Holm 1979",
        "S. Holm",
        "A simple sequentially rejective multiple test procedure",
        ("Scandinavian Journal of Statistics", "6", "65–70")
    );

    public static readonly Work Dunn = Article(
        "Dunn 1961",
        "O. J. Dunn",
        "Multiple comparisons among means",
        ("Journal of the American Statistical Association", "56", "52–64")
    );

    public static readonly Work Demsar = Article(
        "Demšar 2006",
        "J. Demšar",
        "Statistical comparisons of classifiers over multiple data sets",
        ("Journal of Machine Learning Research", "7", "1–30")
    );

    public static readonly Work GreenhouseGeisser = Article(
        "Greenhouse and Geisser 1959",
        "S. W. Greenhouse and S. Geisser",
        "On methods in the analysis of profile data",
        ("Psychometrika", "24", "95–112")
    );

    public static readonly Work DolanMore = Article(
        "Dolan and Moré 2002",
        "E. D. Dolan and J. J. Moré",
        "Benchmarking optimization software with performance profiles",
        ("Mathematical Programming", "91", "201–213")
    );

    public static readonly Work WangRamdas = new(
        KeyOf("Wang and Ramdas 2024"),
        "Wang and Ramdas 2024",
        ("author", "H. Wang and A. Ramdas"),
        ("title", "Anytime-valid t-tests and confidence sequences for Gaussian means with unknown variance"),
        ("journal", "arXiv preprint 2310.03722, version 5"),
        ("year", "2024")
    );

    public string BibEntry =>
        $"@{(Fields.Length > 1 ? "article" : "misc")}{{{Key},\n"
        + string.Concat(Fields.Select(each => $"  {each.Name} = {{{Tex.Escape(each.Value)}}},\n"))
        + $"  key = {{{Key}}}\n}}\n";

    /// <summary>The reference as LaTeX, for a document that has not been through BibTeX.</summary>
    public string BibItem =>
        $"\\bibitem{{{Key}}} {Tex.Escape(string.Join(", ", Fields.Select(each => each.Value)))}.\n";

    /// <summary>Works that a problem or a solver names in words, set apart by semicolons.</summary>
    public static IEnumerable<Work> Named(string? citations) =>
        (citations ?? "")
            .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => new Work(KeyOf(text), text, ("note", text)));

    private static Work Article(
        string cited,
        string authors,
        string title,
        (string Journal, string Volume, string Pages) place
    ) =>
        new(
            KeyOf(cited),
            cited,
            ("author", authors),
            ("title", title),
            ("journal", place.Journal),
            ("volume", place.Volume),
            ("pages", place.Pages),
            ("year", cited[^4..])
        );

    // The first few letters, and a checksum so that two works never share a key.
    private static string KeyOf(string text)
    {
        var letters = string.Concat(text.ToLowerInvariant().Where(char.IsAsciiLetter).Take(10));
        var checksum = System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return $"{letters}-{Convert.ToHexStringLower(checksum, 0, 3)}";
    }
}
