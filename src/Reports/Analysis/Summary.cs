using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>
/// The one result object. Its JSON is a public contract; the text, tables and figures only present it.
/// </summary>
internal sealed record Summary
{
    public const string Everything = "all";
    public const double Level = 0.05;

    public required string Name { get; init; }

    public required string Objective { get; init; }

    public required bool Maximise { get; init; }

    public required string? Baseline { get; init; }

    public required string Measure { get; init; }

    public required double? Margin { get; init; }

    /// <summary>What the deviations are: <c>RPD</c> or <c>RDI</c>.</summary>
    public required string Deviation { get; init; }

    public required bool Checked { get; init; }

    public bool Partial => Cells.Failed + Cells.Pending > 0 || Race is { IsOver: false };

    public required CellCounts Cells { get; init; }

    /// <summary>Distinct ones: an instance under several options counts once.</summary>
    public required int Instances { get; init; }

    public string Verdict { get; init; } = "";

    /// <summary>The settings that cannot be ruled out as the best, most promising first.</summary>
    public List<string> Leaders { get; init; } = [];

    /// <summary>About how many more instances would tell the first two leaders apart.</summary>
    public double? MoreInstances { get; init; }

    public List<string> Warnings { get; init; } = [];

    /// <summary>Best first.</summary>
    public List<Standing> Standings { get; init; } = [];

    /// <summary>
    /// The first of the standings against its nearest rivals, with intervals that allow for that choice.
    /// </summary>
    public List<Comparison> Rivals { get; init; } = [];

    public required List<GroupStatistics> Statistics { get; init; }

    /// <summary>Against the baseline, overall and in each group.</summary>
    public List<Comparison> Comparisons { get; init; } = [];

    /// <summary>Between settings that differ in one parameter.</summary>
    public List<Comparison> Along { get; init; } = [];

    public required Friedman Friedman { get; init; }

    public List<AnovaEffect> Anova { get; init; } = [];

    /// <summary>With a race, the fixed-sample tests above are empty: they do not hold after stopping.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RaceSummary? Race { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Savings? Saved { get; init; }

    /// <summary>The main table: each group, and last everything.</summary>
    [JsonIgnore]
    public List<GroupDeviations> Deviations { get; init; } = [];

    /// <summary>The comparisons over all instances.</summary>
    [JsonIgnore]
    public List<Comparison> Overall => Comparisons.FindAll(comparison => comparison.Grouping == Everything);

    /// <summary>The name of a mean deviation.</summary>
    [JsonIgnore]
    public string MeanDeviation => Deviation == "RPD" ? "ARPD" : "RDI";

    public void WriteJson(Stream output)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(output, options))
            JsonSerializer.Serialize(json, this, SummaryJson.Default.Summary);
        output.WriteByte((byte)'\n');
    }
}

/// <param name="Overran">Those of the done that came clearly after their time.</param>
/// <param name="NoSolution">Runs that ended properly without a solution.</param>
/// <param name="Skipped">Cells that a race did not need.</param>
internal sealed record CellCounts(
    long Total,
    long Done,
    long Failed,
    long Pending,
    long Overran = 0,
    long NoSolution = 0,
    long Skipped = 0
);

/// <summary>A setting's means over the N instances that all settings have solved.</summary>
/// <param name="Solved">The share of all instances on which each of its runs has a result.</param>
/// <param name="Gap">The percentage from the best known values.</param>
/// <param name="Comparison">With the baseline, on the same N instances.</param>
internal sealed record Standing(
    string Algorithm,
    bool Leader,
    double Solved,
    long Runs,
    long Overran,
    int N,
    double? Mean,
    double? Deviation,
    double? Gap,
    double? Seconds,
    Comparison? Comparison
);

/// <summary>For each setting, its means over the N instances of a group that all settings have solved.</summary>
/// <param name="Instances">Those of the group, solved or not.</param>
internal sealed record GroupDeviations(string Group, int Instances, int N, double?[] Deviations, double?[] Seconds);

/// <summary>Over the instances of a group that the setting has solved, each counted once with its mean.</summary>
/// <param name="Gap">
/// The mean percentage from the best known value, over the GapN instances that have one other than 0 or reach it.
/// </param>
/// <param name="Reached">Instances on which the mean is at least as good as the best known value.</param>
internal sealed record GroupStatistics(
    string Grouping,
    string Group,
    string Algorithm,
    int N,
    double? Mean,
    double? Sd,
    double? Median,
    double? Best,
    double? Worst,
    double? Gap,
    int GapN,
    int? Reached,
    double? Seconds,
    Dictionary<string, double?> Measures
)
{
    /// <summary>Instances of the group that are left out because some run has no result.</summary>
    public int Excluded { get; init; }
}

/// <summary>The improvement of B over A, paired by instance. Positive means that B is better.</summary>
/// <param name="Excluded">Instances left out, because a result is missing or has no percentage.</param>
/// <param name="Ci">At 95% for this comparison alone.</param>
/// <param name="Family">The tests over which Holm's correction is made.</param>
internal sealed record Comparison(
    string Grouping,
    string Group,
    string A,
    string B,
    string Measure,
    int N,
    int Excluded,
    double? Mean,
    double[]? Ci,
    double? T,
    double? P,
    double? PHolm,
    double? PWilcoxon,
    double? PWilcoxonHolm,
    double? EffectSize,
    int Wins,
    int Ties,
    int Losses,
    string Family,
    string? Note
)
{
    public const string Equivalent = "equivalent";
    public const string NoWorse = "no worse";
    public const string NoBetter = "no better";

    /// <summary>At 95% for all of the family at once.</summary>
    public double[]? CiSimultaneous { get; init; }

    /// <summary>What that interval shows of B, within the margin.</summary>
    public string? Equivalence { get; init; }

    /// <summary>The least difference, the quartiles and the greatest.</summary>
    public double[]? Quartiles { get; init; }

    public bool NonNormal { get; init; }

    /// <summary>Those of the excluded on which A is 0.</summary>
    [JsonIgnore]
    public int Zeros { get; init; }

    [JsonIgnore]
    public bool IsSignificant => PHolm < Summary.Level;

    [JsonIgnore]
    public string Unit => Measure == "absolute" ? "" : "%";
}

/// <param name="Effect">A parameter, the instances' size, or two of those joined by a colon.</param>
/// <param name="Note">Which of the test's assumptions are in doubt.</param>
internal sealed record AnovaEffect(
    string Algorithm,
    string Effect,
    double? F,
    int[] Df,
    double? P,
    double? PartialEta2,
    double? Epsilon,
    string? Note
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Serialization
)]
[JsonSerializable(typeof(Summary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
