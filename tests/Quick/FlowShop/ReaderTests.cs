using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Tests.Formats;

namespace ExperimentGrid.Tests.FlowShop;

public class ReaderTests : ReadingTest
{
    private const string Tardiness = "objective=tardiness";
    private const string Times = "3 2\n1 4\n2 1\n";
    private const string Pairs = "0 3 1 2\n0 1 1 4\n0 2 1 1\n";
    private const string First = "0 1 3\n2 0 1\n1 2 0\n";
    private const string Second = "0 2 1\n1 0 3\n1 1 0\n";

    [Theory]
    [InlineData("a.txt", "3\n2\n7\t9\t8\t\n" + Times)]
    [InlineData("a.txt", "3 2\n" + Pairs + "Duedate\n7\n9\n8\n")]
    [InlineData("a.txt", "M1: 3 1 2\nM2: 2 4 1\ndue: 7 9 8\n")]
    [InlineData("a.txt", "3 2\nM1 M2 due\n3 2 7\n1 4 9\n2 1 8\n")]
    [InlineData("a.csv", "job,cut,Due date,weld\nx,3,7,2\ny,1,9,4\nz,2,8,1\n")]
    [InlineData("a.csv", "machine,J1,J2,J3\nM1,3,1,2\nM2,2,4,1\ndue date,7,9,8\n")]
    [InlineData("a.csv", "job,machine,time,due\nx,1,3,7\nx,2,2,7\ny,1,1,\ny,2,4,9\nz,1,2,8\nz,2,1,\n")]
    public void Due_dates_are_read_when_an_objective_is_given_and_else_left_out(string name, string text)
    {
        var reading = Read(Shop, name, text, Tardiness);
        Assert.Equal("3 2 7/1 4 9/2 1 8", Brief(reading));
        Assert.DoesNotContain(reading.Warnings, warning => warning.Contains("not used"));

        reading = Read(Shop, name, text, "");
        Assert.Equal("3 2/1 4/2 1", Brief(reading));
        Assert.Contains(reading.Warnings, warning => warning.Contains("not used"));
    }

    [Theory]
    [InlineData("2\n2\n17 19\n3 2\n1 4\n", "3 2 17/1 4 19")]
    [InlineData("2\n3\n0 19\n3 2 5\n1 4 6\n", "3 2 5 0/1 4 6 19")]
    public void The_tardiness_layout_may_have_as_many_machines_as_jobs_or_more(string text, string jobs) =>
        Assert.Equal(jobs, Brief(Read(Shop, "a.txt", text, Tardiness)));

    [Fact]
    public void A_table_gives_weights_and_releases_too()
    {
        const string Text = "id,m1,m2,release,weight,due\nx,3,2,1.5,4,6\n";
        var reading = Read(Shop, "a.csv", Text, "objective=weighted-tardiness");
        Assert.Equal(2, Draw.Objective(reading.Instances[0].Instance, "given"));
    }

    [Fact]
    public void Each_instance_of_a_file_gets_its_own_due_dates()
    {
        var text = $"3 2\n{Pairs}due: 7 9 8\n3 2\n{Pairs}due: 4 5 6\n";
        Assert.Equal("3 2 7/1 4 9/2 1 8 + 3 2 4/1 4 5/2 1 6", Brief(Read(Shop, "a.txt", text, Tardiness)));
    }

    [Theory]
    [InlineData("3\n2\n" + Times + First + Second, "")]
    [InlineData("3 2\n" + Pairs + "SSD\nM0\n" + First + "M1\n" + Second, "")]
    [InlineData("3 2\n" + Times, "setup-table=setups.csv")]
    public void Setups_are_read_from_each_layout(string text, string options)
    {
        Write("setups.csv", "from,to,m1,m2\n1,2,1,2\n1,3,3,1\n2,1,2,1\n2,3,1,3\n3,1,1,1\n3,2,2,1\n");
        var reading = Read(Shop, "a.txt", text, options);
        Assert.Equal(12, ShopTiming.Value((ShopInstance)reading.Instances[0].Instance, [1, 0, 2]));
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Taillards_times_with_setups_are_not_given_his_instances_name()
    {
        var shop = (ShopInstance)Draw.Generate(Shop, "taillard", "");
        var times = Enumerable.Range(0, 20).Select(job => string.Join(' ', shop.Times(job).ToArray()));
        var setups = Enumerable.Repeat(string.Join(' ', Enumerable.Repeat(1, 20)), 100);
        var text = string.Join('\n', ["20", "5", .. times, .. setups]);
        Assert.Equal("SDST10_ta001", Read(Shop, "SDST10_ta001.txt", text, "").Instances[0].Name);
    }

    [Fact]
    public void A_second_small_instance_is_not_taken_for_setups() =>
        Assert.Equal(2, Read(Shop, "a.txt", "2 2\n1 2\n3 4\n3 2\n" + Times, "rows=jobs").Instances.Count);

    [Theory]
    [InlineData("3\n2\n" + Times + First, "", "more rows")]
    [InlineData("3\n2\n" + Times + First + "0 2 1\n1 0\n1 1 0\n", "", "more rows")]
    [InlineData("3\n2\n" + Times + First + "0 2 1\n1 0 -3\n1 1 0\n", "", "a.txt:10, setups")]
    [InlineData("3 2\n" + Pairs + "SSD\nM0\n" + First, "", "3 setups after job 1 on machine 2")]
    [InlineData("3 2\n" + Pairs + "SSD\nM0\n" + First + "M2\n" + Second, "", "a.txt:10: the setup times")]
    [InlineData("3 2\n" + Pairs + "SSD\n" + First + Second + Second, "", "goes on after those of 2 machines")]
    [InlineData("3 2\n" + Times, Tardiness, "needs due dates")]
    [InlineData("2\n2\n3 2\n1 4\n17 19\n", Tardiness + "; rows=jobs", "a.txt:5")]
    [InlineData("3 2\n" + Pairs + "due: 7 9\n", Tardiness, "2 values for 3 jobs")]
    [InlineData("3 2\n" + Pairs + "due: 7 9 8\n3 2\n" + Pairs, Tardiness, "Give each instance one")]
    [InlineData("job,machine,time,due\nx,1,3,7\nx,2,2,8\n", Tardiness, "a job has one 'due'")]
    public void A_damaged_file_is_never_read_as_another_instance(string text, string options, string cause) =>
        Assert.Contains(cause, Refusal(Shop, "a.txt", text, options));
}
