using ExperimentGrid.Experiments.Racing;

namespace ExperimentGrid.Tests.Racing;

public class RaceOrderTests
{
    [Fact]
    public void Every_group_comes_once_before_any_comes_twice_and_then_in_proportion()
    {
        var rows = Groups(200, 90, 5, 5);
        var groups = RaceOrder.Of(rows, 1).Instances.Select(unit => rows[unit[0]].Group).ToList();
        Assert.Equal(4, groups.Take(4).Distinct().Count());
        Assert.InRange(groups.Take(60).Count(group => group == "0"), 39, 41);
    }

    [Fact]
    public void The_sizes_within_a_named_group_come_early_too()
    {
        RaceRow[] rows = [.. Enumerable.Range(0, 100).Select(row => new RaceRow($"i{row}", "mine", Size(row)))];
        Assert.Equal(3, RaceOrder.Of(rows, 1).Instances.Take(3).DistinctBy(unit => rows[unit[0]].Size).Count());

        static Dictionary<string, string> Size(int row) => new() { ["jobs"] = $"{Math.Min(row, 2)}" };
    }

    [Fact]
    public void The_order_depends_on_the_seed_and_not_on_how_the_instances_are_listed()
    {
        var rows = Groups(20, 20);
        Assert.Equal(Names(rows, 1), Names([.. Enumerable.Reverse(rows)], 1));
        Assert.NotEqual(Names(rows, 1), Names(rows, 2));

        static List<string> Names(RaceRow[] rows, int seed) =>
            [.. RaceOrder.Of(rows, seed).Instances.Select(unit => rows[unit[0]].Unit)];
    }

    [Fact]
    public void An_instance_under_several_options_takes_one_place()
    {
        RaceRow[] rows = [MadeRaces.Row("a", "h=1"), MadeRaces.Row("b", "h=1"), MadeRaces.Row("a", "h=2")];
        Assert.Equal([[0, 2], [1]], RaceOrder.Of(rows, 1).Instances.OrderBy(unit => unit[0]));
    }

    [Fact]
    public void The_first_look_waits_until_every_group_has_been_seen() =>
        Assert.Equal(50, RaceOrder.Of(Groups([.. Enumerable.Repeat(10, 50)]), 1).FirstLook);

    [Fact]
    public void Many_small_groups_do_not_crowd_out_a_large_one_before_the_first_look()
    {
        var rows = Groups([270, .. Enumerable.Repeat(1, 30)]);
        var order = RaceOrder.Of(rows, 1);
        Assert.Equal(RaceOrder.EarliestLook, order.FirstLook);
        Assert.InRange(order.Instances.Take(order.FirstLook).Count(unit => rows[unit[0]].Group == "0"), 22, 30);
    }

    private static RaceRow[] Groups(params int[] sizes) =>
        [
            .. sizes.SelectMany(
                (size, group) => Enumerable.Range(0, size).Select(row => MadeRaces.Row($"{group}-{row}", $"{group}"))
            ),
        ];
}
