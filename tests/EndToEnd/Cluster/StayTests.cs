namespace ExperimentGrid.Tests.Cluster;

public class StayTests : ClusterSandbox
{
    private const string Run = "run --threads 0 --join-file lab.json";

    [SkippableFact]
    public async Task A_staying_worker_serves_one_run_after_another_and_outlasts_one_that_it_cannot()
    {
        RequireSlow();
        Experiment(seeds: 2, algorithm: "{solver: ig, time: [20ms, 40ms]}");
        var first = Start($"{Run} --out out --listen 127.0.0.1:0");
        await first.Says("Listening at");
        File.Copy(At("lab.json"), At("copy.json"));
        var worker = Start("worker --join copy.json --stay --allow-commands --threads 1");
        await first.Ends(0);
        Assert.Equal(4L, Sql("SELECT count(*) FROM results WHERE processor_share > 0"));
        Assert.False(File.Exists(At("out/join.json")));

        Experiment(seeds: 1, algorithm: "{command: 'no-such-program {instance}'}");
        var impossible = Start($"{Run} --out impossible");
        await worker.Says("Sitting out this run");
        Assert.Contains("one run at a time", (await Expgrid($"{Run} --out rival", 1)).Errors);
        impossible.Signal("TERM");
        await impossible.Ends(130);

        Experiment(seeds: 3);
        await Expgrid($"{Run} --out third");
        Assert.Equal(6, Done("third"));
        await worker.Says("The experiment has ended", times: 2);
        worker.Signal("TERM");
        await worker.Ends(0);
    }

    [Fact]
    public async Task A_file_that_is_no_join_file_is_refused_and_left_as_it_is()
    {
        Experiment(seeds: 1);
        Write("lab.json", "{}");
        Assert.Contains("lab.json", (await Expgrid($"{Run} --listen 127.0.0.1:0", 2)).Errors);
        Assert.Equal("{}", File.ReadAllText(At("lab.json")));
    }
}
