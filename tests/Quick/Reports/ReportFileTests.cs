using System.Xml.Linq;
using ExperimentGrid.Experiments;
using ExperimentGrid.Formats;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Figures;
using ExperimentGrid.Reports.Html;
using ExperimentGrid.Reports.Tables;

namespace ExperimentGrid.Tests.Reports;

/// <summary>What the tables and figures of a report hold.</summary>
public class ReportFileTests : Sandbox
{
    private static readonly StudyInstance[] TwoSizes =
    [
        Made.Instance("x", group: "small"),
        Made.Instance("y", group: "small"),
        Made.Instance("z", 160, "large"),
    ];

    [Fact]
    public void The_main_table_has_a_row_a_group_a_column_a_setting_and_a_last_row_for_all()
    {
        var results = Made.Table("a,b", Made.Rows("100,110 60,50 200,176"), study =>
            study with
            {
                Instances = TwoSizes,
            }
        );
        Assert.Equal(
            "group,a,b\nsmall,10,5\nlarge,25,10\nall,15,6.666666666666667\n",
            Written(results, "tables/arpd.csv")
        );
        Assert.Contains(@"small & 10.00 & \textbf{5.00}", File.ReadAllText(At("tables/arpd.tex")));
        Assert.Contains("z,large,b,160,176,176,\n", File.ReadAllText(At("tables/by-instance.csv")));
        Assert.All(Directory.GetFiles(At("figures"), "*.svg"), file =>
            Assert.Equal("svg", XDocument.Load(file).Root.Name.LocalName)
        );
    }

    [Fact]
    public void The_main_table_keeps_to_the_instances_that_all_solved_and_says_so()
    {
        var results = Made.Table(
            "a,b",
            [
                [100, 110],
                [60, Made.Unsolved],
                [200, 176],
            ],
            study => study with { Instances = TwoSizes }
        );
        var table = ContentsOf(results).Main.Tables[0];
        Assert.Equal("group,a,b\nsmall,0,10\nlarge,25,10\nall,12.5,10\n", CsvFile.Of(table));
        Assert.Equal(["1", "1", "2"], table.Rows.Select(row => row[1].Text));
        Assert.Contains("solved in common", table.Note);
    }

    [Fact]
    public void Means_over_different_instances_say_so_and_none_is_bold()
    {
        var table = StatisticsTables
            .Objective(
                Made.Summary(
                    "a,b",
                    [
                        [10, 12],
                        [900, Made.Missing],
                    ]
                )
            )
            .Single();
        Assert.Contains("not the same instances", table.Note);
        Assert.DoesNotContain(table.Rows.SelectMany(row => row), entry => entry.Best);
    }

    [Fact]
    public void A_result_below_the_best_known_is_listed_with_the_setting_that_found_it()
    {
        var results = Made.Table("a,b", Made.Rows("1,1 1,1 159,158"), study => study with { Instances = TwoSizes });
        Assert.Equal(
            "Instance,Best known,Found,By\nz,160,158,b\n",
            CsvFile.Of(ContentsOf(results).Standings.Tables[1])
        );
    }

    [Fact]
    public void The_dashboard_shows_means_and_no_test()
    {
        var page = LivePage.Standings(
            Made.Table("a,b", Made.Rows(30, row => [100, row < 20 ? 50 + row : Made.Missing])),
            []
        );
        Assert.Contains("59.5", page);
        Assert.All(["star", "Holm", "better", "Leader", "p <"], word => Assert.DoesNotContain(word, page));
    }

    [Fact]
    public void The_critical_difference_axis_runs_from_one_to_the_number_of_settings()
    {
        var chart = RankFigures
            .CriticalDifference(Made.Summary("a,b,c,d,e,f,g", Made.Rows("1,2,3,4,5,6,7 2,1,3,4,5,7,6")))
            .Single();
        var ticks = Ticks.Of(chart.X, [], name => name);
        Assert.Equal((1, 7, "1", "7"), (ticks.Minimum, ticks.Maximum, ticks.Labels[0].Text, ticks.Labels[^1].Text));
        Assert.All(chart.Marks.SelectMany(mark => mark.Extent), point => Assert.InRange(point.X, 1, 7));
    }

