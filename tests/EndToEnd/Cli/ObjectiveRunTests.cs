using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace ExperimentGrid.Tests.Cli;

public class ObjectiveRunTests : Sandbox
{
    [Fact]
    public async Task A_report_on_two_objectives_shows_both_measures_and_warns_that_it_pools_them()
    {
        Write(
            "experiment.yaml",
            """
            problem: parallel-machines
            instances:
              {generate: vallada, jobs: 6, machines: 2, tardiness-factor: 0.5, objective: [makespan, tardiness]}
            algorithms: [edd, {solver: auto, rounds: 3}]
            """
        );
        await Expgrid("run --out out");
        Assert.All(Stored(), row =>
            Assert.Equal(row.Result.Objective, row.Result.Measures.ToDictionary()[row.Instance.Options["objective"]])
        );
        var report = File.ReadAllText(At("out/report/index.html"));
        Assert.Contains("This experiment mixes objectives: makespan, tardiness", report);
        Assert.Contains("minimising the makespan or total tardiness", report);
        Assert.Matches(@"Found by [^;]+; tardiness \d", report);
        Assert.Contains("Christiaens and Vanden Berghe", report);
    }

    [Fact]
    public async Task A_new_best_on_a_plug_ins_problem_comes_with_the_stored_instance_even_without_the_plug_in()
    {
        Write("sample.dll", File.ReadAllBytes(typeof(SamplePlugin.Additions).Assembly.Location));
        Write("shop.txt", "0 1 0 3 1 2\n1 3 1 2 0 1\n");
        Write("best.csv", "instance,value\nshop,99\n");
        Write(
            "experiment.yaml",
            """
            plugins: [sample.dll]
            problem: sample-job-shop
            instances: shop.txt
            algorithms: given
            best-known: best.csv
            """
        );
        await Expgrid("run --out out");
        RequireStoredInstance();

        Directory.Delete(At("out/report"), recursive: true);
        await Expgrid("report out");
        RequireStoredInstance();
    }

    private void RequireStoredInstance()
    {
        var path = Assert.Single(Directory.GetFiles(At("out/report"), "*.instance.json", SearchOption.AllDirectories));
        var record = JsonNode.Parse(File.ReadAllText(path.Replace(".instance.json", ".json")));
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));
        Assert.Equal((string)record["instance_sha256"], hash);
    }
}
