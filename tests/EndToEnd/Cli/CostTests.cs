namespace ExperimentGrid.Tests.Cli;

public class CostTests : Sandbox
{
    [Fact]
    public async Task A_dry_run_adds_up_the_budgets_and_an_estimate_keeps_its_sample()
    {
        var text = """
            problem: flow-shop
            instances: {generate: uniform, jobs: [10, 20], machines: 5, count: 5}
            algorithms: [{solver: ig, time: [n*m*300ms, n*m*600ms]}, {solver: tabu, rounds: 5}]
            seeds: 4
            """;
        Write("experiment.yaml", text);
        var outline = (await Expgrid("run --out out --dry-run --threads 3")).Output;
        Assert.Contains("up to 30 min of processor time (10 min on 3 threads), for 40 searches", outline);
        Assert.Contains("no time budget: 10 searches", outline);

        var estimate = (await Expgrid("run --out out --estimate --threads 1")).Output;
        Assert.Contains("estimate: 30 min of processor time", estimate);
        Assert.Equal(3L, Sql("SELECT count(*) FROM results"));
        Assert.False(Directory.Exists(At("out/report")));
    }
}
