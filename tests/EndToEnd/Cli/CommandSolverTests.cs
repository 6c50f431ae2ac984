using System.Globalization;

namespace ExperimentGrid.Tests.Cli;

public class CommandSolverTests : Sandbox
{
    private const string Shop = "problem: flow-shop\ninstances: shop.txt\n";

    // A child, an orphan, and one in a session of its own. Each notes its id, and all would end by themselves.
    private const string Family = """
        sleep 400 & echo $! >>"$PIDS"
        (sleep 400 & echo $! >>"$PIDS")
        setsid sleep 400 & echo $! >>"$PIDS"
        echo $$ >>"$PIDS"; wait
        """;

    public CommandSolverTests()
    {
        Write("shop.txt", "3 2\n1 2\n3 4\n5 6\n");
        Variables["PIDS"] = Write("pids", "");
        Variables["TMPDIR"] = Directory.CreateDirectory(At("tmp")).FullName;
    }

    [SkippableFact]
    public async Task Each_way_to_fail_has_its_own_message_and_is_retried()
    {
        Places.RequireLinux();
        (string Script, string Error)[] ways =
        [
            ("echo boom >&2; exit 3", "error: the program ended with exit code 3. Standard error ends with:\nboom"),
            ("kill -SEGV $$", "error: the program crashed, with signal 11"),
            ("echo hello", "error: the last line printed is no answer: 'hello'"),
            ("echo '{'; echo '}'", "error: the last line printed is no answer: '}'"),
            ("true", "error: the program printed nothing"),
            ("head -c 50000000 /dev/zero | tee /dev/stderr", "error: the last line printed is no answer"),
            ("""echo '{"sequence": [1, 2, 2]}'""", "invalid: job 2 is listed twice"),
            (
                """echo '{"sequence": ["1", "2", "3"], "objective": 14}'""",
                "invalid: the objective is 15, not the claimed 14"
            ),
            (
                "dd if=/dev/zero of=/dev/null bs=400M count=2000",
                "error: the program used more than the memory limit of 100MB"
            ),
        ];
        var scripts = ways.Select((way, index) => Path.GetFileName(Script($"way{index}.sh", way.Script)));
        var entry = $"{{command: './{{way}} {{instance}}', files: '*.sh', way: [{string.Join(", ", scripts)}]}}";
        Write("experiment.yaml", $"{Shop}algorithms: {entry}\nlimits: {{attempts: 2, memory: 100MB}}\n");
        await Expgrid("run --out out", 1);
        var rows = Stored();
        Assert.Equal(ways.Length, rows.Count);
        foreach (var (way, row) in ways.Zip(rows))
        {
            Assert.StartsWith(way.Error, row.Error);
            Assert.Equal((2, true), (row.Attempts, row.Error.Length < 5000));
        }
    }

    [SkippableFact]
    public async Task Names_and_values_reach_the_program_as_single_words_in_a_clean_folder()
    {
        Places.RequireLinux();
        Write("my data/it's \"$(odd)\".txt", "41");
        Script(
            "../" + Path.GetFileName(Folder) + "/tools/a b.sh",
            """
            [ $# = 2 ] && [ "$2" = '../x; touch {seed} $HOME "' ] && [ ! -e left ] && touch left || exit 9
            echo chatter; echo "{\"objective\": $(($(cat "$1") + 1)), \"seconds\": 7, \"proved\": true}"
            """
        );
        Write(
            "experiment.yaml",
            """
            problem: custom
            instances: my data/*
            algorithms:
              - name: one
                command: '"./tools/a b.sh" {instance} {text}'
                files: [tools/*]
                text: &text '../x; touch {seed} $HOME "'
              - {name: two, command: 'sh "tools/a b.sh" {instance} {text}', files: [tools/*], text: *text}
            """
        );
        await Expgrid("run --out out");
        Assert.All(await Rows(), row =>
            Assert.Equal((42, 7, 1), ((int)row["objective"], (int)row["reported_seconds"], (int)row["proved"]))
        );
        Assert.Contains("unchecked", File.ReadAllText(At("out/report/index.html")));
        Assert.Empty(Directory.GetDirectories(At("tmp")));
    }

