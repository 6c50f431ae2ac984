using ExperimentGrid.Reports.Racing;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>The answer in a few sentences: what is best, by how much, and how sure that is.</summary>
/// <param name="name">Gives the text that stands for a setting's label.</param>
internal sealed class Verdict(Summary summary, Func<string, string> name)
{
    private const int MaxNamed = 4;
    private const double MaxInstances = 100_000;

    private Standing First => summary.Standings[0];

    public static string Of(Summary summary, Func<string, string> name) =>
        summary.Race is { } race ? $"{new RaceVerdict(summary, race, name)}" : $"{new Verdict(summary, name)}";

    public override string ToString()
    {
        var prefix = summary.Cells.Pending > 0 ? "On the cells that are done: " : "";
        return prefix + string.Join(' ', Sentences().OfType<string>());
    }

    private IEnumerable<string?> Sentences()
    {
        if (summary.Standings.Count == 1)
            return [Alone()];
        if (summary.Leaders.Count == 1)
            return [.. Winner(), AgainstBaseline()];
        if (summary.Rivals.TrueForAll(rival => rival.N == 0))
            return ["No instance has complete results for two settings, so nothing can be compared yet."];
        if (AllAreEqual())
            return [$"All settings give the same {summary.Objective} on every instance."];
        return [NoWinner(), Closest(), MoreInstances(), AgainstBaseline()];
    }

    private string Alone()
    {
        if (First.Mean is not { } mean)
            return "No instance has complete results.";
        var gap = First.Gap is { } percent ? $", with a mean gap of {Say.Number(percent, 3)}% to the best known" : "";
        return $"{Named(First.Algorithm)} has a mean {summary.Objective} of {Say.Number(mean)} over "
            + $"{Say.Count(First.N, "instance")}{gap}. There is nothing to compare it with.";
    }

    private bool AllAreEqual() =>
        summary.Standings.TrueForAll(each => each is { Solved: 1, Overran: 0 })
        && summary.Overall.Concat(summary.Rivals).All(each => each.Wins + each.Losses == 0);

    private IEnumerable<string?> Winner()
    {
        var runnerUp = summary.Rivals[0];
        var winner = Named(First.Algorithm);
        var isPair = summary.Standings.Count == 2;
        if (!isPair)
            yield return $"{winner} is the best of {summary.Standings.Count} settings.";
        var subject = isPair ? winner : Mention(First.Algorithm);
        if (runnerUp.Mean > 0 && (runnerUp.IsSignificant || runnerUp is { P: null, Excluded: 0 }))
        {
            yield return $"{subject} is better than {Named(runnerUp.A)}: {Evidence(AsAsked(runnerUp))}.";
            yield return Equivalence(runnerUp);
        }
        else if (StandingOf(runnerUp.A).Solved < 1)
        {
            yield return $"{subject} is better than {Named(runnerUp.A)} when unsolved instances count as losses.";
            if (runnerUp.N > 0)
                yield return $"On the instances that both solved, {Evidence(runnerUp)}.";
        }
        else
        {
            yield return $"Against {Named(runnerUp.A)}, which another setting rules out, {Evidence(runnerUp)}.";
        }
    }

    private string NoWinner()
    {
        var named = summary
            .Leaders.Take(summary.Leaders.Count > MaxNamed ? MaxNamed - 1 : MaxNamed)
            .Select(Named)
            .ToList();
        if (named.Count < summary.Leaders.Count)
            named.Add($"{summary.Leaders.Count - named.Count} more");
        var others = summary.Standings.Count - summary.Leaders.Count;
        var ruledOut =
            others == 0 ? "" : $"; {Say.Count(others, "other setting")} {(others == 1 ? "is" : "are")} ruled out";
        return $"{Say.List(named)} cannot be told apart{ruledOut}.";
    }

