using ExperimentGrid.Formats;

namespace ExperimentGrid.Experiments;

/// <summary>Gathers what a user should know about how a file of best known values fitted the instances.</summary>
internal sealed class BestKnownNotes(string path, BestKnownNames names)
{
    private const int NearestListed = 3;
    private const int MaxNamesCompared = 20_000;

    private readonly SortedSet<string> _altered = new(StringComparer.Ordinal);
    private readonly List<string> _nameless = [];
    private readonly List<string> _loose = [];
    private readonly List<string> _otherSize = [];
    private string? _otherOptions;
    private (string? Table, string? Instance)? _otherObjective;
    private int _matched;

    public void Matched(LoadedInstance loaded, BestKnownRow row)
    {
        _matched++;
        if (names.FitOf(row) >= NameFit.Loose)
            _loose.Add($"'{row.Name}' for '{loaded.Name}'");
    }

    public void Altered(IEnumerable<string> options) => _altered.UnionWith(options);

    public void OtherObjective(string? ofTable, string? ofInstance) => _otherObjective ??= (ofTable, ofInstance);

    /// <summary>Takes the rows that are left after each test: of the name, of the options, and of the size.</summary>
    public void Unmatched(
        LoadedInstance loaded,
        List<BestKnownRow> named,
        List<BestKnownRow> agreeing,
        List<BestKnownRow> sized
    )
    {
        if (named.Count == 0)
        {
            _nameless.Add(loaded.Name);
        }
        else if (agreeing.Count == 0)
        {
            var options = string.Join(", ", named[0].Table.Options.Select(each => each.Option.Name));
            var others = options.Length > 0 ? $"other values of {options}" : "other options";
            _otherOptions ??= $"Its rows for '{loaded.Name}' are for {others}.";
        }
        else if (sized.Count == 0)
        {
            var row = agreeing[0];
            var own = $"{loaded.Instance.Jobs}x{loaded.Instance.Machines}";
            _otherSize.Add($"{row.Place}: '{row.Name}' has the size {row.Size}, but '{loaded.Name}' is {own}");
        }
        else
        {
            _otherOptions ??= $"Its row for '{loaded.Name}' has no value.";
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (_loose.Count > 0)
            yield return $"{path}: took the row {_loose[0]}{Others(_loose)}, though the spelling differs.";
        if (_otherSize.Count > 0)
            yield return $"{_otherSize[0]}, so the value is not used{Others(_otherSize)}.";
        var altered = string.Join(", ", _altered);
        if (_altered.Count > 0)
            yield return $"{path} is not used for instances changed by {altered}, since it has no such column.";
        else if (_matched == 0 && _otherObjective is var (ofTable, ofInstance))
            yield return OtherObjectiveWarning(ofTable, ofInstance);
        else if (_matched == 0 && _otherSize.Count == 0)
            yield return $"{path} has no row for any instance of this experiment{WhyNone()}";
        else if (NearMiss() is { } miss)
            yield return miss;
    }

    private static string Others(List<string> cases) => cases.Count > 1 ? $" (and so for {cases.Count - 1} more)" : "";

    private string OtherObjectiveWarning(string? ofTable, string? ofInstance) =>
        $"{path} is not used: its values are taken to be for the objective {ofTable}, not for {ofInstance}. If they "
        + $"are for that, write  best-known: {{files: ..., {BestKnownScope.Key}: {{objective: {ofInstance}}}}}";

    private string WhyNone()
    {
        if (_otherOptions is not null || _nameless.Count == 0)
            return $". {_otherOptions}";
        var nearest = Unused().OrderBy(name => Distance(_nameless[0], name)).Take(NearestListed).Select(Numbers.Quote);
        return $", such as '{_nameless[0]}'. Its nearest names are {string.Join(", ", nearest)}.";
    }

    // A file may well cover only some instances. A row that is left over with the same numbers looks like a slip.
    private string? NearMiss()
    {
        static string Digits(string name) => string.Concat(name.Where(char.IsAsciiDigit));
        var unused = Unused().ToLookup(name => Digits(names.Loose(name)));
        foreach (var name in _nameless.Take(100))
        {
            if (
                unused[Digits(names.Loose(name))]
                    .Take(100)
                    .FirstOrDefault(other => Distance(name, other) <= name.Length / 4) is
                { } near
            )
            {
                return $"{path} has no row for '{name}'. Its nearest name is '{near}'.";
            }
        }
        return null;
    }

    private IEnumerable<string> Unused() =>
        names.Rows.Where(row => !names.IsUsed(row)).Select(row => row.Name).Distinct().Take(MaxNamesCompared);

    // The length of what is left between a common beginning and a common end.
    private int Distance(string one, string other)
    {
        var first = names.Loose(one);
        var second = names.Loose(other);
        var start = first.AsSpan().CommonPrefixLength(second);
        var end = first[start..].Reverse().Zip(second[start..].Reverse()).TakeWhile(each => each.First == each.Second);
        return Math.Max(first.Length, second.Length) - start - end.Count();
    }
}
