using System.Text.RegularExpressions;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Html;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Tests.Reports;

namespace ExperimentGrid.Tests.Racing;

public class RaceReportTests : Sandbox
{
    private static Results ThreeSettings =>
        Replay("<b>near,best,far", row => [1003 + 10 * Math.Sin(row * row), 1000, 1100 + row % 7]);

    [Fact]
    public void The_summary_says_who_survived_and_who_was_dropped_when_and_by_whom()
    {
        var json = Made.Json(Analyst.Summarise(ThreeSettings));
        var race = json["race"];
        var instances = (int)race["instances"];
        Assert.InRange(instances, 31, 199);
        Assert.Equal(["best"], race["survivors"].AsArray().GetValues<string>());
        Assert.Equal(["best"], json["leaders"].AsArray().GetValues<string>());
        Assert.Equal(
            ["far 30 best", $"<b>near {instances} best"],
            race["dropped"].AsArray().Select(each => $"{each["algorithm"]} {each["after"]} {each["by"]}")
        );
        Assert.Equal(600 - 30 - 2 * instances, (int)json["cells"]["skipped"]);
        Assert.Equal((false, 0), ((bool)json["partial"], (int)json["cells"]["pending"]));
    }

    [Fact]
    public void No_file_of_the_report_has_a_fixed_sample_test()
    {
        var results = Replay("t k=1,t k=2,t k=3", row => [1003 + 10 * Math.Sin(row * row), 1000, 1100 + row % 7]);
        var analyst = new Analyst(results);
        var summary = analyst.Summarise();
        Report.Write(At("report"), analyst, summary, null);
        Assert.Empty(summary.Comparisons.Concat(summary.Along).Concat(summary.Rivals));
        Assert.Equal((0, null), (summary.Anova.Count, summary.Friedman.P));
        foreach (var file in Directory.GetFiles(At("report"), "*", SearchOption.AllDirectories))
            Assert.DoesNotMatch("Holm|Wilcoxon|Nemenyi|ANOVA|95% CI|Main effects", File.ReadAllText(file));
        Assert.Contains("Wang and Ramdas", File.ReadAllText(At("report/methods.txt")));
        Assert.Contains("2310.03722", File.ReadAllText(At("report/paper.bib")));
        Assert.Matches("tables/race}(?s).*pgfplots/race-intervals}", File.ReadAllText(At("report/paper.tex")));
    }

    [Fact]
    public void Means_are_over_the_instances_that_all_ran_and_skipping_is_no_failure_to_solve()
    {
        var summary = Analyst.Summarise(ThreeSettings);
        Assert.All(summary.Standings, standing => Assert.Equal((30, 1), (standing.N, standing.Solved)));
        Assert.All(summary.Statistics, statistics => Assert.Equal((30, 0), (statistics.N, statistics.Excluded)));
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void The_figure_ends_with_the_intervals_of_the_table()
    {
        var results = ThreeSettings;
        var race = Analyst.Summarise(results).Race;
        var chart = RaceFigure.Of(results.Race, race, results.Study).Single();
        foreach (var dropped in race.Dropped)
        {
            var low = chart.Marks.Single(mark => mark.Label == dropped.Algorithm).Extent.Last();
            Assert.Equal(dropped.After, low.X);
            Assert.Equal(dropped.Ci[0], low.Y, 9);
        }
    }

    [Fact]
    public void The_live_page_shows_the_intervals_and_keeps_names_as_text()
    {
        var page = LivePage.Standings(ThreeSettings, []);
        Assert.Equal(2, Regex.Count(page, @">\[[0-9.]+, [0-9.]+\]<"));
        Assert.Contains("<svg", page);
        Assert.DoesNotContain("<b>", page);
    }

    [Fact]
    public void A_setting_without_any_result_is_dropped_without_an_amount()
    {
        var summary = Analyst.Summarise(Replay("broken,sound", _ => [Made.Unsolved, 5]));
        Assert.Equal(new("broken", 30, 30, "sound", null, null), summary.Race.Dropped.Single());
        Assert.Contains("broken (which solved 0 of 30 instances)", summary.Verdict);
    }

    [Fact]
    public void Nothing_but_ties_gives_no_interval()
    {
        var summary = Analyst.Summarise(Replay("a,b", _ => [5, 5]));
        Assert.Null(summary.Race.Finalists[1].Ci);
        Assert.StartsWith("a and b gave the same results throughout", summary.Verdict);
    }

    [Fact]
    public void An_empty_entry_is_no_loss_but_keeps_its_setting_from_winning()
    {
        var summary = Analyst.Summarise(Replay("gappy,whole", row => [row % 2 == 0 ? Made.Missing : 5, 6]));
        Assert.Equal(["whole", "gappy"], summary.Leaders);
        Assert.Contains("better than whole", summary.Verdict);
    }

    [Theory]
    [InlineData("short", 0.85 * 4 / 12)]
    [InlineData("long", 0.85 * 3 / 11)]
    public void Settings_that_share_a_search_save_only_what_the_search_does(string search, double saved)
    {
        string[] labels = ["short", "long", "twin", "bad"];
        double[] seconds = [1, 4, 4, 3];
        var settings = Array.ConvertAll(labels, Made.Setting);
        settings[0] = settings[0] with { Search = search };
        var table = new Results(new("t", "cost", [.. Made.Rows(200, _ => []).Select(Instance)], settings));
        foreach (var cell in Enumerable.Range(0, 800))
            table.Add(cell / 4, cell % 4, cell % 4 is 1 or 2 ? 1 : 2, seconds[cell % 4]);
        Assert.Equal(saved, Savings.Of(TableRace.Replay(table, new RaceRules(0.05, 0, 1))).Time.Value, 9);

        static StudyInstance Instance(double[] _, int row) => Made.Instance($"i{row}");
    }

    private static Results Replay(string labels, Func<int, double[]> row) =>
        TableRace.Replay(Made.Table(labels, Made.Rows(200, row)), MadeRaces.Usual);
}