    private string? Closest()
    {
        var second = summary.Rivals[0];
        if (second.N == 0)
            return null;
        if (second.Wins + second.Losses == 0)
            return $"{Mention(second.B)} and {Mention(second.A)} are equal on {Say.Count(second.N, "instance")}.";
        var where = second.Excluded > 0 ? " where both have results" : "";
        var sentence = $"For {Mention(second.B)} over {Mention(second.A)}{where}, {Evidence(second)}.";
        return Equivalence(second) is { } equivalence ? $"{sentence} {equivalence}" : sentence;
    }

    private string? MoreInstances()
    {
        var second = summary.Rivals[0];
        if (second.IsSignificant && second.Excluded > 0)
            return "That lead does not hold when missing results count as losses.";
        if (summary.MoreInstances is not { } more || second.Equivalence == Comparison.Equivalent)
            return null;
        return more > MaxInstances
            ? "No practical number of further instances would separate those two."
            : $"If that difference is real, about {Say.Count(Say.Roughly(more), "more instance")} would settle it.";
    }

    private string? AgainstBaseline()
    {
        var test = summary.Rivals.Skip(1).FirstOrDefault(rival => rival.A == summary.Baseline);
        if (test is not { IsSignificant: true, Mean: > 0 } || summary.Leaders.Contains(test.A))
            return null;
        var subject = summary.Leaders.Count == 1 ? Mention(test.B) : Named(test.B);
        return $"{subject} is better than {Named(test.A)}, the baseline: {Evidence(test)}.";
    }

    private string? Equivalence(Comparison test)
    {
        var margin = $"{Say.Exact(summary.Margin ?? 0)}{test.Unit}";
        return test.Equivalence switch
        {
            Comparison.Equivalent => $"The two are equivalent within the margin of {margin}.",
            Comparison.NoWorse when !test.IsSignificant => $"{Mention(test.B)} is no worse by more than {margin}.",
            _ => null,
        };
    }

    // Who leads is never decided in a measure that favours one side, but the size of a lone comparison is given as
    // asked.
    private Comparison AsAsked(Comparison fair) =>
        summary.Overall is [{ IsSignificant: true, Mean: > 0, Zeros: 0 } only] && only.B == fair.B ? only : fair;

    private string Evidence(Comparison test)
    {
        var kind = test.Measure switch
        {
            "absolute" => "improvement",
            "gap" => $"improvement in {summary.Deviation}",
            var measure => $"{measure} improvement",
        };
        var interval = "";
        if (test.CiSimultaneous is [var low, var high])
        {
            var joint = summary.Standings.Count > 2 ? "simultaneous " : "";
            interval = $" ({joint}95% CI {Amount(low)} to {Amount(high)}, p {Say.PRelation(test.PHolm!.Value)})";
        }
        return $"the mean {kind} is {Amount(test.Mean!.Value)}{interval}, "
            + $"with {Say.Count(test.Wins, "win")} and {Say.Whole(test.Losses)} "
            + $"{(test.Losses == 1 ? "loss" : "losses")} "
            + $"on {Say.Count(test.N, "instance")}";

        string Amount(double value) => Say.Number(value, 3) + test.Unit;
    }

    private Standing StandingOf(string label) => summary.Standings.First(each => each.Algorithm == label);

    /// <summary>A setting's name with all that must be known beside a claim about it.</summary>
    private string Named(string label)
    {
        var standing = StandingOf(label);
        var caveats = new List<string>();
        var solved = (long)Math.Round(standing.Solved * summary.Instances);
        if (solved < summary.Instances)
            caveats.Add($"solved {Say.Whole(solved)} of {Say.Count(summary.Instances, "instance")}");
        if (standing.Overran > 0)
            caveats.Add($"overran its time in {Say.Whole(standing.Overran)} of {Say.Count(standing.Runs, "run")}");
        return caveats.Count == 0 ? name(label) : $"{name(label)} (which {Say.List(caveats)})";
    }

    /// <summary>
    /// A setting that was named before. Lateness is said again, since a sentence may be quoted alone.
    /// </summary>
    private string Mention(string label) =>
        StandingOf(label).Overran > 0 ? $"{name(label)} (which overran its time)" : name(label);
}
