using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>A file of best known objectives, and how it applies to the instances of an experiment.</summary>
internal sealed class BestKnown
{
    /// <summary>What may stand beside <c>files</c>.</summary>
    public static readonly IReadOnlyList<Parameter> Options = [.. ReadOptions.Common, ColumnMap.Option];

    private readonly TextFile _file;
    private readonly List<BestKnownTable> _tables;
    private readonly List<Parameter> _options;
    private readonly BestKnownScope _scope;

    /// <param name="stated">The instance options that all its values are for.</param>
    public BestKnown(TextFile file, Problem problem, bool maximise = false, Settings? stated = null)
    {
        _file = file;
        _options = InstanceOptions(problem);
        _scope = new(problem, stated ?? Settings.Empty);
        _tables = BestKnownTable.Read(file, _options, maximise);
    }

    /// <summary>The files of one entry under <c>best-known</c>: a path, or <c>files</c> with options.</summary>
    public static IEnumerable<BestKnown> Read(
        Node entry,
        string folder,
        Problem problem,
        Action<string> warn,
        bool maximise = false
    )
    {
        string[] own = ["files", BestKnownScope.Key];
        var options = entry.Entries is null
            ? Settings.Empty
            : Axes.Read(entry, name => Parameter.Find(Options, name, "option", own), own).Combinations()[0];
        var stated = entry.Entries is null ? null : Stated(entry.Optional(BestKnownScope.Key), problem);
        return (entry.Entries is null ? entry : entry.Required("files"))
            .OneOrMore.SelectMany(node => node.Parse(text => FilePattern.Expand(folder, text)))
            .Select(path => new BestKnown(TextFile.Read(path, options, warn), problem, maximise, stated));
    }

    /// <summary>Fills in the rows that this file knows and an earlier one did not.</summary>
    public void Apply(List<LoadedInstance> instances, InstanceRow[] rows, List<string> warnings)
    {
        var names = new BestKnownNames(_tables, instances);
        var notes = new BestKnownNotes(_file.Path, names);
        var inUse = rows.Select(row => _scope.ObjectiveOf(row)).ToHashSet();
        foreach (var (index, loaded) in instances.Index())
        {
            var named = names.RowsOf(loaded);
            var objective = _scope.ObjectiveOf(rows[index]);
            var alike = named.FindAll(row => _scope.ObjectiveOf(row, inUse) == objective);
            if (named.Count > 0 && alike.Count == 0)
            {
                notes.OtherObjective(_scope.ObjectiveOf(named[0], inUse), objective);
                continue;
            }
            var isCovered = _scope.Covers(loaded, rows[index], _options);
            var agreeing = alike.FindAll(row => isCovered && row.AgreesWith(loaded.Options, rows[index].Attributes));
            var sized = agreeing.FindAll(row => row.HasSizeOf(rows[index].Attributes));
            var valued = sized.FindAll(row => row.Value is not null);
            if (valued.Count == 0)
            {
                notes.Unmatched(loaded, named, agreeing, sized);
                continue;
            }
            RefuseSeveralValues(loaded, valued);
            if (Alterations(loaded, valued[0].Table) is [_, ..] options)
            {
                notes.Altered(options);
                continue;
            }
            names.Claim(loaded, valued[0]);
            notes.Matched(loaded, valued[0]);
            if (rows[index].BestKnown is null)
            {
                rows[index] = rows[index] with
                {
                    BestKnown = valued[0].Value,
                    Optimal = valued.Exists(row => row.IsOptimal),
                };
            }
        }
        warnings.AddRange(notes.Warnings());
    }

    private static List<Parameter> InstanceOptions(Problem problem) =>
        [
            .. problem
                .Options.Concat(problem.Generators.SelectMany(generator => generator.Options))
                .DistinctBy(option => option.Name)
                .Where(option => !ReadOptions.IsLayout(option.Name)),
        ];

    private static Settings? Stated(Node? scope, Problem problem)
    {
        if (scope is null)
            return null;
        if (scope.Entries is null)
            throw scope.Error("expected instance options with their values, as in {objective: flow-time}.");
        var options = InstanceOptions(problem);
        return Axes.Read(scope, name => Parameter.Find(options, name, "option"), []).Combinations() is [var only]
            ? only
            : throw scope.Error("expected one value for each option. A table for several needs a column.");
    }

    private static void RefuseSeveralValues(LoadedInstance loaded, List<BestKnownRow> rows)
    {
        var first = rows[0];
        if (rows.Find(row => row.Value != first.Value) is not { } other)
            return;
        var cause =
            first.Name != other.Name
                ? $"'{loaded.Name}' fits both '{first.Name}' and '{other.Name}', whose values differ. "
                    + $"Name the right row '{loaded.Name}'."
            : first.Table != other.Table
                ? $"'{loaded.Name}' has another value in table {first.Table.Name}. "
                    + $"Choose one table with the option 'sheet', as in sheet: {other.Table.Name}"
            : $"'{loaded.Name}' already has the value {first.ValueText}. "
                + "Add a column for the option that tells them apart, or remove a row.";
        throw new InputException(other.Place, cause);
    }

    // A value for the plain file says nothing about the file under, say, other links.
    private List<string> Alterations(LoadedInstance loaded, BestKnownTable table) =>
        [
            .. loaded
                .Options.Select(option => option.Key)
                .Where(name => !ReadOptions.IsLayout(name) && !table.HasOption(name))
                .Where(name => name != ProblemParts.ObjectiveKey && !_scope.States(name))
                .Where(name => IsChangedBy(loaded, name)),
        ];

    private bool IsChangedBy(LoadedInstance loaded, string option)
    {
        try
        {
            if (!loaded.Options.Has(ProblemParts.ObjectiveKey))
                return HashWith(loaded.Options.Without(option)) is { } plain && plain != loaded.Instance.Hash;

            // An objective may need what the option gives, so they are compared under the default.
            var options = loaded.Options.With(ProblemParts.ObjectiveKey, _scope.Default!);
            return HashWith(options.Without(option)) is { } without && without != HashWith(options);
        }
        catch (InputException)
        {
            // The file cannot be read without the option, so there is no other instance that the value could mean.
            return false;
        }

        string? HashWith(Settings options) => loaded.ReadWith(options)?.Hash;
    }
}
