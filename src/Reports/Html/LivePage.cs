using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Tables;

namespace ExperimentGrid.Reports.Html;

internal sealed record LiveWorker(string Name, int Threads, int Held, long Finished, double Rate, bool SetAside);

/// <param name="Pace">The rate and the time left, in words.</param>
/// <param name="Notice">Why nothing is moving, if that is so.</param>
internal sealed record LiveState(CellCounts Cells, string Pace, string? Notice, IReadOnlyList<LiveWorker> Workers);

/// <summary>The page that shows a running sweep. The server renders it all; the script only fetches it again.</summary>
internal static class LivePage
{
    public const string Script = """
        const live = document.getElementById("live");
        async function refresh() {
          try {
            const response = await fetch("live");
            if (response.ok) live.innerHTML = await response.text();
            document.getElementById("ended").hidden = true;
          } catch {
            document.getElementById("ended").hidden = false;
          }
          setTimeout(refresh, 2000);
        }
        setTimeout(refresh, 1000);
        """;

    private const int MaxRows = 50;
    private const int MaxColumns = 60;

    public static string Whole(string title, string content) =>
        new Markup()
            .Begin(title, "; script-src 'self'; connect-src 'self'")
            .Add(
                $"<h1>{title}</h1><p id=\"ended\" class=\"warning\" hidden>The run has ended or cannot be reached. "
                    + $"This is the last state seen.</p><main id=\"live\">"
            )
            .Trusted(content)
            .Add($"</main><script src=\"live.js\"></script></body></html>\n")
            .ToString();

    public static string Progress(LiveState state)
    {
        var page = new Markup();
        var cells = state.Cells;
        var skipped = cells.Skipped > 0 ? $", {Say.Whole(cells.Skipped)} skipped" : "";
        page.Add(
            $"<p id=\"progress\" class=\"verdict\">{Say.Whole(cells.Done)} of {Say.Count(cells.Total, "cell")} done, "
                + $"{Say.Whole(cells.Failed)} failed{skipped}. {state.Pace}</p>"
        );
        page.Add($"<progress max=\"{cells.Total}\" value=\"{cells.Done + cells.Failed + cells.Skipped}\"></progress>");
        if (state.Notice is not null)
            page.Add($"<p class=\"warning\">{state.Notice}</p>");
        var workers = ReportTable.Of(
            "workers",
            "Workers",
            "A search gives all the cells that differ only in their rounds or their time.",
            state.Workers,
            (new("Worker", IsText: true), each => new(each.Name)),
            (new("Threads"), each => Entry.Whole(each.Threads)),
            (new("Holding"), each => Entry.Whole(each.Held)),
            (new("Searches done"), each => Entry.Whole(each.Finished)),
            (new("Searches a second"), each => new(Say.Number(each.Rate, 3))),
            (new("State", IsText: true), each => new(
                    each.SetAside ? "set aside"
                    : each.Held > 0 ? "working"
                    : "idle"
                ))
        );
        return (state.Workers.Count == 0 ? page : page.Table(workers, open: true, linked: false)).ToString();
    }

    /// <summary>The part that takes a pass over the store.</summary>
    public static string Standings(Results results, IReadOnlyList<FailureGroup> failures)
    {
        var page = new Markup();
        if (results.Race is { } race)
            page.Trusted(RaceSoFar(race, results.Study));
        HeatMap(page, results);
        if (failures.Count > 0)
            page.Table(RunTables.Failures(failures), open: true, linked: false);
        return page.Table(StandingsTable.Live(new Analyst(results)), open: true, linked: false).ToString();
    }

    private static string RaceSoFar(Race race, Study study)
    {
        var summary = RaceSummary.Of(race, study);
        var labels = Labels.ForPage(study, []);
        var page = new Markup(labels);
        page.Add($"<div class=\"main\">").Table(RaceTable.Of(summary, saved: null), open: true, linked: false);
        foreach (var chart in RaceFigure.Of(race, summary, study))
        {
            page.Add($"<figure id=\"intervals\"><h3>{chart.Title}</h3>")
                .Trusted(SvgChart.Of(chart, labels))
                .Add($"<figcaption>{chart.Caption}</figcaption></figure>");
        }
        return page.Add($"</div>").ToString();
    }

    private static void HeatMap(Markup page, Results results)
    {
        var study = results.Study;
        var columns = InAtMost(MaxColumns, study.Instances.Length);
        page.Add($"<h2>The matrix</h2><div class=\"scroll\"><table class=\"heat\" id=\"matrix\"><tbody>");
        foreach (var settings in InAtMost(MaxRows, study.Settings.Length))
        {
            page.Add($"<tr><th>{Say.Shorten(study.Settings[settings[0]].Label, 60)}{AndMore(settings)}</th>");
            foreach (var instances in columns)
                HeatCell(page, results, instances, settings);
            page.Add($"</tr>");
        }
        page.Add(
            $"</tbody></table></div><p class=\"note\">Instances are listed from left to right, and run in a shuffled "
        );
        var skipped = results.Race is null ? "" : " white is skipped,";
        page.Add($"order. Blue is done, grey is waiting,{skipped} and a cross marks a failed cell.</p>");
    }

    private static void HeatCell(Markup page, Results results, int[] instances, int[] settings)
    {
        var samples = instances.SelectMany(instance => settings.Select(setting => results[instance, setting])).ToList();
        var done = samples.Sum(sample => sample.Objective.Count + sample.Unsolved);
        var failed = samples.Sum(sample => sample.Failed);
        var total = samples.Sum(sample => sample.Runs);
        var rest = samples.Exists(sample => sample.Pending > 0) ? "#e7ebf0" : "#ffffff";
        var colour = failed > 0 ? "#d55e00" : $"color-mix(in srgb, #0072b2 {100L * done / total}%, {rest})";
        var name = results.Study.Instances[instances[0]].Name + AndMore(instances);
        page.Add($"<td style=\"background:{colour}\" title=\"{name}: {done} of {total} done, {failed} failed\">");
        page.Add($"{(failed > 0 ? "×" : "")}</td>");
    }

    private static List<int[]> InAtMost(int parts, int count) =>
        [.. Enumerable.Range(0, count).Chunk((count - 1) / parts + 1)];

    private static string AndMore(int[] numbers) => numbers.Length > 1 ? ", …" : "";
}