    [Fact]
    public void A_performance_profile_steps_at_the_ratios_and_never_reaches_an_unsolved_instance()
    {
        var chart = ContentsOf(
            Made.Table(
                "a,b",
                [
                    [10, 20],
                    [10, 10],
                    [30, 20],
                    [10, Made.Unsolved],
                ]
            )
        ).Main.Charts[0];
        List<Point> Steps(string label) => ((Curve)chart.Marks.Single(mark => mark.Label == label)).Points;
        Assert.Equal([new(1, 75), new(1.5, 75), new(1.5, 100), new(2.04, 100)], Steps("a"));
        Assert.Equal([new(1, 50), new(2, 50), new(2, 75), new(2.04, 75)], Steps("b"));
    }

    [Fact]
    public void A_setting_that_is_slower_and_worse_is_dominated_and_never_reaches_the_target()
    {
        var results = Made.Table(
            "fast,slow,good",
            [
                [],
                [],
            ]
        );
        foreach (var row in new[] { 0, 1 })
        {
            results.Add(row, 0, 110, seconds: 1);
            results.Add(row, 1, 120, seconds: 5);
            results.Add(row, 2, 100, seconds: 10 + 90 * row);
        }
        var charts = ContentsOf(results).Effort.Charts;
        Assert.Equal([new Point(5, 20)], charts[0].Marks.Single(mark => mark.Label == "dominated").Extent);
        var arrivals = charts[1].Marks.ToDictionary(mark => mark.Label, mark => mark.Extent.ToList());
        Assert.Equal(0, arrivals["slow"].Max(point => point.Y));
        Assert.Equal(
            [0, 50, 100],
            new[] { 9, 50, 120 }.Select(time => arrivals["good"].Last(point => point.X <= time).Y)
        );
    }

    [Fact]
    public void Curves_sample_the_whole_of_a_large_experiment_and_each_of_its_options()
    {
        var rows = FairSample.Rows(Made.Table("a", Made.Rows(20_000, _ => []))).ToList();
        Assert.All(rows.CountBy(row => row / 2000), tenth => Assert.InRange(tenth.Value, 90, 110));
        Assert.Equal(10, rows.CountBy(row => row / 2000).Count());
        Assert.All(rows.CountBy(row => row % 4), option => Assert.InRange(option.Value, 230, 270));
    }

    [Theory]
    [InlineData("edd,tabu neighbourhood=swap rounds=100", "edd,tabu swap r=100")]
    [InlineData("tabu representation=flat,tabu representation=segmented", "flat,segmented")]
    [InlineData("edd,ts tenure=8 time=2s temper=off", "edd,ts ten=8 2s tem=off")]
    [InlineData("edd,ts start=random kick=random", "edd,ts s=random k=random")]
    [InlineData("ts swap,ts neighbourhood=swap", "ts swap,ts neighbourhood=swap")]
    public void Long_labels_get_short_names_that_stay_distinct(string labels, string names)
    {
        var study = Made.Table(labels, []).Study;
        Assert.Equal(names.Split(','), study.Settings.Select(setting => Labels.ForPage(study, [])[setting.Label]));
    }

    [Fact]
    public void Settings_can_be_chosen_ordered_and_renamed()
    {
        var results = Made.Table("edd,ts t=1,ts t=2,ig", Made.Rows("1,2,3,4"));
        var shown = results.Showing(
            LineUpOf(results).Show("edd").Show("ts").PutNext("t=2").Rename("ts", "Tabu").Build()
        );
        Assert.Equal(["Tabu t=2", "edd", "Tabu t=1"], shown.Study.Settings.Select(setting => setting.Label));
        Assert.Equal([3, 1, 2], Enumerable.Range(0, 3).Select(setting => shown[0, setting].Mean.Value));
        Assert.Equal((1, "Tabu"), (shown.Study.Baseline, shown.Study.Settings[0].Name));
    }

    [Fact]
    public void Two_settings_cannot_be_given_one_name()
    {
        var lineUp = LineUpOf(Made.Table("edd,ig", [])).Rename("edd", "ig");
        Assert.Contains("would both be called 'ig'", Assert.Throws<InputException>(lineUp.Build).Message);
    }

    private static LineUp LineUpOf(Results results) =>
        new([
            .. results.Study.Settings.Select(each => new SettingWords(
                each.Label,
                each.Name,
                each.Solver,
                each.Parameters,
                each.Varied
            )),
        ]);

    private static Contents ContentsOf(Results results)
    {
        var analyst = new Analyst(results);
        return new(analyst, analyst.Summarise(), null);
    }

    private string Written(Results results, string file)
    {
        var analyst = new Analyst(results);
        Report.Write(Folder, analyst, analyst.Summarise(), null);
        return File.ReadAllText(At(file));
    }
}
