using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Statistics;
using ExperimentGrid.Reports.Tables;

namespace ExperimentGrid.Reports.Writing;

/// <summary>A first draft of a paper's set-up and methods, from what was really run.</summary>
/// <param name="run">Null for a table of results.</param>
internal sealed class Methods(Study study, Summary summary, Provenance? run)
{
    private const int MaxListed = 16;
    private const int LongestValue = 200;

    public List<Paragraph> Paragraphs() => [SetUp(), Runs(), Analysis()];

    private static string List(IEnumerable<string> items, string separator)
    {
        var distinct = items.Distinct().Select(item => Say.Shorten(item, 5 * LongestValue)).ToList();
        return string.Join(separator, distinct.Count > MaxListed ? [distinct[0], "...", distinct[^1]] : distinct);
    }

    private static string Describe(IGrouping<string, Setting> settings)
    {
        var parameters = settings
            .SelectMany(setting => setting.Parameters)
            .GroupBy(pair => pair.Key, pair => Say.Shorten(pair.Value, LongestValue))
            .Select(values => $"{values.Key} {List(values, " / ")}")
            .ToList();
        if (settings.First().Solver != settings.Key)
            parameters.Insert(0, $"solver {settings.First().Solver}");
        return parameters.Count == 0 ? settings.Key : $"{settings.Key} ({string.Join(", ", parameters)})";
    }

    private Paragraph SetUp()
    {
        var groups = study.Instances.Select(instance => instance.Group).Distinct().ToList();
        var text = new Paragraph()
            .Sentence(
                $"We compared {Say.Count(study.Settings.Length, "algorithm setting")} on "
                    + $"{(summary.Race is null ? "" : "up to ")}{Say.Count(summary.Instances, "instance")}"
            )
            .Then(run is null ? "" : $" of the {run.Problem} problem")
            .Cite(Work.Named(run?.Citation))
            .Then(groups.Count > 1 ? $" in {groups.Count} groups ({List(groups, "; ")})" : "")
            .Then($", {(study.Maximise ? "maximising" : "minimising")} the {study.Objective}.");
        if (study.Instances.Length > summary.Instances)
            text.Sentence($"With their options, the instances make {Say.Count(study.Instances.Length, "case")}.");
        text.Sentence(
            $"The algorithms were {List(study.Settings.GroupBy(setting => setting.Name).Select(Describe), "; ")}."
        );
        foreach (var methods in (run?.Methods ?? []).GroupBy(method => method.Algorithm).Take(MaxListed))
            Explain(text, methods.Key, [.. methods.GroupBy(method => method.Method)]);
        return text;
    }

    private static void Explain(Paragraph text, string algorithm, List<IGrouping<string, MethodRecord>> methods)
    {
        text.Sentence(
            methods.Count == 1 ? $"Here {algorithm} is " : $"Depending on the instance and the setting, {algorithm} is "
        );
        foreach (var (index, method) in methods.Take(MaxListed).Index())
        {
            text.Then((index == 0 ? "" : "; or ") + method.Key)
                .Cite(method.SelectMany(each => Work.Named(each.Citation)).DistinctBy(work => work.Key));
        }
        text.Then(".");
    }

    private Paragraph Runs()
    {
        var text = new Paragraph();
        if (run is not null)
        {
            var versions = List(run.Workers.Select(worker => worker.ToolVersion.Split('+')[0]), " and ");
            var machines = List(run.Workers.Select(worker => $"{worker.Processor} ({worker.Runtime})"), " and ");
            text.Sentence(Seeds(run))
                .Sentence(run.Workers.Count == 0 ? null : $"The runs used ExperimentGrid {versions} on {machines}.")
                .Sentence(run.Programs.Count == 0 ? null : $"The outside programs were {List(run.Programs, ", ")}.")
                .Sentence(
                    run.Stopped == 0
                        ? null
                        : $"{Say.Count(run.Stopped, "run")} ended with the last answer given when the time was up."
                );
        }
        text.Sentence(
            run?.HasOwnChecker == true ? "A separate checker program validated every answer and gave its objective."
            : study.IsChecked
                ? "A checker that is independent of the algorithms verified every schedule and its objective."
            : "The objectives are as reported, and were not checked."
        );
        if (summary.Cells.Overran > 0)
        {
            text.Sentence(
                $"{Say.Count(summary.Cells.Overran, "result")} came later than the time budget by more than "
                    + $"{Overrun.Tolerance}."
            );
        }
        return text;
    }

