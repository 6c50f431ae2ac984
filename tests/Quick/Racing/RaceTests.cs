using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using static ExperimentGrid.Tests.Racing.MadeRaces;

namespace ExperimentGrid.Tests.Racing;

public class RaceTests
{
    [Fact]
    public void A_plainly_beaten_setting_goes_at_the_first_look_and_no_sooner()
    {
        var race = InOrder(100, place => [105 + place % 3, 100, 110]);
        Assert.Equal((RaceEnding.OneSurvivor, 30), (race.Ending, race.Judged));
        Assert.Equal([(0, 30, 1), (2, 30, 1)], race.Drops.Select(drop => (drop.Setting, drop.After, drop.By)));
    }

    [Fact]
    public void When_maximising_the_highest_survives()
    {
        var field = new RaceField(Usual, Field(40, 2).Rows, 2, default, maximise: true);
        Assert.Equal([1], new Race(field, (_, setting) => ResultOf(setting - 5)).Advance().Survivors);
    }

    [Fact]
    public void Nothing_is_decided_past_a_missing_result_however_many_come_after_it()
    {
        var field = Field(100, 2);
        var late = field.Order.Instances[7][0];
        var race = new Race(field, (row, setting) => row == late ? RaceResult.Awaited : ResultOf(setting + 1));
        Assert.Equal((RaceEnding.Unfinished, 7), (race.Advance().Ending, race.Judged));
        late = -1;
        Assert.Equal((RaceEnding.OneSurvivor, 30), (race.Advance().Ending, race.Judged));
    }

    [Fact]
    public void It_asks_for_just_the_results_that_it_says_it_needs()
    {
        var field = Field(200, 5);
        var table = Table(Scatter.Normal, 200, 5, 0.02, new Random(1));
        var asked = new HashSet<(int Row, int Setting)>();
        var race = new Race(field, Ask).Advance();
        var all = Enumerable.Range(0, 1000).Select(cell => (Row: cell / 5, Setting: cell % 5));
        Assert.True(race.Drops.DistinctBy(drop => drop.After).Count() > 1);
        Assert.Equal(all.Where(cell => race.Needs(cell.Row, cell.Setting)), asked.Order());

        RaceResult Ask(int row, int setting)
        {
            asked.Add((row, setting));
            return ResultOf(table[row][setting]);
        }
    }

    [Theory]
    [InlineData(0.1, RaceEnding.Equivalent)]
    [InlineData(0.005, RaceEnding.LastInstance)]
    [InlineData(0, RaceEnding.LastInstance)]
    internal void Close_survivors_end_the_race_only_within_the_margin(double margin, RaceEnding end)
    {
        var race = InOrder(100, place => [10_000, 10_000 + (place % 2 == 0 ? 5 : -5)], Usual with { Margin = margin });
        Assert.Equal((end, 2), (race.Ending, race.Survivors.Count));
    }

    [Fact]
    public void A_run_of_ties_takes_twice_the_instances_to_count_as_equivalence()
    {
        var race = InOrder(100, _ => [0, 0]);
        Assert.Equal((RaceEnding.Equivalent, 60), (race.Ending, race.Judged));
    }

    [Fact]
    public void Means_that_differ_only_by_rounding_are_a_tie() =>
        Assert.Empty(InOrder(100, _ => [0.1 + 0.2, 0.3]).Drops);

    [Fact]
    public void A_setting_that_is_better_where_it_does_not_fail_drops_no_reliable_one()
    {
        var race = InOrder(200, place => [place % 10 == 0 ? Unsolved : 90, 100]);
        Assert.Equal(RaceEnding.LastInstance, race.Ending);
        Assert.Equal([1, 0], race.BestFirst());
    }

    [Fact]
    public void One_failure_does_not_shelter_a_worse_setting() =>
        Assert.Equal(30, InOrder(200, place => [1000, place == 3 ? Unsolved : 1001 + place % 2]).Drops.Single().After);

    [Fact]
    public void A_setting_that_always_fails_is_dropped() =>
        Assert.Equal([1], InOrder(200, _ => [Unsolved, 100]).Survivors);

    [Fact]
    public void Settings_that_differ_in_what_they_solve_are_not_equivalent() =>
        Assert.Equal(
            RaceEnding.LastInstance,
            InOrder(200, place => [place == 3 ? Unsolved : 100, 100], Usual with { Margin = 5 }).Ending
        );

    [Fact]
    public void Settings_that_beat_each_other_in_a_circle_all_stay()
    {
        double[][] circle = [[1, 100, 10_000], [10_000, 1, 100], [100, 10_000, 1]];
        RaceRow[] threeOptions = [.. Enumerable.Range(0, 120).Select(row => Row($"i{row / 3}"))];
        var field = new RaceField(Usual, threeOptions, 3, default, maximise: false);
        var race = Run(field, [.. threeOptions.Select((_, row) => circle[row % 3])]);
        Assert.True(race.Behind(1, 0).Low > 0 && race.Behind(2, 1).Low > 0 && race.Behind(0, 2).Low > 0);
        Assert.Equal(3, race.Survivors.Count);
    }

    [Theory]
    [InlineData(ImprovementMeasure.Relative, 50.0, 40)]
    [InlineData(ImprovementMeasure.Gap, 50.0, 80)]
    [InlineData(ImprovementMeasure.Gap, null, 40)]
    [InlineData(ImprovementMeasure.Absolute, null, 40)]
    internal void A_measure_that_favours_a_side_or_depends_on_the_field_gives_way_to_the_symmetric_one(
        ImprovementMeasure measure,
        double? bestKnown,
        double difference
    )
    {
        var field = new RaceField(Usual, [Row("a") with { BestKnown = bestKnown }], 2, measure, maximise: false);
        Assert.Equal(difference, field.Difference(0, 120, 80));
    }

    [Theory]
    [InlineData(Scatter.Normal, 2)]
    [InlineData(Scatter.Lognormal, 2)]
    [InlineData(Scatter.ZeroHeavy, 2)]
    [InlineData(Scatter.Normal, 8)]
    public void Of_equal_settings_the_first_is_dropped_in_less_than_alpha_of_the_races(Scatter scatter, int settings)
    {
        const int Races = 200;
        var random = new Random(1);
        var field = Field(150, settings, Usual with { Alpha = 0.3 });
        var lost = Enumerable
            .Range(0, Races)
            .Count(_ => !Run(field, Table(scatter, 150, settings, 0, random)).Survivors.Contains(0));

        // Half of alpha is for errors in the first setting's favour.
        Assert.InRange(lost, 1, Races * 0.15);
    }

    private static Race InOrder(int instances, Func<int, double[]> atPlace, RaceRules rules = null)
    {
        var field = Field(instances, atPlace(0).Length, rules);
        var table = new double[instances][];
        foreach (var (place, rows) in field.Order.Instances.Index())
            table[rows[0]] = atPlace(place);
        return Run(field, table);
    }
}
