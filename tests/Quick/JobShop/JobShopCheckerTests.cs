using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Tests.JobShop;

public class JobShopCheckerTests
{
    // Job a returns to machine 1, once for no time at all. Job b is released at 1, and has a choice.
    private static readonly Instance Shop = Draw.Json(Shops.Problem, """
        {"machines": 3, "jobs": [
            {"id": "a", "due": 4, "weight": 3, "operations": [
                {"machine": 1, "processing": 2}, {"machine": 1, "processing": 0}, {"machine": 2, "processing": 3},
                {"machine": 1, "processing": 2}]},
            {"id": "b", "due": 9, "release": 1, "operations": [
                {"options": [{"machine": 1, "processing": 3}, {"machine": 3, "processing": 4}]}]}]}
        """);

    private static Operation[] Feasible =>
        [At(0, 0, 0, 0, 2), At(0, 1, 0, 2, 2), At(0, 2, 1, 2, 5), At(0, 3, 0, 5, 7), At(1, 0, 0, 2, 5)];

    [Fact]
    public void A_feasible_schedule_has_all_four_measures_in_any_order_of_its_rows()
    {
        Assert.Equal([7, 11, 3, 9], Shop.Check(Feasible).Measures);
        Assert.Equal([7, 11, 3, 9], Shop.Check([.. Enumerable.Reverse(Feasible)]).Measures);
    }

    [Theory]
    [InlineData(4, 1, 0, 1, 5, 8, "operation 1 of job b on machine 2 cannot run there")]
    [InlineData(4, 1, 0, 2, 2, 5, "operation 1 of job b on machine 3 does not last its processing time")]
    [InlineData(4, 1, 0, 2, 0, 4, "starts before its release")]
    [InlineData(4, 1, 0, 0, 3, 6, "operation 4 of job a on machine 1 overlaps operation 1 of job b")]
    [InlineData(4, 1, 1, 0, 2, 5, "operation 2 of job b on machine 1 does not exist")]
    [InlineData(3, 0, 0, 0, 5, 7, "operation 1 of job a on machine 1 is scheduled twice")]
    [InlineData(2, 0, 2, 1, 1, 4, "operation 3 of job a on machine 2 starts before operation 2 has ended")]
    [InlineData(1, 0, 1, 0, 0, 0, "operation 2 of job a on machine 1 starts before operation 1 has ended")]
    public void Each_broken_rule_is_named(int row, int job, int index, int machine, long start, long end, string rule)
    {
        var schedule = Feasible;
        schedule[row] = At(job, index, machine, start, end);
        Assert.Contains(rule, Refusal(() => Shop.Check(schedule)));
    }

    [Fact]
    public void An_operation_of_no_length_may_not_be_left_out() =>
        Assert.Equal("operation 2 of job a is missing", Refusal(() => Shop.Check([Feasible[0], .. Feasible[2..]])));

    [Fact]
    public void An_operation_of_no_length_may_not_interrupt_another()
    {
        var shop = Shops.Parse("2 1\n0 4\n0 0");
        Assert.Contains("overlaps", Refusal(() => shop.Check([At(0, 0, 0, 0, 4), At(1, 0, 0, 2, 2)])));
    }

    [Theory]
    [InlineData(Shops.Classic, "1 2 3 1 2 3", 9)]
    [InlineData(Shops.Classic, "1 1 2 2 3 3", 15)]
    [InlineData(Shops.Classic, "3 2 1", 9)]
    [InlineData(Shops.Classic, "1 3 2 / 2 1 3", 9)]
    [InlineData(Shops.Flexible, "2 3 1 2 1", 7)]
    [InlineData("2 2\n0 1 1 2 0 3\n0 4 1 1 1 1", "1 2 1 / 1 2 2", 8)]
    public void An_answer_may_list_operations_or_jobs_or_each_machines_jobs(string text, string answer, long makespan)
    {
        var shop = Shops.Parse(text);
        Assert.Equal(makespan, shop.Check(Decode(shop, answer)).Objective);
    }

    [Theory]
    [InlineData(Shops.Classic, "2 1 3 / 1 2 3", "form a cycle")]
    [InlineData(Shops.Classic, "1 2 3 1 2", "job 3 is listed once, but it has 2 operations")]
    [InlineData(Shops.Classic, "1 2", "job 1 is listed once, but it has 2 operations")]
    [InlineData(Shops.Classic, "1 2 3 / 1 2", "job 3 is not listed for machine 2")]
    [InlineData(Shops.Classic, "1 2 3 3 / 1 2 3", "job 3 is listed 2 times for machine 1")]
    [InlineData(Shops.Classic, "1 2 3 / 1 2 3 / 1", "3 lists for 2 machines")]
    [InlineData(Shops.Flexible, "2 1 / 3 2 1", "Answer with \"operations\"")]
    public void An_answer_without_a_schedule_is_refused(string text, string answer, string refusal) =>
        Assert.Contains(refusal, Refusal(() => Decode(Shops.Parse(text), answer)));

    private static Operation At(int job, int index, int machine, long start, long end) =>
        new(job, machine, start, end) { Index = index };

    private static Operation[] Decode(Instance shop, string answer) =>
        shop.Decode(Answer.Of(shop, answer.Split(" / ").Select(list => list.Split(' ')), answer.Contains('/')));

    private static string Refusal(Func<object> check) => Assert.Throws<InvalidScheduleException>(check).Message;
}
