using System.IO.Compression;
using System.Text.Json.Nodes;
using ExperimentGrid.Cli.Commands;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Archives;
using ExperimentGrid.Store.Checking;

namespace ExperimentGrid.Tests.Store;

public class FormatTests : StoreSandbox
{
    public static TheoryData<int, string> Fixtures()
    {
        var fixtures = new TheoryData<int, string>();
        for (var format = 1; format <= Schema.Format; format++)
        {
            foreach (var file in Directory.GetFiles(Places.InRoot($"tests/Fixtures/store-{format}"), "*.yaml"))
                fixtures.Add(format, Path.GetFileNameWithoutExtension(file));
        }
        return fixtures;
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_store_of_any_format_opens_whole_and_unchanged_and_reruns_no_cell(int format, string name)
    {
        Copy(Places.InRoot($"tests/Fixtures/store-{format}"), ".");
        var before = Bytes(name);
        AssertWhole(name);
        Assert.Empty(Findings(name, sample: 100));
        Assert.Equal(0, StoredState.Peek(At(name), PlanOfFixture(name), retryFailed: false).Cells.Counts.Pending);
        Assert.Equal(["results.db"], Files(name));
        Assert.True(File.Exists(ReportCommand.Write(At(name)).Page));
        Assert.Equal(before, Bytes(name));

        Assert.Equal(0, Resume(name).Pending);
        Assert.Equal((long)Schema.Format, Sql("PRAGMA user_version", name));
        AssertWhole(name);
    }

    // The fixture was run with examples/plugin, and holds that plug-in's bytes.
    [Fact]
    public void A_plug_ins_results_are_exported_charted_and_archived_without_its_code()
    {
        Copy(Places.InRoot("tests/Fixtures/store-2"), ".");
        AssertWhole("plugin");
        Archive.Write(At("plugin"), At("study.zip"), replace: false, [], folder => ReportCommand.Write(folder));
        using var zip = ZipFile.OpenRead(At("study.zip"));
        Assert.NotNull(zip.GetEntry("report/figures/gantt-1.svg"));
        Assert.NotNull(zip.GetEntry("plugins/HybridFlowShop/HybridFlowShop.dll"));

        using var store = StoreReader.Open(At("plugin"));
        var audit = new Audit(store);
        Assert.Empty(audit.Check().Concat(audit.Repeat(5)));
        Assert.Equal((0, 6), (audit.Checked, audit.WithoutPlugin));
        Assert.Null(PluginLoader.FindLoaded([store.Plugins().Single().Build]));
    }

    [Fact]
    public void A_migrated_store_has_the_columns_of_a_new_one()
    {
        const string Columns = """
            SELECT group_concat(line) FROM (
                SELECT concat_ws(' ', t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk) AS line
                FROM sqlite_schema t, pragma_table_info(t.name) c ORDER BY t.name, c.cid)
            """;
        Copy(Places.InRoot("tests/Fixtures/store-1"), ".");
        Resume("flow-shop");
        Run(Random3);
        Assert.Contains("results notes TEXT", (string)Sql(Columns));
        Assert.Equal(Sql(Columns), Sql(Columns, "flow-shop"));
    }

    [Fact]
    public void A_migration_that_is_cut_short_leaves_format_1()
    {
        Copy(Places.InRoot("tests/Fixtures/store-1"), ".");
        using (var store = new ExperimentGrid.Store.Sqlite.WriteAccess(At("flow-shop")))
            store.Start();
        Assert.Equal(1L, Sql("PRAGMA user_version", "flow-shop"));
        AssertWhole("flow-shop");
    }

    [Theory]
    [InlineData("""{"feasible":0}""", "no-solution")]
    [InlineData("""{"feasible":0,"nodes":3}""", "no-solution")]
    [InlineData("""{"feasible":1}""", "done")]
    [InlineData("""{"feasible":0.5,"infeasible":0}""", "done")]
    public void An_answer_of_format_1_that_said_it_was_infeasible_is_no_result(string measures, string status)
    {
        Copy(Places.InRoot("tests/Fixtures/store-1"), ".");
        Sql($"UPDATE results SET measures = '{measures}'", "custom");
        Assert.Equal(status, Stored("custom")[0].Status);
        Assert.Equal(0, Resume("custom").Pending);
        Assert.Equal(status, Stored("custom")[0].Status);
        Assert.Equal(status == "done" ? 1L : 0L, Sql("SELECT count(objective) FROM results", "custom"));
    }

    private Plan PlanOfFixture(string name) => new(ExperimentFile.Read(At($"{name}.yaml")));

    private Counts Resume(string name)
    {
        using var store = new StoreWriter(At(name));
        return store.Begin(PlanOfFixture(name), retryFailed: false).Cells.Counts;
    }

    private void AssertWhole(string name)
    {
        var expected = File.ReadAllLines(At($"{name}.jsonl")).Select(line => JsonNode.Parse(line).AsObject()).ToList();
        var rows = Exported(name);
        Assert.Equal(expected.Count, rows.Count);
        foreach (var (then, now) in expected.Zip(rows))
            Assert.All(then, field => Assert.True(JsonNode.DeepEquals(field.Value, now[field.Key]), field.Key));
    }
}
