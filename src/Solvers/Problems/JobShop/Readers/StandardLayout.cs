using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Text;
using ExperimentGrid.Solvers.Input;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>OR-Library's layout: a row for each job, of a machine and a time for each operation.</summary>
internal sealed class StandardLayout(TextLines lines) : ShopLayout(lines)
{
    public const string Format = "standard";

    // Fewer jobs than this may share a route, or a length, by chance.
    private const int Several = 3;

    public override string Name => Format;

    protected override int UsualFirstMachine => 0;

    protected override string Description => "The standard layout: a row of machines and times for each job";

    protected override ListedShop ReadJobs()
    {
        var rows = new List<TextLine>();
        var routes = new List<MachineOption[][]>();
        while (routes.Count < Jobs)
        {
            rows.Add(NextRow($"the row of job {routes.Count + 1}"));
            routes.Add(Route(rows[^1]));
            Progress += routes[^1].Length == Machines ? 2 : 0;
        }
        var shop = Finish(routes);
        var uneven = Enumerable.Range(0, Jobs).Where(job => routes[job].Length != Machines && !IsClosed(rows[job]));
        if (IsStated || uneven.ToList() is not [var first, ..] others)
            return shop with { Warning = IsStated ? null : DoubtAbout(routes, rows) };

        var finding = $"job {first + 1} has {Counts.Of(routes[first].Length, "operation")} on {Machines} machines.";
        if (others.Count == 1 && Jobs >= Several)
        {
            throw new InputException(
                rows[first].Place,
                $"{finding} The other jobs have {Machines}, so this row seems damaged. If it is right, give "
                    + $"'format: {Format}'."
            );
        }
        return shop with { Warning = $"{rows[first].Place}: {finding} {Confirmation}", IsRegular = false };
    }

    // Sets whose jobs differ in length often close each row with -1 -1.
    private static bool IsClosed(TextLine row) =>
        row.Count > 2 && row.Word(row.Count - 1) == "-1" && row.Word(row.Count - 2) == "-1";

    private MachineOption[][] Route(TextLine row)
    {
        var count = IsClosed(row) ? row.Count - 2 : row.Count;
        if (count % 2 != 0)
        {
            throw new InputException(
                row.Place,
                $"expected pairs of a machine and a time, found {Counts.Of(count, "number")}."
            );
        }
        var route = new MachineOption[count / 2][];
        for (var index = 0; index < route.Length; index++)
            route[index] = [new(MachineAt(row, 2 * index), row.Amount(2 * index + 1, "processing time"))];
        return route;
    }

    private string? DoubtAbout(List<MachineOption[][]> routes, List<TextLine> rows)
    {
        if (Math.Min(Jobs, Machines) < Several)
            return null;
        var unusual = Enumerable.Range(0, Jobs).Where(job => !VisitsEachMachineOnce(routes[job], Machines)).ToList();
        if (unusual is [var job] && !IsClosed(rows[job]))
        {
            return $"{rows[job].Place}: job {job + 1} returns to a machine, while the others visit each once. "
                + Confirmation;
        }
        var firstRoute = routes[0].Select(options => options[0].Machine);
        if (!routes.TrueForAll(route => route.Select(options => options[0].Machine).SequenceEqual(firstRoute)))
            return null;
        return $"{Sizes.Place}: all jobs have one route, as in a flow shop. Here each machine may have its own order "
            + $"of jobs, so the values of flow-shop do not apply. {Confirmation}";
    }
}
