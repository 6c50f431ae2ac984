using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Writing;

namespace ExperimentGrid.Reports.Racing;

/// <summary>The part of the methods that describes a race.</summary>
internal static class RaceMethods
{
    /// <param name="formula">Of the improvement of b over a.</param>
    /// <param name="isReplay">Whether the results all existed before the race.</param>
    public static Paragraph Describe(Paragraph text, Summary summary, RaceSummary race, string formula, bool isReplay)
    {
        var settings = race.Survivors.Count + race.Dropped.Count;
        text.Sentence(isReplay ? "A race was replayed on the finished results." : "The settings were raced.")
            .Sentence($"The instances came in a random order (seed {race.Seed}), stratified by group and size as far ")
            .Then("as their number allowed. The instance is the unit: results were averaged over seeds and then paired")
            .Then($", and the improvement of b over a is {formula}.")
            .Sentence($"After each instance from number {Say.Whole(race.FirstLook)} on, every pair of the remaining ")
            .Then("settings was compared by a confidence sequence for its mean improvement")
            .Cite(Work.WangRamdas)
            .Then($", with the Gaussian mixture of precision {Say.Exact(ConfidenceSequence.UsualPrecision)} and the ")
            .Then($"level {Say.Exact(race.Alpha)}{(settings > 2 ? $" / {settings - 1}" : "")}. ")
            .Then("Such intervals remain valid wherever one stops. Each was lengthened on the side of its longer ")
            .Then("tail, in proportion to the skewness. A setting was dropped once an interval showed ")
            .Then("another to be better, so for normal differences the best setting is dropped with a probability ")
            .Then($"of at most {Say.Exact(race.Alpha)}.")
            .Sentence(Ending(race))
            .Sentence(Unsolved(race));
        if (summary.Cells.Skipped > 0)
        {
            text.Sentence($"Of {Say.Count(summary.Cells.Total, "run")}, {Say.Whole(summary.Cells.Skipped)} were not ")
                .Then("needed. Tables of means cover the instances that every setting ran, and are descriptive.");
        }
        return text.Sentence("No fixed-sample test was applied, since the number of instances depended on the results.")
            .Sentence("Performance profiles")
            .Cite(Work.DolanMore)
            .Then(" use each setting's mean over the seeds.");
    }

    private static string Ending(RaceSummary race)
    {
        var margin = race.Margin > 0
            ? $"with survivors whose intervals all lay within {Say.Exact(race.Margin)}{race.Unit} of 0, "
            : "";
        var state = race.IsOver ? "It ended" : "It is unfinished";
        return $"The race was to end with one survivor, {margin}or with the last instance. "
            + $"{state} after {Say.Count(race.Instances, "instance")}.";
    }

    private static string? Unsolved(RaceSummary race) =>
        race.BestFirst.Exists(entry => entry.Unsolved > 0)
            ? "An instance that only one of two settings solved counted as the other's loss, of the largest difference "
                + "seen between them, and no setting could drop one that had solved more instances."
            : null;
}
