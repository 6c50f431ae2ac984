using Microsoft.Data.Sqlite;

namespace ExperimentGrid.Tests.Cluster;

public class CoordinatorFaultTests : ClusterSandbox
{
    [SkippableFact]
    public async Task After_kill_9_nothing_stored_is_lost_and_the_same_worker_rejoins()
    {
        RequireSlow();
        Experiment(60);
        var run = await Coordinator();
        var worker = Worker("slow=*");
        for (var kills = 0; kills < 2; kills++)
        {
            var before = Done();
            await Running.Until(() => Done() > before);
            var seen = Done();
            run.Kill();
            run = await Coordinator();
            Assert.InRange(Done(), seen, 120);
        }
        await EndsAsIfUndisturbed(run);
        await worker.Ends(0);
    }

    [Fact]
    public async Task A_run_that_is_killed_again_and_again_while_writing_ends_as_if_undisturbed()
    {
        Experiment(6000);
        for (var kills = 0; kills < 3; kills++)
        {
            var run = Start("run --out out");
            await run.Says("to run");
            var before = (long)Sql("SELECT count(*) FROM results");
            await Running.Until(() => run.HasEnded || (long)Sql("SELECT count(*) FROM results") > before);
            run.Kill();
        }
        await EndsAsIfUndisturbed(Start("run --out out"));
    }

    [SkippableFact]
    public async Task A_coordinator_that_is_held_up_for_longer_than_workers_wait_keeps_them()
    {
        RequireSlow();
        Experiment(1);
        var run = await Coordinator();
        var worker = Worker("wait=*");
        await worker.Says("solving seed 1");
        using (var rival = new SqliteConnection($"Data Source={At("out/results.db")};Pooling=False"))
        {
            rival.Open();
            using var writing = rival.BeginTransaction();
            LetGo();
            await Task.Delay(TimeSpan.FromSeconds(14));
        }
        Assert.DoesNotContain("lost the coordinator", worker.Errors);
        await run.Ends(0);
        Assert.Contains("delivered 1 searches", (await worker.Ends(0)).Errors);
    }

    [Fact]
    public async Task A_port_in_use_and_a_coordinator_out_of_reach_get_clear_messages()
    {
        Experiment(1);
        using (Occupy(out var port))
        {
            var refused = await Expgrid($"run --out out --listen 127.0.0.1:{port}", 1);
            Assert.Contains("the port is in use", refused.Errors);
        }
        (await Coordinator()).Kill();
        var alone = await Expgrid("worker --join out/join.json --wait 1s", 1);
        Assert.Contains("cannot reach the coordinator", alone.Errors);
    }
}
