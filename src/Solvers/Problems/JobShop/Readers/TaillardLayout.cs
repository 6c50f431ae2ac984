using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Text;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>Taillard's layout: a matrix of times and one of machines, each with a row for each job.</summary>
internal sealed class TaillardLayout(TextLines lines) : ShopLayout(lines)
{
    public const string Format = "taillard";

    private const string TimesHeading = "times";
    private const string MachinesHeading = "machines";

    public override string Name => Format;

    protected override int UsualFirstMachine => 1;

    protected override string Description => "Taillard's layout: a matrix of times and one of machines";

    public static bool HasHeadings(TextLines lines) =>
        lines.All.Any(line => IsHeading(line, TimesHeading)) && lines.All.Any(line => IsHeading(line, MachinesHeading));

    protected override ListedShop ReadJobs()
    {
        var machineRows = HeadingIs(MachinesHeading) ? Matrix(MachinesHeading) : null;
        var timeRows = Matrix(TimesHeading);
        var isCertain = IsStated || machineRows is not null || HeadingIs(MachinesHeading);
        machineRows ??= Matrix(MachinesHeading);

        var routes = new List<MachineOption[][]>();
        foreach (var (times, machines) in timeRows.Zip(machineRows))
        {
            var route = new MachineOption[Machines][];
            for (var index = 0; index < route.Length; index++)
                route[index] = [new(MachineAt(machines, index), times.Amount(index, "processing time"))];
            if (!isCertain && !VisitsEachMachineOnce(route, Machines))
                throw new InputException(machines.Place, "expected each machine once, in the order of a job's visits.");
            routes.Add(route);
        }
        return Finish(routes);
    }

    private static bool IsHeading(TextLine line, string heading) =>
        line.Count <= 2
        && line.NumberCount == 0
        && line.Word(line.Count - 1).Equals(heading, StringComparison.OrdinalIgnoreCase);

    private bool HeadingIs(string heading) => Next < Lines.Count && IsHeading(Lines[Next], heading);

    private List<TextLine> Matrix(string heading)
    {
        if (HeadingIs(heading))
        {
            Next++;
            Progress++;
        }
        var rows = new List<TextLine>();
        while (rows.Count < Jobs)
        {
            var row = NextRow($"the {heading} of job {rows.Count + 1}");
            if (row.Count != Machines)
            {
                throw new InputException(
                    row.Place,
                    $"expected the {Machines} {heading} of job {rows.Count + 1}, found {row.Count} numbers."
                );
            }
            rows.Add(row);
            Progress++;
        }
        return rows;
    }
}
