using System.IO.Compression;
using ExperimentGrid.Cli.Commands;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Archives;
using ExperimentGrid.Store.Merging;
using ExperimentGrid.Store.Repair;
using ExperimentGrid.Tests.Store;

namespace ExperimentGrid.Tests.Racing;

public class RacedStoreTests : StoreSandbox
{
    private const string Forty = "problem: flow-shop\ninstances: {generate: uniform, jobs: 8, count: 40}\n";
    private const string Full = Forty + "algorithms: [given, neh]\n";
    private const string Raced = Full + "race: true\n";

    [Fact]
    public void Results_that_the_race_does_not_need_show_nowhere_and_come_back_without_it()
    {
        Run(Raced);
        var skipped = Exported().FindAll(row => (string)row["status"] == "skipped");
        Assert.Equal(20, skipped.Count);
        Assert.All(skipped, row => Assert.Null(row["objective"]));
        Assert.Equal(20, Tally.Of(Stored()).Spare);
        Assert.Equal(0, Run(Full));
        Assert.Equal(80, Done());
    }

    [Fact]
    public void A_dry_run_counts_what_the_race_will_skip()
    {
        RunFirst(30, Raced);
        Assert.Equal(new(80, 60, 0, 20), StoredState.Peek(At("out"), PlanOf(Raced), false).Cells.Counts);

        // A new setting must catch up before anything is decided again.
        var more = PlanOf(Forty + "algorithms: [given, neh, cds]\nrace: true\n");
        Assert.Equal(new(120, 60, 0, 0), StoredState.Peek(At("out"), more, false).Cells.Counts);
    }

    [Fact]
    public void The_report_of_an_interrupted_race_is_partial_and_names_no_winner()
    {
        RunFirst(29, Raced);
        var summary = ReportCommand.Write(At("out")).Summary;
        Assert.Equal((true, "unfinished", 2), (summary.Partial, summary.Race.Ending, summary.Leaders.Count));
        Assert.StartsWith("The race is unfinished: after 29 of 40 instances", summary.Verdict);
    }

    [Fact]
    public void An_archive_holds_the_same_race()
    {
        RunFirst(30, Raced);
        var report = Archive.Write(At("out"), At("a.zip"), false, [], staging => ReportCommand.Write(staging));
        Assert.Equal((20, 0), (report.Cells.Skipped, report.Cells.Pending));
        ZipFile.ExtractToDirectory(At("a.zip"), At("unpacked"));
        Assert.Equal(Statuses("out"), Statuses("unpacked"));
        Assert.Contains("did not need the other 20 cells", File.ReadAllText(At("unpacked/README.md")));
    }

    [Fact]
    public void A_merge_races_the_settings_of_all_its_parts()
    {
        RunFirst(30, Raced);
        Run(Forty + "algorithms: random\n", "other");
        Merge.Run([At("out"), At("other")], At("merged"), likeFirst: false, _ => { });
        var summary = ReportCommand.Write(At("merged")).Summary;
        Assert.Equal(["given", "random"], summary.Race.Dropped.Select(each => each.Algorithm));
        Assert.False(summary.Partial);
    }

    [Fact]
    public void A_wrong_result_is_found_also_in_a_skipped_cell()
    {
        Run(Raced);
        Sql("UPDATE results SET objective = objective + 1");
        Assert.Equal(80, Findings(sample: 5).Count);
    }

    [Fact]
    public void After_a_repair_the_race_waits_for_the_lost_result_and_then_ends_as_before()
    {
        RunFirst(30, Raced);
        var before = Statuses("out");
        Sql("UPDATE results SET objective = 1 WHERE rowid = 11");
        Assert.Single(StoreRepair.Run(At("out")).Lost);
        Assert.DoesNotContain("skipped", Statuses("out"));
        RunFirst(30, Raced);
        Assert.Equal(before, Statuses("out"));
    }

    private List<string> Statuses(string folder) => Stored(folder).ConvertAll(row => row.Status);

    private void RunFirst(int instances, string yaml)
    {
        var race = StoredState.Peek(At("nowhere"), PlanOf(yaml), false).Race;
        Run(yaml, "out", Solve);

        void Solve(StoreWriter store, Plan plan, Search search)
        {
            if (race.PlaceOf(search.Instance) >= instances)
                return;
            var instance = plan.Instances[search.Instance].Instance.Load();
            store.AddResult(search, 0, Worker, Solved(instance, plan.Methods[search.Method], search.Seed));
        }
    }
}