    private string Seeds(Provenance known)
    {
        var seeded = study.Settings.Count(setting => setting.UsesSeed);
        return seeded == 0
            ? "No setting uses random numbers, so each ran once on each instance."
            : $"Each randomised setting ran with {Say.Count(known.Seeds.Length, "seed")} on each instance"
                + (seeded < study.Settings.Length ? ", and each deterministic one once." : ".");
    }

    private Paragraph Analysis()
    {
        var text = new Paragraph().Sentence(DeviationTable.Definition(summary));
        if (study.Settings.Length < 2)
            return text;
        if (summary.Race is { } race)
            return RaceMethods.Describe(text, summary, race, Formula(race.Measure), isReplay: run is null);
        var options =
            study.Instances.Length > summary.Instances ? ", and an instance's differences over its options" : "";
        text.Sentence(
                $"The instance is the unit of every test: results were averaged over seeds and then paired{options}."
            )
            .Sentence($"The improvement of b over a is {Formula(summary.Measure)}.")
            .Sentence(
                summary.Baseline is null
                    ? "Every pair was compared"
                    : $"Each setting was compared with {summary.Baseline}"
            )
            .Then(" by a two-sided paired t-test and a signed-rank test")
            .Cite(Work.Wilcoxon)
            .Then(
                $", with zeros dropped and exact up to {Wilcoxon.MaxExact} differences, at the 5% level after "
                    + $"Holm's correction"
            )
            .Cite(Work.Holm)
            .Then(" over each table.")
            .Sentence("Intervals hold at 95% for a whole table, by Bonferroni's inequality")
            .Cite(Work.Dunn)
            .Then(".");
        Leaders(text);
        if (summary.Friedman.P is not null)
        {
            text.Sentence(
                    "Mean ranks were compared by Friedman's test with the correction for ties, and by Nemenyi's "
                        + "critical difference"
                )
                .Cite(Work.Demsar)
                .Then(".");
        }
        if (summary.Anova.Count > 0)
        {
            text.Sentence(
                    "Parameters were studied by a repeated-measures ANOVA, in which each effect was tested against its "
                )
                .Then(
                    "interaction with the instance, and effects of size against the instances within a size, with the "
                        + "correction for sphericity"
                )
                .Cite(Work.GreenhouseGeisser)
                .Then(".");
        }
        return text.Sentence("Performance profiles")
            .Cite(Work.DolanMore)
            .Then(" use each setting's mean over the seeds.");
    }

    private void Leaders(Paragraph text)
    {
        if (study.Settings.Length > 2)
        {
            text.Sentence(
                    "A setting was ruled out as the best if another beat it in a t-test whose 5% level was shared "
                        + "among all pairs, "
                )
                .Then(
                    "and on small samples lowered further where shuffling each instance's results showed that "
                        + "to be needed."
                );
        }
        if (summary.Measure == "relative")
            text.Sentence($"Since that measure favours a, the best settings were chosen by {Formula("symmetric")}.");
        if (summary.Margin is { } margin)
        {
            text.Sentence(
                $"Two settings count as equivalent if the interval lies within "
                    + $"{Say.Exact(margin)}{summary.Rivals[0].Unit} of 0."
            );
        }
        if (summary.Cells.Done < summary.Cells.Total)
        {
            text.Sentence($"{Say.Count(summary.Cells.Total - summary.Cells.Done, "run")} had no result.")
                .Sentence(
                    "Their instances were left out of the means and tests concerned, and in choosing the best settings "
                )
                .Then("counted as losses of the largest difference seen.");
        }
    }

    private string Formula(string measure)
    {
        var difference = summary.Maximise ? "b − a" : "a − b";
        return measure switch
        {
            "symmetric" => $"200 ({difference}) / (|a| + |b|), or 0 where both are 0",
            "gap" => $"the {summary.Deviation} of a less that of b",
            "relative" => $"100 ({difference}) / |a|",
            _ => difference,
        };
    }
}
