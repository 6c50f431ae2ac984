using System.Text.Json.Nodes;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Tests.Cluster;

namespace ExperimentGrid.Tests.Racing;

public class RaceRunTests : ClusterSandbox
{
    private const string Shops = """
        problem: flow-shop
        instances: {generate: uniform, jobs: [8, 10], machines: 4, count: 60}
        algorithms: [random, cds, neh, {solver: tabu, rounds: [2]}]
        seeds: 2

        """;

    [Fact]
    public async Task A_race_leaves_cells_unsolved_and_yet_is_whole()
    {
        Write("experiment.yaml", Shops + "race: true");
        var run = await Expgrid("run --out out --threads 2");
        var summary = Summary("out");
        Assert.Contains("random is out after 30 instances", run.Errors);
        Assert.Equal((false, "one-survivor"), ((bool)summary["partial"], (string)summary["race"]["ending"]));
        Assert.InRange((long)Sql("SELECT count(*) FROM results"), 150, 300);
    }

    [SkippableFact]
    public async Task Status_counts_the_skipped_cells_and_the_export_replays_to_the_same_race()
    {
        RequireSlow();
        Write("experiment.yaml", Shops + "race: {seed: 5, alpha: 0.01}");
        await Expgrid("run --out out");
        var summary = Summary("out");
        var status = (await Expgrid("status out --json")).Json;
        Assert.InRange((int)status["skipped"], 480, 720);
        Assert.Equal((0, (int)summary["cells"]["skipped"]), ((int)status["pending"], (int)status["skipped"]));

        Write("rows.csv", (await Expgrid("export out")).Output);
        var replayed = (await Expgrid("compare rows.csv --race --race-seed 5 --alpha 0.01 --json")).Json;
        Assert.Equal(Drops(summary), Drops(replayed));
    }

    [SkippableFact]
    public async Task A_cluster_whose_coordinator_is_killed_gives_the_report_of_one_thread()
    {
        RequireSlow();
        Write("experiment.yaml", Shops.Replace("seeds: 2", "") + "race: true");
        var run = await Coordinator();
        var worker = Worker("slow=*", threads: 16);
        await run.Says("is out after");
        run.Kill();
        run = await Coordinator();
        await run.Ends(0);
        await worker.Ends(0);
        await Expgrid("run --out calm --threads 1");
        Assert.All(["race", "cells", "verdict", "leaders", "friedman"], key =>
            Assert.Equal(Summary("calm")[key].ToJsonString(), Summary("out")[key].ToJsonString())
        );
        Assert.Equal(Objectives("calm"), Objectives("out"));
    }

    [SkippableFact]
    public async Task A_command_that_fails_on_one_instance_does_not_win_and_later_runs_repeat_nothing()
    {
        RequireSlow();
        Script("solve.sh", $"""echo >> {At("calls")}; [ $2 = 80 ] && grep -q 17 "$1" && exit 1; echo $2""");
        foreach (var number in Enumerable.Range(1, 32))
            Write($"instances/{number}.txt", $"{number}");
        await Run("80, 100, 120", "race: true", code: 1);
        Assert.Equal(["own cost=100", "own cost=80"], Summary("out")["leaders"].AsArray().GetValues<string>());

        await Run("80, 90, 100, 120", "race: true", code: 1);
        Assert.Equal(["own cost=90", "own cost=80"], Summary("out")["leaders"].AsArray().GetValues<string>());

        await Run("80, 90, 100, 120", "", code: 1);
        Assert.Equal(127, Done());

        // A run may have cancelled the few that it had begun ahead.
        Assert.InRange(File.ReadAllLines(At("calls")).Length, 128, 132);

        async Task Run(string costs, string race, int code)
        {
            var text = $$"""
                problem: custom
                instances: instances/*.txt
                algorithms: {name: own, command: "./solve.sh {instance} {cost}", cost: [{{costs}}], files: solve.sh}
                limits: {attempts: 1}
                {{race}}
                """;
            Write("experiment.yaml", text);
            await Expgrid("run --out out --threads 1", code);
        }
    }

    [SkippableFact]
    public async Task A_plug_in_is_raced_and_its_report_needs_no_plug_in()
    {
        RequireSlow();
        Write("sample.dll", File.ReadAllBytes(typeof(SamplePlugin.Additions).Assembly.Location));
        Write(
            "experiment.yaml",
            """
            plugins: [sample.dll]
            problem: hybrid-flow-shop
            instances: {generate: uniform, jobs: 6, count: 100000, objective: flow-time}
            algorithms: [lpt, {solver: late, rounds: [30]}]
            race: true
            """
        );
        await Expgrid("run --out out");
        File.Delete(At("sample.dll"));
        Assert.Contains("late rounds=30 is better than lpt", (await Expgrid("report out")).Output);
        Assert.Equal(1000L, Sql("SELECT count(*) FROM instances"));
        Assert.Equal(99_000, (int)Summary("out")["race"]["unmade"]);
    }

    [SkippableFact]
    public async Task A_race_that_uses_up_its_batch_makes_another_and_keeps_its_worker()
    {
        RequireSlow();
        Write(
            "experiment.yaml",
            """
            problem: flow-shop
            instances: {generate: uniform, jobs: 6, machines: 2, count: 1010}
            algorithms: [johnson, cds]
            race: {margin: 0}
            """
        );
        var run = await Coordinator();
        var worker = Worker(threads: 8);
        await run.Ends(0);
        await worker.Ends(0);
        Assert.Equal(2020, Done());
        Assert.Equal("last-instance", (string)Summary("out")["race"]["ending"]);
    }

    [SkippableFact]
    public async Task The_chapter_of_a_race_compiles_and_fits_two_columns()
    {
        RequireSlow();
        var latex = Places.Program("pdflatex");
        Skip.If((await Launch("kpsewhich", "pgfplots.sty").Ends()).Code != 0, "pgfplots is not installed.");
        var rows = Enumerable.Range(0, 80).Select(row => $"i{row},{1000 + row},{994 + row + row % 19},{1100 + row}");
        Write("t.csv", $"instance,a_1 50%,b & c,a rather long name of a setting\n{string.Join('\n', rows)}\n");
        await Expgrid("compare t.csv --race --out .");
        var paper = File.ReadAllText(At("paper.tex"));
        Write("paper.tex", paper.Replace("\n\\documentclass{", "\n\\documentclass[twocolumn]{"));
        await Launch(latex, "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "paper.tex").Ends(0);
        var log = File.ReadAllText(At("paper.log"));
        Assert.Contains("pgfplots/race-intervals.tex", log.Replace("\n", ""));
        Assert.DoesNotContain("Overfull", log);
    }

    private static List<string> Drops(JsonNode summary) =>
        [.. summary["race"]["dropped"].AsArray().Select(each => $"{each["algorithm"]} {each["after"]}").Order()];

    private JsonNode Summary(string folder) => JsonNode.Parse(File.ReadAllText(At($"{folder}/report/summary.json")));

    private List<(CellState, double?)> Objectives(string folder) =>
        Stored(folder).ConvertAll(row => (row.State, row.Result?.Objective));
}
