using System.Globalization;
using ExperimentGrid.Experiments;

namespace ExperimentGrid.Reports.Data;

/// <param name="Attributes">What it can be grouped by.</param>
internal sealed record StudyInstance(
    string Name,
    string Group,
    IReadOnlyDictionary<string, string> Attributes,
    double? BestKnown = null,
    bool Optimal = false
)
{
    /// <summary>Rows with the same unit are one instance under several options, and count as one sample.</summary>
    public string Unit { get; init; } = $"{Group}\n{Name}";
}

/// <summary>An algorithm with all its parameters fixed.</summary>
/// <param name="Varied">The parameters that its label names.</param>
internal sealed record Setting(
    string Label,
    string Name,
    IReadOnlyDictionary<string, string> Parameters,
    string[] Varied
)
{
    public string Solver { get; init; } = Name;

    public bool UsesSeed { get; init; } = true;

    /// <summary>Is the same for settings that come from one search.</summary>
    public string Search { get; init; } = Label;

    /// <summary>What a user's words can pick it by.</summary>
    public SettingWords Words() => new(Label, Name, Solver, Parameters, Varied);

    /// <summary>The label without one parameter: what the settings along that axis have in common.</summary>
    public string Without(string axis)
    {
        if (!Varied.Contains(axis))
            return Label;
        var others = Varied.Where(name => name != axis).Select(name => $"{name}={Value(name)}");
        return string.Join(' ', others.Prepend(Name));
    }

    /// <summary>If the new label keeps the parameters, it is the algorithm that has a new name.</summary>
    public Setting Renamed(string label)
    {
        var parameters = Label.StartsWith(Name, StringComparison.Ordinal) ? Label[Name.Length..] : null;
        var keepsThem = parameters is not null && label.EndsWith(parameters, StringComparison.Ordinal);
        return this with { Label = label, Name = keepsThem ? label[..^parameters!.Length] : Name };
    }

    public string Value(string parameter) => Parameters.GetValueOrDefault(parameter, "off");

    /// <summary>A parameter's value, if that is a number.</summary>
    public double? Number(string parameter) =>
        double.TryParse(Value(parameter), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;
}

/// <summary>What was compared, and how it should be analysed.</summary>
internal sealed record Study(string Title, string Objective, StudyInstance[] Instances, Setting[] Settings)
{
    /// <summary>Null to compare every pair.</summary>
    public int? Baseline { get; init; }

    public bool Maximise { get; init; }

    public ImprovementMeasure Measure { get; init; }

    /// <summary>The largest difference that does not matter, in the measure's unit.</summary>
    public double? Margin { get; init; }

    /// <summary>Null for every axis that varies.</summary>
    public string[]? Along { get; init; }

    /// <summary>Null for every attribute that varies.</summary>
    public string[]? GroupBy { get; init; }

    /// <summary>False if the objectives are only what programs or a table said.</summary>
    public bool IsChecked { get; init; }
}
