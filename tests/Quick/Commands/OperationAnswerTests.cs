using System.Text.Json.Nodes;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Commands.Answers;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Tests.Objectives;
using ExperimentGrid.Tests.Plugins;

namespace ExperimentGrid.Tests.Commands;

public class OperationAnswerTests : PluginSandbox
{
    private const string TwoJobs =
        """{"jobs": [{"id": "a", "processing": [3, 0.5]}, {"id": "b", "processing": [1, 4]}]}""";
    private const string JobA = """{"job": "a", "machine": 1, "start": 0}, {"job": "a", "machine": 2, "start": 3}""";
    private const string FirstOfB = """{"job": "b", "machine": 1, "start": 3}""";

    [Theory]
    [InlineData("parallel-tardiness")]
    [InlineData("flow-cell")]
    [InlineData("flow-shop")]
    [InlineData("common-due-date")]
    [InlineData("parallel-machines")]
    [InlineData("job-shop")]
    [InlineData("sample-job-shop")]
    public void Starts_and_machines_give_back_the_schedule_that_they_came_from(string problem)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var instance = problem switch
            {
                "parallel-machines" => Dated.Unrelated(seed, 5, "flow-time"),
                "job-shop" => Draw.Generate(problem, "uniform", "jobs=3 machines=3 options=1..2", seed + 1),
                "sample-job-shop" => JobShop(),
                _ => Draw.Any(problem, Draw.Stream(seed), 5),
            };
            var solved = Draw.Solve(instance, "random", seed: seed).Incumbent;
            var rows = solved.Schedule.Select(each => new JsonObject
            {
                ["job"] = instance.JobIds[each.Job],
                ["machine"] = each.Machine + 1,
                ["start"] = instance.TimeScale.ToDecimal(each.Start),
            });
            var read = Read(instance, string.Join(", ", rows.Select(row => row.ToJsonString())));
            Assert.Equal(solved.Schedule, read.Schedule);
            Assert.Equal(solved.Objective, read.Objective);
        }
    }

    [Fact]
    public void Idle_time_counts_and_the_noise_of_floating_point_does_not()
    {
        const string Last = """{"job": "b", "operation": 2, "machine": 2, "start": 9.49999999999}""";
        Assert.Equal(135, Read(Draw.Json("flow-shop", TwoJobs), $"{JobA}, {FirstOfB}, {Last}").Objective);
    }

    [Theory]
    [InlineData("""{"job": "b", "machine": 2, "start": 3.5}""", "starts before it has ended on the previous machine")]
    [InlineData("""{"job": "b", "machine": 2, "start": 4, "end": 7}""", "does not last its processing time")]
    [InlineData("""{"job": "b", "machine": 2, "start": 4.25}""", "has more decimals than the instance's times")]
    [InlineData("""{"job": "b", "machine": 2, "start": 1e27}""", "out of range")]
    [InlineData("""{"job": "b", "machine": 0, "start": 4}""", "machines count from 1 to 2")]
    [InlineData("""{"job": "b", "operation": 1, "machine": 2, "start": 4}""", "but runs as number 2")]
    [InlineData("""{"job": "c", "machine": 2, "start": 4}""", "no job with the id 'c'")]
    [InlineData("""{"job": "b", "machine": 2}""", "entry 4 of \"operations\" has no \"start\"")]
    [InlineData("""["b", 2, 4]""", "entry 4 of \"operations\" is not an object")]
    public void A_faulty_operation_is_refused(string last, string refusal)
    {
        var instance = Draw.Json("flow-shop", TwoJobs);
        var error = Assert.Throws<InvalidScheduleException>(() => Read(instance, $"{JobA}, {FirstOfB}, {last}"));
        Assert.Contains(refusal, error.Message);
    }

    [Fact]
    public void Beside_a_sequence_the_operations_may_have_any_form() =>
        Assert.Equal(55, Read(Draw.Json("flow-shop", TwoJobs), "[0, 0, 3]", """, "sequence": ["b", "a"]""").Objective);

    [Fact]
    public void A_stored_schedule_keeps_its_operations_numbers_and_one_without_keeps_its_bytes()
    {
        Operation[] numbered = [new(0, 1, 2, 5), new(0, 0, 5, 6) { Index = 1 }];
        Assert.Equal(numbered, Schedule.Unpack(Schedule.Pack(numbered)));
        Assert.Equal([1, 0, 1, 2, 3], Schedule.Pack(numbered[..1]));
    }

    private static Incumbent Read(Instance instance, string rows, string more = "") =>
        AnswerReader.Read(
            instance,
            AnswerJson.Classify($"{{\"operations\": [{rows}]{more}}}", schedules: true),
            new(0, 0, [], 0, 0)
        );
}
