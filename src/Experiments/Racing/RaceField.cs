namespace ExperimentGrid.Experiments.Racing;

/// <summary>What is known of a setting on a row, from the best to the least that can be said.</summary>
internal enum Finish
{
    Solved,

    /// <summary>A table has no entry, which is no evidence either way.</summary>
    Missing,

    /// <summary>Some run failed for good or found no solution.</summary>
    Unsolved,

    /// <summary>Some run has yet to end.</summary>
    Awaited,
}

/// <param name="Mean">The objective over the seeds, if it is solved.</param>
internal readonly record struct RaceResult(Finish Finish, double Mean = 0)
{
    public static RaceResult Awaited => new(Finish.Awaited);

    /// <param name="objectives">In the order of the seeds, with null for a run that gave none.</param>
    public static RaceResult Of(IEnumerable<double?> objectives)
    {
        var all = objectives.ToList();
        return all.Contains(null) ? new(Finish.Unsolved) : new(Finish.Solved, all.Average()!.Value);
    }
}

/// <summary>Who races on what, and how two results are set against each other.</summary>
internal sealed class RaceField
{
    // Means over seeds that differ by less are equal but for rounding.
    private const double Tie = 1e-13;

    private readonly int _sign;

    /// <param name="asked">The measure of the comparison.</param>
    public RaceField(RaceRules rules, RaceRow[] rows, int settings, ImprovementMeasure asked, bool maximise)
    {
        Rules = rules;
        Rows = rows;
        Settings = settings;
        Order = RaceOrder.Of(rows, rules.Seed);
        _sign = maximise ? -1 : 1;

        // `relative` favours one side, and a reference that the runs set would depend on who is still racing.
        var hasReferences = Array.TrueForAll(rows, row => row.BestKnown is not (null or 0));
        var isFair = asked == ImprovementMeasure.Absolute || (asked == ImprovementMeasure.Gap && hasReferences);
        Measure = isFair ? asked : ImprovementMeasure.Symmetric;
    }

    public RaceRules Rules { get; }

    public RaceRow[] Rows { get; }

    public int Settings { get; }

    public RaceOrder Order { get; }

    public ImprovementMeasure Measure { get; }

    /// <summary>Whether a further batch of instances can be made.</summary>
    public bool CanGrow => Rows.Length < Rules.MostRows;

    /// <summary>The settings are those of <see cref="Entrants"/>. Null if the matrix has no race.</summary>
    public static RaceField? Of(Matrix matrix)
    {
        if (matrix.Race is not { } rules)
            return null;
        var rows = Array.ConvertAll(
            matrix.Instances,
            row => new RaceRow(row.Unit ?? row.Name, row.Group, row.Attributes, row.BestKnown, row.Batch)
        );
        return new(rules, rows, Entrants(matrix).Length, ImprovementMeasures.Parse(matrix.Measure), matrix.Maximise);
    }

    /// <summary>The settings that the report shows, in its order. The others take no part.</summary>
    public static AlgorithmRow[] Entrants(Matrix matrix)
    {
        if (matrix.Shown is null)
            return matrix.Algorithms;
        var byLabel = matrix.Algorithms.ToDictionary(row => row.Label);
        return Array.ConvertAll(matrix.Shown, shown => byLabel[shown.Label]);
    }

    /// <summary>By how much the objective a is worse than b on a row.</summary>
    public double Difference(int row, double a, double b)
    {
        var size = (Math.Abs(a) + Math.Abs(b)) / 2;
        if (Math.Abs(a - b) <= Tie * size)
            return 0;
        var excess = _sign * (a - b);
        return Measure switch
        {
            ImprovementMeasure.Absolute => excess,
            ImprovementMeasure.Gap => 100 * excess / Math.Abs(Rows[row].BestKnown!.Value),
            _ => 100 * excess / size,
        };
    }
}
