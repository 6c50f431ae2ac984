using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Figures;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Tables;
using ExperimentGrid.Reports.Writing;

namespace ExperimentGrid.Reports;

/// <summary>Tables and figures on one subject.</summary>
/// <param name="Finding">Gives the sentences that go with them, if there are any.</param>
internal sealed record Section(
    string Title,
    List<ReportTable> Tables,
    List<Chart> Charts,
    Func<Findings, string?>? Finding = null
)
{
    public List<ReportTable> Tables { get; } = Tables.FindAll(table => table.Rows.Count > 0);

    /// <summary>Why something that might be expected is not here.</summary>
    public string? Note { get; init; }

    public bool IsEmpty => Tables.Count + Charts.Count == 0 && Note is null;
}

/// <summary>All that a report holds. The page and the paper each lay it out in their own way.</summary>
internal sealed class Contents
{
    public Contents(Analyst analyst, Summary summary, Evidence? evidence)
    {
        Study = analyst.Scores.Study;
        Summary = summary;
        Evidence = evidence;
        Methods = new Methods(Study, summary, evidence?.Provenance).Paragraphs();
        var groups = summary
            .Statistics.Select(each => each.Group)
            .Concat(Grouping.BySize(Study, analyst.Units).Groups.Select(size => size.Label));
        PageLabels = Labels.ForPage(Study, groups);
        PaperLabels = Labels.ForPaper(Study, groups);

        var cast = new Cast(Study, summary);
        var deviations = new DeviationTable(Study, summary);
        var instances = new InstanceTables(analyst.Scores);
        SecondsTable = deviations.Seconds();
        Main = new(
            "Main results",
            [deviations.Main()],
            [.. RankFigures.PerformanceProfile(analyst, summary, cast)],
            each => each.Deviations()
        );
        Standings = new(
            "Standings",
            [StandingsTable.Of(summary), instances.NewBests(RecordFiles())],
            [.. BoxPlots.DeviationBySize(analyst, summary, cast), .. RankFigures.CriticalDifference(summary)]
        )
        {
            Note = Study.Settings.Length > 1 ? summary.Friedman.Note : null,
        };
        if (summary.Race is { } race)
        {
            // The race is the answer, and the means stand behind it.
            Standings.Tables.InsertRange(1, Main.Tables);
            Standings.Charts.InsertRange(0, Main.Charts);
            var figure = RaceFigure.Of(analyst.Scores.Results.Race!, race, Study);
            Main = new(Main.Title, [RaceTable.Of(race, summary.Saved)], [.. figure]);
        }
        Tests = new("Tests", [.. TestTables.AgainstBaseline(summary)], [.. BoxPlots.Improvements(summary)], each =>
            each.AgainstBaseline()
        );
        Parameters = summary.Race is null ? ParameterSection(analyst) : new("Parameters", [], []);
        Effort = EffortSection(analyst, cast);
        Statistics = new(
            "Statistics",
            [.. StatisticsTables.Objective(summary), .. StatisticsTables.Measures(summary)],
            []
        )
        {
            Note = summary.Cells.Skipped > 0 ? "These cover the instances that every setting ran." : null,
        };
        Appendix = new("By instance", [instances.Appendix()], []);
        Schedules = new(
            "Schedules",
            [],
            [.. (evidence?.Schedules ?? []).Select((gantt, index) => GanttFigure.Draw(gantt, index, summary.Objective))]
        );
        Failures = new("Failures", [RunTables.Failures(evidence?.Failures ?? [])], []);
        Provenance = new(
            "Provenance",
            evidence?.Provenance is { } run ? [RunTables.Workers(run), RunTables.Instances(Study, run)] : [],
            []
        );
    }

    public Study Study { get; }

    public Summary Summary { get; }

    /// <summary>Null for a table of results.</summary>
    public Evidence? Evidence { get; }

    public Labels PageLabels { get; }

    public Labels PaperLabels { get; }

    public List<Paragraph> Methods { get; }

    public ReportTable SecondsTable { get; }

    public Section Main { get; }

    public Section Standings { get; }

    public Section Tests { get; }

    public Section Parameters { get; }

    public Section Effort { get; }

    public Section Statistics { get; }

    public Section Appendix { get; }

    public Section Schedules { get; }

    public Section Failures { get; }

    public Section Provenance { get; }

    public List<Section> Sections =>
        [Main, Standings, Tests, Parameters, Effort, Statistics, Appendix, Schedules, Failures, Provenance];

    /// <summary>By an instance's number, the file of the schedule that beats its best known value.</summary>
    public Dictionary<int, string> RecordFiles()
    {
        var records = Evidence?.Records ?? [];
        return records
            .Index()
            .ToDictionary(each => each.Item.Row, each => $"new-best/{each.Index + 1}-{Plain(each.Item.Row)}.json");

        string Plain(int row) =>
            string.Concat(
                Study.Instances[row].Name.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')
            );
    }

    private Section ParameterSection(Analyst analyst)
    {
        var incomplete = ParameterStudy.Incomplete(Study).ToList();
        return new(
            "Parameters",
            [TestTables.Anova(Summary), .. TestTables.Along(Summary)],
            [.. ParameterFigures.Of(analyst, Summary)],
            each => each.Parameters()
        )
        {
            Note =
                incomplete.Count == 0
                    ? null
                    : $"There is no ANOVA for {Say.List(incomplete)}: it needs every combination of the parameters.",
        };
    }

    private Section EffortSection(Analyst analyst, Cast cast)
    {
        var runs = Evidence?.Trajectories(cast.Settings)
            ?? [.. ProgressFigures.OfMeans(analyst.Scores.Results, cast.Settings)];
        var progress = new ProgressFigures(analyst.Scores, cast, runs);
        var effort = new EffortFigures(analyst, Summary, cast);
        List<Chart> charts =
        [
            .. effort.DeviationAgainstTime(),
            .. progress.TimeToTarget(Summary),
            .. progress.Convergence(),
            .. effort.AgainstRounds(),
        ];
        return new("Effort", [], charts, each => each.Time());
    }
}
