using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats;

namespace ExperimentGrid.Tests.Racing;

public class RaceFileTests : Sandbox
{
    [Theory]
    [InlineData("race: true", 0.05, 0.1, 1)]
    [InlineData("race: {alpha: 1%, margin: 0.5%, seed: 7}", 0.01, 0.5, 7)]
    [InlineData("race: {margin: 0}", 0.05, 0, 1)]
    [InlineData("race: yes\ncompare: {margin: 2}", 0.05, 2, 1)]
    [InlineData("race: true\ncompare: {measure: absolute}", 0.05, 0, 1)]
    public void The_rules_have_defaults(string text, double alpha, double margin, int seed) =>
        Assert.Equal(new(alpha, margin, seed), Read(text).Matrix.Race);

    [Fact]
    public void False_asks_for_no_race() => Assert.Null(Read("race: false").Matrix.Race);

    [Theory]
    [InlineData("race: maybe", "expected true or false")]
    [InlineData("race: {alpha: 5}", "at most 0.5")]
    [InlineData("race: {alpha: 0}", "above 0")]
    [InlineData("race: {margin: -1}", "a margin above 0")]
    [InlineData("race: {alfa: 0.1}", "alpha")]
    public void A_mistake_is_refused_with_its_line(string text, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Read(text)).Message;
        Assert.Contains(cause, refusal);
        Assert.Contains("4", refusal.Split("e.yaml")[1][..10]);
    }

    [Fact]
    public void A_single_setting_runs_in_full()
    {
        var experiment = Read("race: true\ncompare: {show: [neh]}");
        Assert.Null(experiment.Matrix.Race);
        Assert.Contains("two settings or more", experiment.Warnings.Single());
    }

    [Fact]
    public void Too_few_instances_to_save_anything_bring_a_warning() =>
        Assert.Contains("with 20 it saves nothing", Read("race: true", count: 10).Warnings.Single());

    [Fact]
    public void A_generator_makes_one_batch_and_the_next_one_leaves_the_order_so_far_as_it_was()
    {
        var first = Read("race: true", count: 600, batches: 1);
        Assert.Equal([500, 500], first.Matrix.Instances.CountBy(row => row.Group).Select(each => each.Value));
        var second = first.Grow();
        Assert.Equal((1200, null), (second.Matrix.Instances.Length, second.Grow));
        Assert.Equal(Order(first), Order(second).Take(1000));

        static IEnumerable<string> Order(Experiment experiment) =>
            RaceField.Of(experiment.Matrix).Order.Instances.Select(rows => experiment.Matrix.Instances[rows[0]].Hash);
    }

    [Fact]
    public void Without_a_race_all_instances_are_made() =>
        Assert.Equal(1002, Read("", count: 501, batches: 1).Matrix.Instances.Length);

    private Experiment Read(string more, int count = 16, int batches = Batches.All)
    {
        var text = $$"""
            problem: flow-shop
            instances: {generate: uniform, jobs: [3, 4], machines: 2, count: {{count}}}
            algorithms: [neh, cds]
            {{more}}
            """;
        return ExperimentFile.Read(Write("e.yaml", text), batches: batches);
    }
}
