using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Text;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>
/// The .fjs layout. A job is its number of operations and, for each, the number of options and a machine and a time for
/// every option. A job begins a line, and may go on over the next ones.
/// </summary>
internal sealed class FlexibleLayout(TextLines lines) : ShopLayout(lines)
{
    public const string Format = "fjs";

    private TextLine _row;
    private int _word;

    public override string Name => Format;

    protected override int UsualFirstMachine => 1;

    protected override string Description => "The .fjs layout: each job's operations with their choices of machine";

    protected override ListedShop ReadJobs()
    {
        // A third size, the mean number of options, is often wrong, but it speaks for this layout.
        Progress += Sizes.Count == 3 ? 1 : 0;
        var firstRow = Next;
        var routes = new List<MachineOption[][]>();
        while (routes.Count < Jobs)
        {
            routes.Add(Route(routes.Count + 1));
            Progress += 2;
        }
        var shop = Finish(routes);
        if (Next - firstRow == Jobs || IsStated || Lines.File.HasExtension(".fjs"))
            return shop;
        var warning = $"{Sizes.Place}: read as the {Format} layout with jobs over several lines. {Confirmation}";
        return shop with { Warning = warning, IsRegular = false };
    }

    private MachineOption[][] Route(int job)
    {
        _row = NextRow($"the row of job {job}");
        _word = 0;
        var firstRow = _row;
        var route = new List<MachineOption[]>();
        var operations = Count($"number of operations of job {job}", JobShopInstance.MaxOptions, job);
        while (route.Count < operations)
        {
            var options = new MachineOption[Count($"number of options in job {job}", Machines, job)];
            for (var option = 0; option < options.Length; option++)
                options[option] = NextOption(job);
            route.Add(options);
        }
        if (_word == _row.Count)
            return [.. route];
        var fault = _row.Index == firstRow.Index ? "more" : "fewer";
        throw new InputException(firstRow.Place, $"this row has {fault} numbers than {operations} operations take.");
    }

    private int Count(string meaning, int most, int job)
    {
        var word = NextWord(job);
        return _row.Field(word, meaning).Whole(1, most);
    }

    private MachineOption NextOption(int job)
    {
        var machineWord = NextWord(job);
        var machine = MachineAt(_row, machineWord);
        var timeWord = NextWord(job);
        return new(machine, _row.Amount(timeWord, "processing time"));
    }

    /// <summary>Goes on to the next line if need be, so the row is to be read only afterwards.</summary>
    private int NextWord(int job)
    {
        if (_word == _row.Count)
        {
            if (!Lines.IsUnlabelledData(Next) || !MayWrap)
                throw new InputException(_row.Place, $"the row of job {job} ends in the middle of its operations.");
            _row = NextRow($"the rest of job {job}");
            _word = 0;
        }
        return _word++;
    }

    // With just a row for each job, a short row is damaged, and reading on would blame the next one.
    private bool MayWrap => Lines.IsUnlabelledData(Sizes.Index + Jobs + 1);
}
