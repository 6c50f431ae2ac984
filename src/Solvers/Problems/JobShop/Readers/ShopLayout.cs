using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Text;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>One instance of a text file.</summary>
/// <param name="Place">Its line of sizes.</param>
internal sealed record ListedShop(Place Place, int Machines, List<RoutedJob> Jobs, string Explanation)
{
    public InstanceName? Name { get; init; }

    public string? Warning { get; init; }

    /// <summary>False if it bends its layout's rules.</summary>
    public bool IsRegular { get; init; } = true;
}

/// <summary>What the layouts share: the text between instances, the line of sizes, and machines from 0 or 1.</summary>
internal abstract class ShopLayout(TextLines lines)
{
    // Taillard's line has two sizes, two seeds and two bounds.
    private const int LongestLineOfSizes = 6;

    private Place? _machineZero;
    private Place? _machineLast;
    private long _options;

    public abstract string Name { get; }

    public bool IsStated => lines.File.Options.Has("format");

    public bool HasBegun => Jobs > 0;

    /// <summary>How well the file fitted before it was refused.</summary>
    public int Progress { get; protected set; }

    protected TextLines Lines => lines;

    /// <summary>The index of the next line to read.</summary>
    protected int Next { get; set; }

    protected TextLine Sizes { get; private set; }

    protected int Jobs { get; private set; }

    protected int Machines { get; private set; }

    /// <summary>The first machine's number in a file that uses neither 0 nor m.</summary>
    protected abstract int UsualFirstMachine { get; }

    protected abstract string Description { get; }

    protected string Confirmation => $"'format: {Name}' confirms this.";

    public List<ListedShop> ReadAll()
    {
        var shops = new List<ListedShop>();
        InstanceName? name = null;
        Next = FirstLine();
        while (Next < lines.Count)
        {
            // Any row of numbers outside an instance must begin one, so that none is passed over.
            if (lines[Next].IsUnlabelledData)
            {
                shops.Add(ReadInstance(shops.LastOrDefault()) with { Name = name });
                name = null;
                continue;
            }
            name = name is { IsFirm: true } ? name : InstanceName.On(lines[Next]) ?? name;
            Next++;
        }
        return shops.Count > 0
            ? shops
            : throw new InputException(lines.File.Place, "found no line with the numbers of jobs and machines.");
    }

    /// <summary>Reads the lines below the sizes, and ends with <see cref="Finish"/>.</summary>
    protected abstract ListedShop ReadJobs();

    /// <summary>The next line, which must be one of numbers.</summary>
    protected TextLine NextRow(string meaning)
    {
        if (Next == lines.Count)
        {
            throw new InputException(
                lines.PlaceOf(Next),
                $"the file ends before {meaning}, but line {Sizes.Number} gives {Counts.Of(Jobs, "job")}."
            );
        }
        var row = lines[Next];
        if (!row.IsUnlabelledData)
            throw new InputException(row.Place, $"expected {meaning}, found {Numbers.Quote(row.TextFrom(0))}.");
        Next++;
        return row;
    }

    /// <summary>A machine as the file numbers it.</summary>
    protected int MachineAt(TextLine row, int word)
    {
        var number = row.Digits(word) ?? row.Field(word, "machine").Whole(0, int.MaxValue);
        if (number > Machines)
            throw row.Field(word, "machine").Error($"line {Sizes.Number} gives {Machines}, so there is no {number}.");
        if (number == 0)
            _machineZero ??= row.Place;
        if (number == Machines)
            _machineLast ??= row.Place;
        _options++;
        if (_options > JobShopInstance.MaxOptions)
        {
            throw new InputException(
                row.Place,
                $"there are more than the limit of {JobShopInstance.MaxOptions} operations or choices of machine."
            );
        }
        return (int)number;
    }

    /// <param name="routes">With the machines as the file numbers them.</param>
    protected ListedShop Finish(List<MachineOption[][]> routes)
    {
        if (_machineZero is { } zero && _machineLast is { } last)
        {
            throw new InputException(
                last,
                $"machine {Machines} is used here, and machine 0 in line {zero.Line}, but there are only {Machines}."
            );
        }
        var first = _machineZero is not null ? 0 : _machineLast is not null ? 1 : UsualFirstMachine;
        foreach (var options in routes.SelectMany(route => route))
        {
            for (var option = 0; option < options.Length; option++)
                options[option] = options[option] with { Machine = options[option].Machine - first };
        }
        var jobs = routes.Select((route, job) => new RoutedJob(Numbers.Format(job + 1), route));
        return new(Sizes.Place, Machines, [.. jobs], $"{Description}, with machines from {first}.");
    }

    protected static bool VisitsEachMachineOnce(MachineOption[][] route, int machines) =>
        route.Length == machines && route.DistinctBy(options => options[0].Machine).Count() == machines;

    // OR-Library's preamble cites papers, and some of its lines are little but numbers.
    private int FirstLine()
    {
        for (var index = 0; index < lines.Count; index++)
        {
            if (InstanceName.On(lines[index]) is { IsFirm: true })
                return index;
            if (lines[index] is { Count: > 1, LabelCount: 0 } line && line.NumberCount == line.Count)
                break;
        }
        return 0;
    }

    private ListedShop ReadInstance(ListedShop? previous)
    {
        var line = lines[Next];
        var hasRows = lines.Count > Next + 1;
        var isSizes = line.Count is >= 2 and <= LongestLineOfSizes && line.Digits(0) > 0 && line.Digits(1) > 0;
        if (previous is not null && !(isSizes && hasRows))
        {
            throw new InputException(
                line.Place,
                $"this row is left over after the {Counts.Of(Jobs, "job")} that line {Sizes.Number} gives."
            );
        }
        if (line.Count is < 2 or > LongestLineOfSizes)
        {
            throw new InputException(
                line.Place,
                $"expected the numbers of jobs and of machines, found {Numbers.Quote(line.TextFrom(0))}."
            );
        }
        Sizes = line;
        Machines = line.Field(1, "number of machines").Whole(1, Instance.MaxMachines);
        Jobs = line.Field(0, "number of jobs").Whole(1, Instance.MaxJobs);
        Next++;
        _machineZero = null;
        _machineLast = null;
        _options = 0;
        return ReadJobs();
    }
}
