using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Figures;

internal static class GanttFigure
{
    /// <summary>More bars than this would be thinner than a pixel.</summary>
    public const int MaxOperations = 2500;

    public const int MaxMachines = Chart.MaxRows;

    private static readonly (BarKind Kind, string Label, string Colour, double Height)[] Pauses =
    [
        (BarKind.Setup, "setup", "555555", 0.16),
        (BarKind.Blocking, "blocked", "BBBBBB", 0.16),
        (BarKind.Maintenance, "maintenance", "000000", 0.42),
    ];

    public static Chart Draw(Gantt gantt, int index, string objective)
    {
        var jobs = gantt.Bars.Where(bar => bar.Kind == BarKind.Job).ToList();
        var dues = jobs.Select(bar => bar.Due).OfType<double>().Distinct().ToList();
        var end = 1.01 * jobs.Select(bar => bar.End).Append(dues is [var common] ? common : 1e-9).Max();
        var chart = new Chart(
            $"gantt-{index + 1}",
            $"Best schedule for {gantt.Instance}",
            $"Found by {gantt.Setting}; {gantt.ObjectiveName ?? objective} {Say.Exact(gantt.Objective)}.",
            new("Time") { Minimum = 0, Maximum = end },
            new("") { Names = [.. Enumerable.Range(1, gantt.Machines).Select(machine => $"Machine {machine}")] }
        )
        {
            IsWide = true,
            RowHeight = gantt.Machines switch
            {
                <= 3 => 3.3,
                <= 10 => 1.8,
                _ => 1,
            },
        };
        var isOutlined = jobs.Count <= 100 * gantt.Machines;
        foreach (var bar in jobs)
        {
            chart.Marks.Add(
                new Box(
                    new(bar.Start, bar.Machine - 0.3),
                    new(bar.End, bar.Machine + 0.3),
                    Look.Tint(bar.Kin),
                    isOutlined,
                    bar.Label
                )
            );
        }
        chart.Marks.AddRange(PauseBoxes(gantt, end));
        if (dues is [var due])
        {
            chart.Marks.Add(
                Curve.Between(new(due, -0.6), new(due, gantt.Machines - 0.4), Look.Colour(1), 1) with
                {
                    Dash = Dash.Dashed,
                    Label = "due date",
                }
            );
        }
        else
        {
            chart.Marks.AddRange(DueDates(jobs, end, late: false).Concat(DueDates(jobs, end, late: true)));
        }
        return chart;
    }

    private static IEnumerable<Mark> PauseBoxes(Gantt gantt, double end) =>
        from pause in Pauses
        from bar in gantt.Bars
        where bar.Kind == pause.Kind && bar.End > bar.Start && bar.Start < end
        let corner = new Point(Math.Min(bar.End, end), bar.Machine + pause.Height)
        select new Box(new(bar.Start, bar.Machine - pause.Height), corner, pause.Colour, Outlined: false)
        {
            Label = pause.Label,
        };

    // Under each job a line leads from its end to its due date, if that is within the picture.
    private static IEnumerable<Mark> DueDates(List<Bar> jobs, double end, bool late)
    {
        var shown = jobs.FindAll(bar => bar.Due >= 0 && bar.Due <= end && bar.End > bar.Due == late);
        var colour = Look.Colour(late ? 1 : 0);
        foreach (var bar in shown)
        {
            yield return Curve.Between(
                new(bar.End, bar.Machine + 0.3),
                DueAt(bar),
                late ? colour : Look.Tint(0),
                late ? 0.6 : 0.25
            );
        }
        if (shown.Count > 0)
        {
            var marker = late ? Marker.Triangle : Marker.OpenCircle;
            yield return new Curve(shown.ConvertAll(DueAt), colour, null, marker)
            {
                Label = late ? "due date, missed" : "due date, met",
            };
        }

        static Point DueAt(Bar bar) => new(bar.Due!.Value, bar.Machine + 0.5);
    }
}
