namespace ExperimentGrid.Solvers.Model;

/// <summary>A quantity reported for every schedule whose data allow it, under its export column's name.</summary>
internal sealed record Measure(string Name, string Help)
{
    public static Measure Of(Objective objective) =>
        new(objective.Name.Replace('-', '_'), objective.Goal switch
        {
            Goal.Makespan => "when the last job ends",
            Goal.FlowTime => "the sum of the jobs' ends less their releases",
            Goal.Tardiness => "the sum of the times by which jobs are late, if they have due dates",
            Goal.WeightedTardiness => "likewise, each times its job's weight",
            _ => objective.Description,
        });
}

/// <summary>What a checker finds. A measure is not a number where the instance's data do not allow it.</summary>
/// <param name="Objective">In whole units.</param>
/// <param name="Measures">The values of <see cref="Problem.Measures"/>.</param>
internal readonly record struct Evaluation(long Objective, double[] Measures)
{
    /// <summary>The values of <see cref="Problem.FurtherObjectives"/>.</summary>
    public double[] Further { get; init; } = [];

    /// <summary>
    /// The measures that have a value, in the order in which they are stored. One of the problem's own comes last:
    /// whatever follows that in a stored result was reported by an outside program, under any name.
    /// </summary>
    public KeyValuePair<string, double>[] Named(Problem problem)
    {
        var own = problem.Measures;
        var all = problem.AllMeasures;
        var named = new List<KeyValuePair<string, double>>(all.Count);
        for (var index = 0; index < Math.Min(own.Count, Measures.Length); index++)
        {
            if (!double.IsNaN(Measures[index]))
                named.Add(new(own[index].Name, Measures[index]));
        }
        for (var index = 0; index < Further.Length; index++)
        {
            if (!double.IsNaN(Further[index]))
                named.Insert(named.Count - 1, new(all[own.Count + index].Name, Further[index]));
        }
        return [.. named];
    }
}
