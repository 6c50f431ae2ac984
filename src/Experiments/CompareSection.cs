using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>The key <c>compare</c> of an experiment file: how the report sets the results against each other.</summary>
internal sealed class CompareSection
{
    public static readonly string[] KeysInFile =
    [
        "baseline",
        "measure",
        "margin",
        "along",
        "group-by",
        "maximise",
        "show",
        "order",
        "rename",
    ];

    private readonly Node? _compare;
    private readonly ShownSetting[]? _shown;
    private readonly string _baseline;
    private readonly ImprovementMeasure? _measure;
    private readonly double? _margin;
    private readonly bool _maximise;

    public CompareSection(Node? compare, Problem problem, Algorithm[] algorithms)
    {
        _compare = compare?.WithKeys(KeysInFile);
        var lineUp = new LineUp(Array.ConvertAll(algorithms, each => WordsOf(each.Row)));
        _shown = compare is null ? null : Shown(compare, lineUp);
        var labels = algorithms.Select(each => each.Row.Label);
        var shown = _shown is null ? labels : labels.Intersect(_shown.Select(each => each.Label));
        ShownCount = shown.Count();
        _baseline = compare?.Optional("baseline")?.Parse(lineUp.One) ?? shown.First();
        if (!shown.Contains(_baseline))
        {
            throw compare!
                .Required("baseline")
                .Error($"'{_baseline}' is not among the settings under 'show'. Add it there.");
        }

        _measure = compare?.Optional("measure")?.Parse(ImprovementMeasures.Parse);
        _margin = compare
            ?.Optional("margin")
            ?.Parse(text => ImprovementMeasures.ParseMargin(text, _measure ?? default));
        _maximise = compare?.Optional("maximise")?.Parse(Parameter.Truth) ?? false;
        if (_maximise && problem.IsChecked)
        {
            throw compare!
                .Required("maximise")
                .Error($"{problem.Name} minimises its objective. Only 'problem: custom' can be maximised.");
        }
    }

    public bool Maximise => _maximise;

    public ImprovementMeasure Measure => _measure ?? default;

    public double? Margin => _margin;

    /// <summary>The number of settings that the report shows.</summary>
    public int ShownCount { get; }

    /// <summary>The matrix of these axes, with what this section says about comparing them.</summary>
    public Matrix MatrixOf(
        string name,
        string problem,
        InstanceRow[] instances,
        AlgorithmRow[] algorithms,
        int[] seeds
    ) =>
        new(
            name,
            problem,
            instances,
            algorithms,
            seeds,
            _baseline,
            _measure is { } measure ? ImprovementMeasures.NameOf(measure) : null,
            Names(_compare?.Optional("along"), "axis", algorithms.SelectMany(row => row.Varied)),
            Names(_compare?.Optional("group-by"), "attribute", instances.SelectMany(row => row.Attributes.Keys)),
            _maximise
        )
        {
            Margin = _margin,
            Shown = _shown,
        };

    private static SettingWords WordsOf(AlgorithmRow row) =>
        new(row.Label, row.Name, row.Solver, row.Parameters, row.Varied);

    private static ShownSetting[]? Shown(Node compare, LineUp lineUp)
    {
        foreach (var item in compare.Optional("show")?.OneOrMore ?? [])
            item.Parse(lineUp.Show);
        foreach (var item in compare.Optional("order")?.OneOrMore ?? [])
            item.Parse(lineUp.PutNext);
        foreach (var entry in compare.Optional("rename")?.Mapping ?? [])
            entry.Value.Parse(name => lineUp.Rename(entry.Written, name));
        return InputException.At((compare.Optional("rename") ?? compare).Place, lineUp.Build);
    }

    private static string[]? Names(Node? list, string kind, IEnumerable<string> known)
    {
        if (list is null || list.Items is [])
            return list is null ? null : [];
        string[] choices = [.. known.Distinct()];
        return
        [
            .. list
                .OneOrMore.Select(item => item.Parse(text => Keys.Find(kind, text, choices, each => each)))
                .Distinct(),
        ];
    }
}
