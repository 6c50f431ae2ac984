using System.Text;
using ExperimentGrid.Experiments;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Copying;
using ExperimentGrid.Tests.Solvers.Checkers;

namespace ExperimentGrid.Tests.Objectives;

public class ObjectiveOptionTests : Sandbox
{
    private const string Undated =
        """{"jobs": [{"family": 1, "processing": [3, 2]}, {"family": 1, "processing": [1, 4]}]}""";

    private const string WithDates = """
        {"jobs": [{"family": 1, "processing": [3, 2], "due": 4.5, "weight": 0.5},
                  {"family": 1, "processing": [1, 4], "due": 6, "weight": 3, "release": 4}]}
        """;

    // In tenths: job 1 ends at 5, and job 2 at 9.
    private const string DatedSchedule = "1/1:0..30 1/2:30..50 2/1:40..50 2/2:50..90";

    private const string Table = "id,family,m1,m2,due,release\na,1,3,2,4,0\nb,1,1,4,6,4\n";

    [Theory]
    [InlineData("makespan", 9)]
    [InlineData("flow-time", 10)]
    [InlineData("tardiness", 3.5)]
    [InlineData("weighted-tardiness", 9.25)]
    public void Each_objective_has_its_worked_value_also_after_a_trip_through_JSON(string objective, double value)
    {
        var instance = Catalogue.FromJson(Read("i.json", WithDates, $"objective={objective}").ToJson());
        Assert.Equal(value, instance.ObjectiveScale.ToDouble(instance.Check(DatedSchedule).Objective));
    }

    [Fact]
    public void A_schedule_reports_every_objective_that_its_data_allow()
    {
        var dated = Read("i.json", WithDates);
        var measures = dated.Check(DatedSchedule).Named(dated.Problem).ToDictionary();
        Assert.Equal([9, 10, 3.5, 9.25], DatedInstance.CommonMeasures.Select(each => measures[each.Name]));

        var undated = Read("i.json", Undated);
        var names = Draw.Solve(undated, "given").Evaluation.Named(undated.Problem).Select(each => each.Key);
        Assert.Equal(["flow_time", "makespan", "mean_flow_time", "utilisation"], names.Order());
    }

    [Fact]
    public void A_start_before_the_release_is_refused() =>
        Assert.Equal(
            "job 2 on machine 1 starts before its release",
            Read("i.json", WithDates).Refusal("1/1:0..30 1/2:30..50 2/1:39..49 2/2:50..90")
        );

    [Fact]
    public void Naming_the_default_objective_keeps_an_instances_identity() =>
        Assert.Equal(
            """{"problem":"flow-cell","jobs":[{"id":"1","family":1,"processing":[3,2]},"""
                + """{"id":"2","family":1,"processing":[1,4]}],"setups":[[[0]],[[0]]],"initial_setups":[[0],[0]]}""",
            Encoding.UTF8.GetString(Read("i.json", Undated, "objective=makespan").ToJson())
        );

    [Fact]
    public void A_tables_dates_count_only_once_an_objective_is_named()
    {
        Assert.Equal(Read("a.csv", "id,family,m1,m2\na,1,3,2\nb,1,1,4\n").Hash, Read("b.csv", Table).Hash);
        var named = Read("b.csv", Table, "objective=makespan");
        Assert.Equal((2, 6, 4), (named.Machines, named.DueDate(1), named.ReleaseDate(1)));
    }

    [Fact]
    public void The_option_overrules_a_native_files_own_objective()
    {
        var text = WithDates.Insert(1, "\"objective\": \"tardiness\", ");
        Assert.Same(Objective.Tardiness, Read("i.json", text).Objective);
        Assert.Same(Objective.Makespan, Read("i.json", text, "objective=makespan").Objective);
    }

    [Theory]
    [InlineData("i.json", Undated, "tardiness", "i.json: the objective 'tardiness' needs due dates")]
    [InlineData("i.csv", "family,m1\n1,9e14\n1,9e14\n1,9e14\n1,9e14", "flow-time", "i.csv: the sums would overflow")]
    [InlineData("i.csv", "family,A,B,C,D\n1,1,2,3,4", "flow-time", "'D' could be a machine or the due dates")]
    public void What_the_data_do_not_allow_is_refused(string name, string text, string objective, string refusal)
    {
        var error = Assert.Throws<InputException>(() => Read(name, text, $"objective={objective}"));
        Assert.Contains(refusal, error.Message);
    }

