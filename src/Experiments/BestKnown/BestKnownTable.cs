using System.Text.RegularExpressions;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Formats.Tables.Frames;

namespace ExperimentGrid.Experiments;

/// <summary>The columns of one table of best known values.</summary>
internal sealed partial class BestKnownTable
{
    private const int MaxColumns = 5000;

    private static readonly string[] Meanings = ["instance", "value", "optimal", "bound", ColumnMap.Ignore];

    private readonly TextFile _file;
    private readonly List<(string Meaning, string Header)> _given;
    private readonly List<FrameColumn> _free;

    private BestKnownTable(TextFile file, Frame frame, List<Parameter> options, bool maximise)
    {
        if (frame.Columns.Count > MaxColumns)
            throw new InputException(frame.HeaderPlace, $"the table has more than the limit of {MaxColumns} columns.");
        _file = file;
        Frame = frame;
        _given = ColumnMap.Of(file);
        string[] known = [.. Meanings, .. options.Select(option => option.Name)];
        if (_given.Find(pair => !known.Contains(pair.Meaning)).Meaning is { } unknown)
            throw new InputException(file.Place, Spelling.Unknown("meaning", unknown, known));
        var taken = _given.Where(pair => !Placeholder().IsMatch(pair.Header)).Select(pair => Find(pair.Header));
        _free = [.. frame.Columns.Except(taken)];

        Sizes =
        [
            .. _free
                .Select(column => (Name: BestKnownHeaders.Size(column.Name)!, column))
                .Where(each => each.Name != null),
        ];
        foreach (var option in options)
        {
            bool IsHeaded(FrameColumn column) => ColumnNames.Plain(column.Name) == ColumnNames.Plain(option.Name);

            // A column "objective" may hold the values, and not the option of that name.
            var headed = _free.Find(column => IsHeaded(column) && !(option.Name == "objective" && column.IsNumeric));
            if ((Given(option.Name) ?? headed) is { } column)
                Options.Add((option, column));
        }
        _free.RemoveAll(column => Options.Exists(each => each.Column == column));
        Objective = Options.Find(each => each.Option.Name == "objective").Column;
        Options.RemoveAll(each => each.Column == Objective);
        Proof = Given("optimal") ?? _free.Find(IsProof);
        _free.Remove(Proof!);
        Namings = FindNamings();

        var numbers = _free.Where(HoldsValues).ToLookup(column => KindOf(column, maximise));
        Bound = Given("bound") ?? numbers[ValueHeader.LowerBound].FirstOrDefault();
        Values = Given("value") is { } value ? [value] : FindValues(numbers);
        Optimum = numbers[ValueHeader.Optimum].FirstOrDefault()
            ?? Values.Find(each => KindOf(each, maximise) == ValueHeader.Optimum);
        Maximise = maximise;
    }

    public Frame Frame { get; }

    public string? Name => Frame.Sheet.Name;

    public bool Maximise { get; }

    /// <summary>The ways in which a row may name its instance, from the likeliest on.</summary>
    public List<Func<int, string>> Namings { get; }

    /// <summary>A row's value is in the first of these that has one.</summary>
    public List<FrameColumn> Values { get; }

    /// <summary>Whether the option <c>columns</c> says where the values are.</summary>
    public bool HasChosenValues => _given.Exists(pair => pair.Meaning == "value");

    public FrameColumn? Optimum { get; }

    public FrameColumn? Bound { get; }

    /// <summary>The column that says whether a value is optimal.</summary>
    public FrameColumn? Proof { get; }

    /// <summary>The column that names each row's objective.</summary>
    public FrameColumn? Objective { get; }

    public List<(Parameter Option, FrameColumn Column)> Options { get; } = [];

    public List<(string Name, FrameColumn Column)> Sizes { get; }

    public static List<BestKnownTable> Read(TextFile file, List<Parameter> options, bool maximise)
    {
        var given = ColumnMap.Of(file).Select(pair => pair.Header).Where(header => !Notation.IsNumber(header)).ToList();
        var reader = new FrameReader(
            file,
            header => BestKnownHeaders.NameRank(header) is not null,
            header => given.Contains(header) || BestKnownHeaders.Kind(header) < ValueHeader.Unknown
        )
        {
            HeadersMayBeNumbers = false,
        };
        return reader.ReadAll().ConvertAll(frame => new BestKnownTable(file, frame, options, maximise));
    }

