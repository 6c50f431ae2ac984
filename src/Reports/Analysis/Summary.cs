using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>The one result object. Its JSON is a public contract; the text, tables and figures only present it.</summary>
/// <param name="Comparisons">Against the baseline, overall and in each group.</param>
/// <param name="Along">Between settings that differ in one parameter.</param>
internal sealed record Summary(
    string Name,
    string Objective,
    bool Maximise,
    string? Baseline,
    bool Checked,
    bool Partial,
    CellCounts Cells,
    string Verdict,
    List<string> Warnings,
    List<GroupStatistics> Statistics,
    List<Comparison> Comparisons,
    List<Comparison> Along,
    Friedman Friedman
)
{
    public const string Everything = "all";
    public const double Level = 0.05;

    /// <summary>The overall comparisons.</summary>
    [JsonIgnore]
    public List<Comparison> Overall => Comparisons.FindAll(comparison => comparison.Grouping == Everything);

    public void WriteJson(Stream output)
    {
        using (
            var json = new Utf8JsonWriter(
                output,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            JsonSerializer.Serialize(json, this, SummaryJson.Default.Summary);
        }

        output.WriteByte((byte)'\n');
    }
}

internal sealed record CellCounts(long Total, long Done, long Failed, long Pending);

/// <summary>Over the instances of a group, each counted once with its mean over the seeds.</summary>
/// <param name="Gap">The mean percentage from the best known value, over the GapN instances that have one other than 0 or reach it.</param>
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
);

/// <summary>The improvement of B over A, paired by instance. Positive means that B is better.</summary>
/// <param name="Excluded">Instances left out because a cell of A or B is failed or missing.</param>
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
    /// <summary>The lower whisker, the quartiles and the upper whisker of the differences; the whiskers are the extremes.</summary>
    public double[]? Quartiles { get; init; }

    public bool NonNormal { get; init; }

    [JsonIgnore]
    public bool IsRelative => Measure == "relative";

    [JsonIgnore]
    public bool IsSignificant => PHolm < Summary.Level;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Serialization
)]
[JsonSerializable(typeof(Summary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
