namespace ExperimentGrid.Reports.Statistics;

internal static class Holm
{
    /// <summary>Holm's (1979) step-down adjustment. A test that could not be made is no member of the family.</summary>
    public static double?[] Adjust(IReadOnlyList<double?> values)
    {
        var order = Enumerable.Range(0, values.Count).Where(index => values[index] is not null).OrderBy(index => values[index]).ToList();
        var (adjusted, highest) = (new double?[values.Count], 0.0);
        foreach (var (step, index) in order.Index())
            adjusted[index] = highest = Math.Max(highest, Math.Min(1, (order.Count - step) * values[index]!.Value));
        return adjusted;
    }
}
