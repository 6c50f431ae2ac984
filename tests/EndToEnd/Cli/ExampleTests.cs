namespace ExperimentGrid.Tests.Cli;

public class ExampleTests : Sandbox
{
    private const string Slow = "It builds packages, which takes minutes.";

    public ExampleTests() => Prefer(AppContext.BaseDirectory);

    [SkippableTheory]
    [InlineData("python-heuristic", "tabu is better than palmer")]
    [InlineData("custom-problem", "order=decreasing is better than")]
    public async Task A_Python_example_runs(string name, string verdict)
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "This starts the tool many times.");
        Places.Program("python3");
        Assert.Contains(
            verdict,
            (await Start("run", Places.InRoot($"examples/{name}/experiment.yaml")).Ends(0)).Output
        );
    }

    [SkippableFact]
    public async Task A_target_runner_serves_as_a_solver()
    {
        Places.RequireLinux();
        await Start("run --out out", Places.InRoot("examples/irace/experiment.yaml")).Ends(0);
        Assert.Equal(8, Done());
    }

    [SkippableFact]
    public async Task Irace_tunes_a_built_in_solver()
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "This starts the tool many times.");
        var r = Places.Program("Rscript");
        Skip.If((await Launch(r, "-e", "library(irace)").Ends()).Code != 0, "irace is not installed.");
        Copy(Places.InRoot("examples/irace"), ".");
        await Launch("chmod", "+x", "target-runner").Ends(0);
        Assert.Matches(
            "--neighbourhood [a-z]+ --tenure [0-9]+",
            (await Launch(r, "-e", "irace::irace.cmdline()").Ends(0)).Output
        );
    }

    [SkippableFact]
    public async Task From_a_clone_the_packed_tool_and_library_install_and_work()
    {
        Places.RequireSwitch("EXPGRID_TEST_PACKAGES", Slow);
        await Launch("git", "clone", "--quiet", new Uri(Places.Root).AbsoluteUri, "clone").Ends(0);

        // A version of its own, or a package that an earlier run left in the cache would be tested instead.
        var version = $"0.0.0-t{DateTime.UtcNow.Ticks}";
        await Dotnet("pack", "clone", "-o", "clone/packages", $"-p:Version={version}");
        Assert.Equal(5, Directory.GetFiles(At("clone/packages")).Length);
        await Dotnet(
            "tool",
            "install",
            "ExperimentGrid",
            "--version",
            version,
            "--source",
            At("clone/packages"),
            "--tool-path",
            "tools"
        );
        await Launch(At("tools/expgrid"), "init").Ends(0);
        Assert.Contains("Report:", (await Launch(At("tools/expgrid"), "run").Ends(0)).Output);

        var solver = UsingVersion("clone/examples/csharp-solver/Descent.csproj", version);
        await Dotnet("publish", solver, "-o", "clone/examples/csharp-solver/bin/solver");
        await Dotnet("format", solver, "--verify-no-changes", "--no-restore");
        await Launch(
            At("tools/expgrid"),
            "run",
            "clone/examples/csharp-solver/experiment.yaml",
            "--out",
            "out"
        ).Ends(0);
        Assert.Equal(20, Done());

        await Dotnet("build", UsingVersion("clone/examples/plugin/HybridFlowShop.csproj", version));
        await Launch(At("tools/expgrid"), "run", "clone/examples/plugin/experiment.yaml", "--out", "plugin").Ends(0);
        Assert.Equal(150, Done("plugin"));
    }

    [SkippableFact]
    public async Task CP_SAT_proves_what_ig_finds_on_small_instances()
    {
        Places.RequireSwitch("EXPGRID_TEST_PACKAGES", Slow);
        Copy(Places.InRoot("examples"), "examples");
        File.Copy(Places.InRoot(".editorconfig"), At(".editorconfig"));
        await Dotnet("publish", "examples/cp-sat", "-o", "solver");
        await Dotnet("format", "examples/cp-sat", "--verify-no-changes", "--no-restore");
        Prefer(At("solver"));
        foreach (var file in Directory.GetFiles(At("examples/cp-sat"), "*.yaml"))
        {
            var small =
                File.ReadLines(file).Where(line => !line.Contains("generate:") || line.Contains("group: small"));
            Write(
                "experiment.yaml",
                string.Join('\n', small)
                    .Replace("ig, time: 5s", "ig, rounds: 2000")
                    .Replace("auto, time: 5s", "auto, rounds: 200")
                    .Replace("time: 5s", "time: 4m")
            );
            await Expgrid("run --out out");
            Assert.All((await Rows()).Chunk(2), pair =>
                Assert.Equal(
                    (1, (double)pair[1]["objective"], (double)pair[1]["objective"]),
                    ((int)pair[0]["optimal"], (double)pair[0]["objective"], Math.Round((double)pair[0]["bound"], 6))
                )
            );
        }
    }

    private string UsingVersion(string project, string version)
    {
        var release = ExperimentGrid.Solvers.Tool.Version.Split('+')[0];
        return Write(project, File.ReadAllText(At(project)).Replace($"\"{release}\"", $"\"{version}\""));
    }

    private void Prefer(string folder) =>
        Variables["PATH"] = folder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");

    // A build server would keep the pipes open after the build.
    private Task<Finished> Dotnet(params string[] words)
    {
        (Variables["MSBUILDDISABLENODEREUSE"], Variables["UseSharedCompilation"]) = ("1", "false");
        return Launch("dotnet", words).Ends(0);
    }
}
