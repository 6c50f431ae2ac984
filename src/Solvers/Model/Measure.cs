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
        var all = problem.AllMeasures;
        var ownCount = problem.Measures.Count;
        var own = Measures.AsSpan(0, Math.Min(ownCount, Measures.Length));
        var named = new KeyValuePair<string, double>[CountOfNumbers(own) + CountOfNumbers(Further)];
        var count = 0;
        for (var index = 0; index < own.Length; index++)
        {
            if (double.IsNaN(own[index]))
                continue;
            named[count] = new(all[index].Name, own[index]);
            count++;
        }

        // Each further objective takes the place of the last own measure, which moves on by one.
        for (var index = 0; index < Further.Length; index++)
        {
            if (double.IsNaN(Further[index]))
                continue;
            named[count] = named[count - 1];
            named[count - 1] = new(all[ownCount + index].Name, Further[index]);
            count++;
        }
        return named;
    }

    private static int CountOfNumbers(ReadOnlySpan<double> values) => values.Length - values.Count(double.NaN);
}