    [Theory]
    [InlineData("instance,value / a,9", "", "9 - -")]
    [InlineData("instance,flowtime / a,10", "", "- 10 -")]
    [InlineData("instance,value / a,10", ", for: {objective: flow-time}", "- 10 -")]
    [InlineData("instance,objective,value / a,Cmax,9 / a,tardiness,3 / a,weighted tardiness,7", "", "9 - 3")]
    [InlineData("instance,objective,value / a,,9", "", "9 - -")]
    public void A_best_known_value_goes_only_to_its_own_objective(string table, string more, string values)
    {
        Write("a.json", WithDates);
        Write("best.csv", table.Replace(" / ", "\n"));
        var experiment = Experiment(
            "{files: a.json, objective: [makespan, flow-time, tardiness]}",
            $"best-known: {{files: best.csv{more}}}"
        );
        var known = experiment.Matrix.Instances.Select(row => row.BestKnown is { } value ? $"{value}" : "-");
        Assert.Equal(values, string.Join(' ', known));
    }

    [Fact]
    public void A_table_that_names_no_objective_is_not_used_for_a_files_own_and_the_warning_says_how_to()
    {
        Write("a.json", WithDates.Insert(1, "\"objective\": \"flow-time\", "));
        Write("best.csv", "instance,value\na,9");
        var experiment = Experiment("a.json", "best-known: best.csv");
        Assert.Null(experiment.Matrix.Instances[0].BestKnown);
        Assert.Contains("for: {objective: flow-time}", Assert.Single(experiment.Warnings));
    }

    [Fact]
    public void A_value_is_not_used_under_due_dates_that_its_table_does_not_name()
    {
        Write("best.csv", "instance,tardiness\nMSU-5x5_1,9");
        const string Entry = "{generate: schaller, objective: tardiness, tardiness-factor: [0.2, 0.4]}";
        Assert.Equal([null, null], Values("best-known: best.csv"));
        Assert.Equal([null, 9], Values("best-known: {files: best.csv, for: {tardiness-factor: 0.4}}"));

        IEnumerable<double?> Values(string line) =>
            Experiment(Entry, line).Matrix.Instances.Select(row => row.BestKnown);
    }

    [Fact]
    public void No_group_holds_two_objectives()
    {
        Write("a.json", WithDates);
        var experiment = Experiment("[{files: a.json, group: g}, {files: a.json, group: g, objective: tardiness}]");
        Assert.Equal(
            ["g objective=makespan", "g objective=tardiness"],
            experiment.Matrix.Instances.Select(row => row.Group)
        );
        var attributes = experiment.Matrix.Instances.Select(row => row.Attributes);
        Assert.Equal("makespan or total tardiness", Catalogue.Stored("flow-cell", null, attributes).Objective);
    }

    [Theory]
    [InlineData("""{"makespan": 9, "utilisation": 0.5555555555555556, "flow_time": 77}""", "")]
    [InlineData(
        """{"makespan": 9, "flow_time": 77, "utilisation": 0.5555555555555556}""",
        "the schedule's flow_time is 14, but 77 is stored"
    )]
    public void A_measure_that_a_program_reported_in_an_older_store_is_not_held_to_ours(string measures, string fault)
    {
        var schedule = Schedule.Pack(Schedules.Parse("1/1:0..3 1/2:3..5 2/1:3..4 2/2:5..9"));
        var entry = new ResultEntry(1, default, 1, 9, measures, 0, 0, null, [], schedule, null, null);
        var check = new EntryCheck();
        Assert.Equal(fault, check.Fault(entry, Read("i.json", Undated)) ?? "");
    }

    private Instance Read(string name, string text, string options = "") =>
        Draw.Read("flow-cell", Write(name, text), options)[0].Instance;

    private Experiment Experiment(string instances, string more = "") =>
        ExperimentFile.Read(Write("e.yaml", $"problem: flow-cell\nalgorithms: given\ninstances: {instances}\n{more}"));
}
