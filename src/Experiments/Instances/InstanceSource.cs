using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.Custom;

namespace ExperimentGrid.Experiments;

/// <summary>One entry under <c>instances</c>: files or a generator, with its options.</summary>
internal sealed class InstanceSource
{
    public const int MaxInstances = 200_000;
    public static readonly string[] OwnKeys = ["files", "generate", "only", "group"];

    private readonly Problem _problem;
    private readonly Action<string> _warn;
    private readonly Node _entry;
    private readonly List<string> _files = [];

    public InstanceSource(Problem problem, Node entry, string folder, Action<string> warn)
    {
        _problem = problem;
        _warn = warn;

        // A bare path is short for `files: path`.
        _entry = entry.Scalar is null ? entry : new Node(entry.Place, Entries: [new(entry.Place, "files", entry)]);
        var files = _entry.Optional("files");
        var generate = _entry.Optional("generate");
        if (files is null == generate is null)
            throw NeitherOrBoth();

        Generator = generate?.Parse(problem.FindGenerator);
        IReadOnlyList<Parameter> options = Generator is null
            ? problem.Options
            : [.. Generator.Options, Generator.Count];
        Axes = Axes.Read(_entry, name => Parameter.Find(options, name, "option", OwnKeys), OwnKeys);
        if (_entry.Optional(Generator.Count.Name) is { Items: not null } count)
            throw count.Error("expected a single number.");

        foreach (var pattern in files?.OneOrMore ?? [])
            _files.AddRange(pattern.Parse(text => Expand(folder, text)));
        Group = _entry.Optional("group")?.Text;
        Title = files is null
            ? $"generate {Generator!.Name}"
            : $"files {string.Join(", ", files.OneOrMore.Select(pattern => pattern.Text))}";
    }

    public Generator? Generator { get; }

    public Axes Axes { get; }

    public string? Group { get; }

    public string Title { get; }

    public Place Place => _entry.Place;

    /// <summary>How many instances it gives, if that is known without making them.</summary>
    public long? StatedRows =>
        Generator is not null && _entry.Optional("only") is null && Axes.Combinations() is var combinations
            ? combinations[0].Whole(Generator.Count.Name) * combinations.Count
            : null;

    /// <summary>Reads or draws the instances one at a time, and keeps a handle of each.</summary>
    /// <param name="admit">Sees each instance while it is in memory, and may refuse it.</param>
    /// <param name="batches">Null unless the instances are to be drawn in batches.</param>
    public List<LoadedInstance> Load(
        InstanceShelf shelf,
        Action<NamedInstance> admit,
        SlowProgress progress,
        Batches? batches = null
    )
    {
        var filter = new NameFilter(_entry.Optional("only"));
        var loaded = new List<LoadedInstance>();
        var isEmpty = true;
        foreach (var found in Generator is null ? Read(shelf) : Generate(Generator, batches))
        {
            isEmpty = false;
            progress.Step(() =>
                $"Reading instances: {found.Step} of {found.Steps} in '{Spelling.Shorten(Title)}', "
                + $"{ByteSize.Format(shelf.Bytes)} so far"
            );
            if (!filter.Keeps(found.Named.Name, found.NameByFile, found.Path))
                continue;
            if (loaded.Count == MaxInstances)
                throw TooMany();
            admit(found.Named);
            loaded.Add(Shelve(found, shelf));
        }
        if (isEmpty)
            throw _entry.Error("these options give no instance.");
        filter.RefuseUnusedPatterns();
        return loaded;
    }

    // The functions made here outlive the reading, so they must not refer to the instance.
    private LoadedInstance Shelve(Found found, InstanceShelf shelf)
    {
        var name = found.Named.Name;
        var options = found.Options;
        var readAgain = found.ReadAgain;
        var origin = found.Path is null ? Place : new Place(found.Path);
        var handle = shelf.Add(found.Named.Instance, origin, () => ReadWith(options));
        return new(name, handle, options, this, origin.ToString(), ReadWith)
        {
            NameByFile = found.NameByFile,
            Position = found.Position,
            Batch = found.Batch,
        };

        Instance? ReadWith(Settings others) =>
            readAgain(others) is { } same && same.Name == name ? same.Instance : null;
    }

    private List<string> Expand(string folder, string pattern) =>
        _problem is CustomProblem
            ? FilePattern.ExpandWithFolders(folder, pattern, _warn)
            : FilePattern.Expand(folder, pattern);

    private IEnumerable<Found> Read(InstanceShelf shelf)
    {
        var combinations = Axes.Combinations();
        var step = 0L;
        foreach (var options in combinations)
        {
            foreach (var path in _files)
            {
                step++;
                var instances = _problem.Read(path, options, _warn);
                var stem = TextFile.StemOf(path);
                foreach (var (position, named) in instances.Index())
                {
                    yield return new(named, options, others => shelf.ReadAgain(path, others, position))
                    {
                        Path = path,
                        NameByFile = instances.Count == 1 ? stem : $"{stem}_{position + 1}",
                        Position = position,
                        Step = step,
                        Steps = (long)combinations.Count * _files.Count,
                    };
                }
            }
        }
    }

    private IEnumerable<Found> Generate(Generator generator, Batches? batches)
    {
        var combinations = Axes.Combinations();
        var count = (int?)combinations[0].Whole(Generator.Count.Name);
        if ((long?)count * combinations.Count > MaxInstances)
            throw TooMany();

        var wanted = count is { } stated && batches is not null ? batches.Wanted(stated) : count;
        var total = combinations.Sum(options => (long)(wanted ?? generator.DefaultCount(options)));
        var step = 0L;
        foreach (var options in combinations.Select(each => each.Without(Generator.Count.Name)))
        {
            foreach (var number in Enumerable.Range(1, wanted ?? generator.DefaultCount(options)))
            {
                step++;
                yield return new(Draw(options, number, _warn), options, others => Draw(others, number, _ => { }))
                {
                    Batch = batches?.Of(number, count!.Value) ?? 0,
                    Step = step,
                    Steps = total,
                };
            }
        }

        NamedInstance Draw(Settings options, int number, Action<string> warn) =>
            InputException.At(Place, () => generator.Generate(options.WithDefaults(generator.Options), number, warn));
    }

    private InputException NeitherOrBoth()
    {
        // A misspelt key is the likelier mistake, and has the better message.
        var anyOption = _problem.Options.Concat(_problem.Generators.SelectMany(generator => generator.Options));
        _entry.WithKeys([.. OwnKeys, .. anyOption.Append(Generator.Count).Select(option => option.Name).Distinct()]);
        return _entry.Error("an entry under 'instances' needs either 'files' or 'generate'.");
    }

    private InputException TooMany() => _entry.Error($"this gives more than the limit of {MaxInstances} instances.");

    private sealed record Found(NamedInstance Named, Settings Options, Func<Settings, NamedInstance?> ReadAgain)
    {
        public string? Path { get; init; }

        public string? NameByFile { get; init; }

        public int Position { get; init; }

        public int Batch { get; init; }

        public long Step { get; init; }

        public long Steps { get; init; }
    }
}
