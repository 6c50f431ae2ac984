using System.Text.Json.Serialization;
using ExperimentGrid.Experiments.Racing;

namespace ExperimentGrid.Experiments;

/// <summary>
/// An experiment's axes. The store keeps the latest, so that reports need neither the file nor the instances.
/// </summary>
/// <param name="Seeds">Ascending.</param>
/// <param name="Baseline">The label of the algorithm that the others are tested against.</param>
/// <param name="Along">
/// Parameters along which settings are compared with the others held equal; null for all that vary.
/// </param>
/// <param name="GroupBy">Instance attributes that each give one more grouping; null for all that vary.</param>
internal sealed record Matrix(
    string Name,
    string Problem,
    InstanceRow[] Instances,
    AlgorithmRow[] Algorithms,
    int[] Seeds,
    string Baseline,
    string? Measure = null,
    string[]? Along = null,
    string[]? GroupBy = null,
    bool Maximise = false
)
{
    /// <summary>The largest difference that does not matter, in the measure's unit.</summary>
    public double? Margin { get; init; }

    /// <summary>The settings that the report shows, in its order; null for all as they are.</summary>
    public ShownSetting[]? Shown { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RaceRules? Race { get; init; }

    [JsonIgnore]
    public long Cells => (long)Instances.Length * Algorithms.Length * Seeds.Length;
}

/// <param name="Options">As the experiment file gave them.</param>
/// <param name="Attributes">What the instance can be grouped by: its sizes and its options.</param>
internal sealed record InstanceRow(
    string Name,
    Dictionary<string, string> Options,
    Dictionary<string, string> Attributes,
    string Group,
    string Hash,
    double? BestKnown = null,
    bool Optimal = false
)
{
    /// <summary>Rows with the same unit are one instance under several options. Null if the name tells.</summary>
    public string? Unit { get; init; }

    /// <summary>In a race, the one of the <see cref="Batches"/> that it is made with.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Batch { get; init; }

    /// <summary>Tells one file under several options apart.</summary>
    [JsonIgnore]
    public string FullName => string.Join(' ', Options.Select(pair => $"{pair.Key}={pair.Value}").Prepend(Name));
}

/// <param name="Name">The label without its parameters.</param>
/// <param name="Parameters">Resolved: with the defaults.</param>
/// <param name="Varied">The parameters that the label names.</param>
/// <param name="Hash">Of the solver, its version, the parameters and any files.</param>
internal sealed record AlgorithmRow(
    string Label,
    string Name,
    string Solver,
    int Version,
    Dictionary<string, string> Parameters,
    string[] Varied,
    bool UsesSeed,
    string Hash
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Matrix))]
[JsonSerializable(typeof(SolverFile[]))]
[JsonSerializable(typeof(Dictionary<string, string>))]
internal sealed partial class MatrixJson : JsonSerializerContext;
