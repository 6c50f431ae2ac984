using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Tests.Solvers.Checkers;

namespace ExperimentGrid.Tests.ParallelMachines;

public class UnrelatedInputTests : Sandbox
{
    private const string Problem = "parallel-machines";
    private const string TooEarly = "starts before the previous job and the setup have ended";

    private const string Native = """
        {"problem": "parallel-machines", "machines": 2,
         "jobs": [{"processing": [3, 5]}, {"processing": [2, 9]}, {"processing": [7, 4]}],
         "setups": [[[0, 1, 2], [3, 0, 4], [5, 6, 0]], [[0, 7, 8], [9, 0, 1], [2, 3, 0]]]}
        """;

    private const string Pairs = "\t0\t3\t1\t5 / \t0\t2\t1\t9 / \t0\t7\t1\t4";
    private const string Matrices = "M0 / 0 1 2 / 3 0 4 / 5 6 0 / M1 / 0 7 8 / 9 0 1 / 2 3 0";
    private const string Setups = "from,to,m1,m2 / 1,2,1,7 / 1,3,2,8 / 2,1,3,9 / 2,3,4,1 / 3,1,5,2 / 3,2,6,3";

    [Theory]
    [InlineData("i.txt", $"3  2  1 / 2 / {Pairs} / SSD / {Matrices}", "")]
    [InlineData("i.txt", $"3 2 / 2 5 1 3 / 1 2 2 9 / 1 7 2 4 / {Matrices}", "")]
    [InlineData("i.txt", "3 2 / 3 5 / 2 9 / 7 4 / 0 1 2 / 3 0 4 / 5 6 0 / 0 7 8 / 9 0 1 / 2 3 0", "")]
    [InlineData("i.csv", "job,m1,m2 / 1,3,5 / 2,2,9 / 3,7,4", "setup-table=*-setups.csv")]
    public void Every_layout_gives_the_same_instance(string name, string text, string options) =>
        Assert.Equal(Draw.Json(Problem, Native).Hash, Read(name, text, options).Hash);

    [Fact]
    public void A_single_time_holds_on_all_machines_and_a_table_has_its_dates()
    {
        var instance = Read("i.csv", "id,duration,due,weight,release / a,3,9,2,1", "machines=2");
        const string Expected =
            """{"jobs": [{"id": "a", "processing": [3, 3], "due": 9, "weight": 2, "release": 1}]}""";
        Assert.Equal(Draw.Json(Problem, Expected).Hash, instance.Hash);
    }

    [Theory]
    [InlineData("i.txt", "3 2 / 0 3 1 5 / 0 2 1 / 0 7 1 4", "", "i.txt:3: expected 4 values")]
    [InlineData("i.txt", "3 2 / 0 3 0 5 / 0 2 1 9 / 0 7 1 4", "", "machine 0 is listed twice")]
    [InlineData("i.txt", $"3 2 2 / 1 1 / {Pairs}", "", "number of stages: expected a whole number from 1 to 1")]
    [InlineData("i.txt", $"3 2 / {Pairs} / SSD / M0 / 0 1 2 / 3 0 4 / 5 6 0", "", "ends where the setup on machine 2")]
    [InlineData("i.txt", $"3 2 / {Pairs} / M0 / 0 1 2 / 3 0 4 / 5 6 0 / M2", "", "expected 'M1' or a number")]
    [InlineData("i.txt", $"3 2 / {Pairs} / {Matrices} / 4", "", "goes on after the setups")]
    [InlineData("i.txt", "900000 900 / 1", "", "pass the limits")]
    [InlineData("i.txt", $"3 2 / {Pairs}", "machines=3", "the option 'machines' is 3, but the jobs have times for 2")]
    [InlineData("i.csv", "id,processing / a,3", "", "give the option 'machines'")]
    [InlineData("i.csv", "job,m1,m2 / 1,3,5 / 2,2,9 / 3,7,4 / 4,1,1", "setup-table=*-setups.csv", "from job 1 to 4")]
    [InlineData("i.json", """{"jobs": [{"processing": [1]}], "setups": [[[0, 1]]]}""", "", "one for each job")]
    [InlineData("i.json", """{"jobs": [{"processing": [1], "relase": 2}]}""", "", "unknown key 'relase'")]
    public void A_faulty_file_is_refused(string name, string text, string options, string refusal) =>
        Assert.Contains(refusal, Assert.Throws<InputException>(() => Read(name, text, options)).Message);

    [Theory]
    [InlineData("1/1:0..3 2/1:3..5 3/2:0..4", $"job 2 on machine 1 {TooEarly}")]
    [InlineData("2/1:0..2 1/1:3..6 3/2:0..4", $"job 1 on machine 1 {TooEarly}")]
    [InlineData("1/1:0..3 2/1:4..6 3/2:0..7", "job 3 on machine 2 does not last its processing time")]
    [InlineData("1/1:0..3 2/1:4..6", "job 3 is missing")]
    public void The_checker_refuses_an_infeasible_schedule(string schedule, string refusal) =>
        Assert.Equal(refusal, Draw.Json(Problem, Native).Refusal(schedule));

    [Fact]
    public void A_list_for_each_machine_is_timed_with_its_setups_and_the_chart_shows_them()
    {
        var instance = Draw.Json(Problem, Native.Insert(1, "\"initial_setups\": [[0, 0, 0], [0, 0, 2]], "));
        var schedule = instance.Decode(Answer.Of(instance, [["1", "2"], ["3"]], perMachine: true));
        Assert.Equal(Schedules.Parse("1/1:0..3 2/1:4..6 3/2:2..6"), schedule);
        Assert.Equal(
            [new(PauseKind.Setup, 0, 3, 4), new Pause(PauseKind.Setup, 1, 0, 2)],
            instance.Pauses(schedule).Where(pause => pause.End > pause.Start)
        );
        Assert.Contains(TooEarly, instance.Refusal("1/1:0..3 2/1:4..6 3/2:1..5"));
    }

    [Fact]
    public void Drawing_due_dates_leaves_the_times_and_the_setups_as_they_are()
    {
        var plain = Draw.Generate(Problem, "vallada", "jobs=8 machines=2");
        var dated = Draw.Generate(Problem, "vallada", "jobs=8 machines=2 tardiness-factor=0.5 weights=1..9");
        Assert.Equal(Draw.Solve(plain, "given").Incumbent.Schedule, Draw.Solve(dated, "given").Incumbent.Schedule);
        Assert.Null(plain.DueDate(0));
        Assert.NotNull(dated.DueDate(0));
    }

    private Instance Read(string name, string text, string options)
    {
        Write("i-setups.csv", Setups.Replace(" / ", "\n"));
        return Draw.Read(Problem, Write(name, text.Replace(" / ", "\n")), options)[0].Instance;
    }
}