    [SkippableFact]
    public async Task Editing_a_script_reruns_only_its_cells_and_retry_failed_reopens_the_failed()
    {
        const string Answer = """echo '{"sequence": [3, 2, 1]}'""";
        Mine($"[ -s \"$PIDS\" ] && {Answer}", "  - neh");
        await Expgrid("run --out out", 1);
        Write("pids", "mended");
        await Expgrid("run --out out", 1);
        await Expgrid("run --out out --retry-failed");
        Assert.Equal([(17, 4), (15, 1)], Stored().Select(row => (row.Result.Objective, row.Attempts)));
        Mine(Answer, "  - neh");
        Assert.Contains("1 already stored, 1 search to run", (await Expgrid("run --out out")).Errors);
    }

    [SkippableTheory]
    [InlineData("timeout")]
    [InlineData("INT")]
    [InlineData("KILL")]
    public async Task No_process_outlives_its_attempt(string end)
    {
        Mine(Family, end == "timeout" ? "limits: {timeout: 8s, attempts: 1}" : "");
        var run = Launch("env", "--default-signal=INT", Tool, "run", "--out", "out");
        await Running.Until(() => File.ReadAllLines(At("pids")).Length == 4);
        if (end != "timeout")
            run.Signal(end);
        await run.Ends(
            end switch
            {
                "timeout" => 1,
                "INT" => 130,
                _ => 137,
            }
        );
        await Running.Until(() =>
            !File.ReadAllLines(At("pids")).Any(id => IsAlive(int.Parse(id, CultureInfo.InvariantCulture)))
            && Directory.GetDirectories(At("tmp")).Length == 0
        );
    }

    [SkippableFact]
    public async Task A_missing_program_or_interpreter_is_reported_before_anything_runs()
    {
        Mine("");
        Write("solve.sh", "#!/usr/bin/env no-such-language\n");
        Assert.Contains("needs 'no-such-language'", (await Expgrid("run --out out", 2)).Errors);
        Write("experiment.yaml", Shop + "algorithms: {command: 'no-such-program {instance}'}\n");
        var errors = (await Expgrid("run --out out", 2)).Errors;
        Assert.Contains("experiment.yaml:3: the program 'no-such-program' is not installed", errors);
        Assert.False(Directory.Exists(At("out")));
    }

    [SkippableFact]
    public async Task A_remote_worker_runs_commands_only_when_allowed_and_large_files_pass_both_ways()
    {
        Places.RequireLinux();
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "It solves and checks 620,000 jobs.");
        const int Jobs = 620_000;
        Write("long.csv", "p,d,w\n" + string.Concat(Enumerable.Repeat("10000000000,1,0\n", Jobs)));
        Write("ballast", new byte[10 << 20]);
        var answer = $$"""echo "{\"sequence\": [$(seq -s, {{Jobs}})]}" """;
        Script("solve.sh", $"[ \"$(wc -c <ballast)\" = {10 << 20} ] && {answer}");
        Write(
            "experiment.yaml",
            "problem: parallel-tardiness\ninstances: {files: long.csv, machines: 1}\n"
                + "algorithms: [{command: ./solve.sh, files: [solve.sh, ballast]}]\n"
        );
        var run = Start("run --out out --threads 0 --listen 127.0.0.1:0");
        await run.Says("Listening at");
        File.Delete(At("ballast"));
        var wary = Start("worker --join out/join.json --threads 1");
        await run.Says("--allow-commands");
        await Start("worker --join out/join.json --threads 1 --allow-commands").Ends(0);
        await run.Ends(0);
        Assert.Contains("delivered 0 searches", (await wary.Ends(0)).Errors);
        Assert.InRange(
            (long)Sql("SELECT min(length(schedule), (SELECT length(content) FROM instances)) FROM results"),
            10_000_000,
            long.MaxValue
        );
    }

    private static bool IsAlive(int id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void Mine(string script, string more = "")
    {
        Places.RequireLinux();
        Script("solve.sh", script);
        Write(
            "experiment.yaml",
            $"{Shop}algorithms:\n  - {{solver: command, command: './solve.sh {{instance}}', files: solve.sh}}\n{more}\n"
        );
    }
}
