using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Repair;

namespace ExperimentGrid.Tests.Store;

public class RepairTests : StoreSandbox
{
    private const int Page = 4096;
    private const string Random30 = Shops + "algorithms: random\nseeds: 30\n";

    [SkippableFact]
    public void Whichever_page_is_zeroed_only_the_results_on_it_are_solved_again()
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "It repairs a store once for each of its pages.");
        Run(Random30, "whole");
        var expected = Outcomes("whole");
        var pages = Bytes("whole").Length / Page;
        var solvedAgain = 0;
        for (var page = 0; page < pages; page++)
        {
            var damaged = Bytes("whole");
            Array.Clear(damaged, page * Page, Page);
            var folder = $"page{page + 1}";
            Write($"{folder}/results.db", damaged);
            var report = StoreRepair.Run(At(folder));
            Assert.Equal(damaged, File.ReadAllBytes(report.Damaged));
            Assert.Equal(60, report.Kept + report.Lost.Count);
            Assert.Equal(report.Lost.Count, Run(Random30, folder));
            Assert.Equal(expected, Outcomes(folder));
            Assert.Empty(Findings(folder));
            solvedAgain += report.Lost.Count;
        }

        // Each result lies on one page, so it was lost exactly once.
        Assert.Equal(60, solvedAgain);
    }

    [Fact]
    public void Random_damage_never_leaves_a_wrong_result()
    {
        Run(Random30, "whole");
        var expected = Outcomes("whole");
        var random = new Random(7);
        var firstOfResults = Page * (int)(long)Sql("SELECT max(rootpage) FROM sqlite_schema", "whole");
        for (var trial = 0; trial < 6; trial++)
        {
            var damaged = Bytes("whole");
            for (var change = 0; change < 30; change++)
                damaged[random.Next(firstOfResults, damaged.Length)] = (byte)random.Next(256);
            var folder = $"trial{trial}";
            Write($"{folder}/results.db", damaged);
            Assert.InRange(StoreRepair.Run(At(folder)).Kept, 1, 59);
            Run(Random30, folder);
            Assert.Equal(expected, Outcomes(folder));
        }
    }

    [Fact]
    public void Results_that_are_only_in_the_log_of_a_killed_run_are_saved()
    {
        Run(Shops + "algorithms: random\n");
        Run(Random3, "out", (store, plan, search) =>
        {
            var instance = plan.Instances[search.Instance].Instance.Load();
            store.AddResult(search, 0, Worker, Solved(instance, plan.Methods[0], search.Seed));
            store.Commit();
            Copy(At("out"), "killed");
        });
        File.Delete(At("killed/results.db-shm"));
        var damaged = Bytes("killed");
        var root = (int)(long)Sql("SELECT rootpage FROM sqlite_schema WHERE name = 'files'");
        Array.Clear(damaged, Page * (root - 1), Page);
        Write("killed/results.db", damaged);

        Assert.Equal(6, StoreRepair.Run(At("killed")).Kept);
        Assert.Equal(Outcomes("out"), Outcomes("killed"));
        Assert.Equal(["results.damaged-1.db", "results.damaged-1.db-wal", "results.db"], Files("killed"));
    }

    [Fact]
    public void A_schedule_that_spans_pages_is_saved_from_a_store_of_format_1_or_2()
    {
        Run(Shops.Replace("jobs: 6", "jobs: 500") + "algorithms: random\n");
        Copy(Places.InRoot("tests/Fixtures/store-1/flow-shop"), "old");
        foreach (var folder in new[] { "out", "old" })
        {
            var expected = Outcomes(folder);
            Write($"{folder}/results.db", [.. new byte[Page], .. Bytes(folder)[Page..]]);
            Assert.Empty(StoreRepair.Run(At(folder)).Lost);
            Assert.Equal(expected, Outcomes(folder));
        }
    }

    [Fact]
    public void The_results_of_a_lost_instance_are_checked_when_the_run_brings_it_back()
    {
        Run(Random3);
        Sql("UPDATE instances SET content = x'00' WHERE id = 1");
        Sql("UPDATE results SET objective = 1, checksum = NULL WHERE instance = 1 AND seed = 2");
        var report = StoreRepair.Run(At("out"));
        Assert.Equal((6, 3), (report.Kept, report.Checked));
        Assert.StartsWith("1 instance,", report.OtherLosses.Single(), StringComparison.Ordinal);
        Assert.Contains("'expgrid run'", Assert.Throws<FaultException>(() => Exported()).Message);
        Assert.Equal(1, Run(Random3));
        Assert.Empty(Findings(sample: 6));
    }

    [Fact]
    public void A_row_that_has_come_to_bear_another_seed_is_no_result_of_that_seed()
    {
        Run(Shops + "algorithms: random\nseeds: [77]\n");
        var bytes = Bytes();
        var root = (int)(long)Sql("SELECT rootpage FROM sqlite_schema WHERE name = 'results'");

        // In the second instance's row, the number 2 is followed by the seed.
        var page = bytes.AsSpan(Page * (root - 1), Page);
        page[page.IndexOf((ReadOnlySpan<byte>)[2, 77]) + 1] = 78;
        Write("out/results.db", bytes);
        Assert.Equal(1, StoreRepair.Run(At("out")).Kept);
        Assert.Equal(0L, Sql("SELECT count(*) FROM results WHERE seed = 78"));
    }

    [Fact]
    public void A_sound_or_newer_store_is_left_as_it_is()
    {
        Run(Random3);
        Assert.Null(StoreRepair.Run(At("out")));
        Sql("PRAGMA user_version = 99");
        Write("out/results.db", Bytes()[..(3 * Page)]);
        Assert.Contains("newer version", Assert.Throws<FaultException>(() => StoreRepair.Run(At("out"))).Message);
        Assert.Equal(["results.db"], Files().Where(name => !name.Contains("db-")));
    }

    [Theory]
    [InlineData("UPDATE results SET objective = objective - 1 WHERE rowid = 1", "is stored", 1)]
    [InlineData("UPDATE results SET schedule = x'01' WHERE rowid = 1", "bytes are damaged", 1)]
    [InlineData("UPDATE results SET measures = '{' WHERE rowid = 1", "measures are damaged", 1)]
    [InlineData("UPDATE results SET seconds = 2 * seconds + 1 WHERE rowid = 1", "checksum", 1)]
    [InlineData("UPDATE results SET objective = NULL WHERE rowid = 1", "no objective", 1)]
    [InlineData("UPDATE results SET seed = 14 - seed; UPDATE results SET seed = seed - 10", "another schedule", 4)]
    public void A_wrong_result_is_found_and_its_cell_alone_is_solved_again(string change, string fault, int cells)
    {
        Run(Random3);
        var expected = Outcomes("out");
        Sql(change);
        var findings = Findings(sample: 6);
        Assert.All(findings, finding => Assert.Contains(fault, finding.Fault));
        Reopening.Reopen(At("out"), findings);
        Assert.Equal(cells, Stored().Count(row => row.Status == "pending" && row.Error.Contains(fault)));
        Assert.Equal(cells, Run(Random3));
        Assert.Equal(expected, Outcomes("out"));
    }

    [Fact]
    public void A_failed_cell_stays_failed()
    {
        Run(Random3, "out", (store, _, search) =>
            store.AddFailure(search, 0, Worker, FailureKind.Error, "broke", final: true, "log")
        );
        Write("out/results.db", [.. new byte[Page], .. Bytes()[Page..]]);
        Assert.Empty(StoreRepair.Run(At("out")).Lost);
        Assert.All(Stored(), row => Assert.Equal(("failed", "error: broke"), (row.Status, row.Error)));
    }
}
