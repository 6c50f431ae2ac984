namespace ExperimentGrid.Tests.Cluster;

public class CellFaultTests : ClusterSandbox
{
    [SkippableFact]
    public async Task An_error_a_false_result_and_a_hang_each_fail_in_their_own_words_and_can_be_retried()
    {
        RequireSlow();
        Experiment(6, "{timeout: 3s, attempts: {error: 3, invalid: 2, timeout: 1}}");
        var run = await Coordinator();
        Worker("throw=1,lie=2,hang=3", threads: 2);
        await run.Ends(1);
        Assert.Equal(
            [(1, "error", 3), (2, "invalid", 2), (3, "timeout", 1)],
            Stored()
                .Where(row => row.Status == "failed")
                .Select(row => (row.Seed, row.Error.Split(':')[0], row.Attempts))
                .Distinct()
        );
        Assert.Contains("FaultyRunner.Solve", File.ReadAllText(At("out/run.log")));
        Assert.Contains("the solver tripped", File.ReadAllText(At("out/report/index.html")));
        await EndsAsIfUndisturbed(Start("run --out out --retry-failed"));
    }

    [Fact]
    public async Task A_cell_that_kills_every_worker_fails_alone()
    {
        Experiment(8, "{lease: 5s, attempts: {lost: 2}}");
        var run = await Coordinator();
        await Worker("die=4").Ends();

        // This one runs it apart, and lives to tell.
        await Worker("die=4").Ends(0);
        await run.Ends(1);
        Assert.All(Stored(), row => Assert.Equal(row.Seed == 4 ? "failed" : "done", row.Status));
        Assert.StartsWith("lost: its worker died", Stored().First(row => row.Seed == 4).Error);
    }

    [SkippableFact]
    public async Task A_worker_that_fails_everything_is_set_aside()
    {
        RequireSlow();
        Experiment(40);
        var run = await Coordinator();
        var sound = Worker("hang=1");
        await sound.Says("solving seed 1");
        Worker("throw=*");
        await run.Says("is set aside");
        Worker();
        sound.Kill();
        await EndsAsIfUndisturbed(run);
    }
}