    public bool HasOption(string name) => Options.Exists(each => each.Option.Name == name);

    private FrameColumn Find(string header) => InputException.At(Frame.HeaderPlace, () => Frame.Find(header));

    private FrameColumn? Given(string meaning) =>
        _given.Find(pair => pair.Meaning == meaning).Header is { } header ? Find(header) : null;

    private static bool IsProof(FrameColumn column) =>
        BestKnownHeaders.IsProof(column.Name)
        && (column.IsNumeric ? column.Estimates.All(value => value is 0 or 1 or double.NaN) : !HoldsValues(column));

    private static bool HoldsValues(FrameColumn column)
    {
        var sample = column.Texts.Where(text => !CellText.IsMissing(text)).Take(200).ToList();
        return 2 * sample.Count(BestKnownRow.IsValue) > sample.Count;
    }

    // Where higher is better, the upper bound is the proof and the lower one the solution.
    private static ValueHeader KindOf(FrameColumn column, bool maximise) =>
        BestKnownHeaders.Kind(column.Name) switch
        {
            ValueHeader.UpperBound when maximise => ValueHeader.LowerBound,
            ValueHeader.LowerBound when maximise => ValueHeader.UpperBound,
            var kind => kind,
        };

    private List<Func<int, string>> FindNamings()
    {
        if (_given.Find(pair => pair.Meaning == "instance").Header is { } pattern)
        {
            var parts = Placeholder()
                .Matches(pattern)
                .Select(part => part.Groups[1].Value)
                .Distinct()
                .ToDictionary(name => name, Find);
            _free.RemoveAll(parts.ContainsValue);
            return parts.Count == 0
                ? [Find(pattern).Label]
                : [row => Placeholder().Replace(pattern, part => parts[part.Groups[1].Value].Label(row))];
        }
        var named = _free
            .Where(column => BestKnownHeaders.NameRank(column.Name) is not null)
            .OrderBy(column => BestKnownHeaders.NameRank(column.Name));
        var texts = _free
            .Where(column => !HoldsValues(column) && !column.IsEmpty && BestKnownHeaders.Size(column.Name) is null)
            .Take(2);
        var columns = named.Concat(texts).Distinct().DefaultIfEmpty(Frame.Columns[0]).ToList();
        _free.RemoveAll(columns.Contains);
        return columns.ConvertAll(column => (Func<int, string>)column.Label);
    }

    private List<FrameColumn> FindValues(ILookup<ValueHeader, FrameColumn> numbers)
    {
        var kinds = numbers.Select(same => same.Key).Where(kind => kind <= ValueHeader.Unknown).Order().ToList();
        if (kinds.Count == 0)
        {
            // A slip in a short column must be reported where it stands.
            if (_free.Find(column => BestKnownHeaders.Kind(column.Name) < ValueHeader.Unknown) is { } spoilt)
                return [spoilt];
            var advice = numbers.SelectMany(same => same).LastOrDefault() is { } last ? $" {Advice(last)}" : "";
            throw new InputException(
                Frame.HeaderPlace,
                $"no column holds best known values. The header has: {List(Frame.Columns)}.{advice}"
            );
        }
        var best = numbers[kinds[0]].Where(column => column.Name != "" || column != Frame.Columns[0]).ToList();
        if (best.Count != 1 && best.DistinctBy(column => string.Join('\n', column.Texts)).Count() != 1)
        {
            var candidates = numbers[kinds[0]].ToList();
            throw new InputException(
                Frame.HeaderPlace,
                $"any of {List(candidates)} could hold the best known values. {Advice(candidates[^1])}"
            );
        }
        if (kinds[0] == ValueHeader.Unknown && Frame.Columns.Count > 2)
            _file.Warn($"{Frame.HeaderPlace}: {best[0].Title} was taken for the best known values. {Advice(best[0])}");

        // An instance that is still open has no optimum, but an upper bound.
        var fallback = kinds[0] == ValueHeader.Optimum ? kinds.Skip(1).Where(kind => kind <= ValueHeader.Best) : [];
        return [best[0], .. fallback.Where(kind => numbers[kind].Count() == 1).Select(kind => numbers[kind].First())];
    }

    private static string List(IEnumerable<FrameColumn> columns) =>
        string.Join(", ", columns.Take(20).Select(each => each.Title));

    private static string Advice(FrameColumn column) =>
        $"Name the column beside 'files', as in columns: value={column.Reference}";

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
