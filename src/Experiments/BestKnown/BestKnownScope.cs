using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>
/// What the values of a table are for: the objective, and any options that its entry states under <c>for</c>.
/// </summary>
internal sealed class BestKnownScope(Problem problem, Settings stated)
{
    public const string Key = "for";

    private const string ObjectiveKey = ProblemParts.ObjectiveKey;

    // The first that fits decides, since "weighted tardiness" also holds "tardiness".
    private static readonly (Objective Objective, string[] Words)[] Spellings =
    [
        (Objective.WeightedTardiness, ["weightedtardiness", "twt"]),
        (Objective.Tardiness, ["tardiness"]),
        (Objective.FlowTime, ["flowtime", "totalcompletiontime", "tft", "tct"]),
        (Objective.Makespan, ["makespan", "cmax"]),
    ];

    /// <summary>The problem's default objective.</summary>
    public string? Default => problem.Objectives is [var first, ..] ? first.Name : null;

    public bool States(string option) => stated.Has(option);

    /// <summary>Whether an instance has the stated options, apart from the objective.</summary>
    public bool Covers(LoadedInstance loaded, InstanceRow row, IReadOnlyList<Parameter> options) =>
        stated.Without(ObjectiveKey).All(pair =>
        {
            var own = loaded.Options.Find(pair.Key) ?? row.Attributes.GetValueOrDefault(pair.Key);
            return pair.Value == (own ?? options.First(option => option.Name == pair.Key).Default);
        });

    public string? ObjectiveOf(InstanceRow row) => row.Attributes.GetValueOrDefault(ObjectiveKey) ?? Default;

    /// <summary>A row that nothing ties to an objective is for the problem's default.</summary>
    /// <param name="inUse">The objectives of the experiment's instances.</param>
    public string? ObjectiveOf(BestKnownRow row, HashSet<string?> inUse)
    {
        if (problem.Parts.ObjectiveOptions is not [{ Choices: { } choices }])
            return Default;
        if (row.Table.Objective?[row.Index] is { Length: > 0 } text)
        {
            var plain = ColumnNames.Plain(text);
            return choices.FirstOrDefault(choice => ColumnNames.Plain(choice) == plain) ?? Spelt(text) ?? text;
        }
        if (stated.Find(ObjectiveKey) is { } name)
            return name;

        // A table of weighted tardiness is often headed just "tardiness", so only a shop's headers are taken at their
        // word.
        var headed = Default == Objective.Makespan.Name ? Spelt(row.Table.Values[0].Name) : null;

        // Whoever picks a column by hand means it for this experiment, whatever its header says.
        return row.Table.HasChosenValues && !inUse.Contains(headed) ? Default : headed ?? Default;
    }

    private static string? Spelt(string text)
    {
        var plain = ColumnNames.Plain(text);
        var words = HeaderWords.Texts(text);
        return Array.Find(Spellings, each => each.Words.Any(Fits)).Objective?.Name;

        bool Fits(string word) => word.Length > 3 ? plain.Contains(word) : words.Contains(word);
    }
}
