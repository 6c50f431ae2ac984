namespace ExperimentGrid.Reports.Data;

/// <summary>The runs that curves over time are drawn from, where all would be too many.</summary>
internal static class FairSample
{
    public const int MaxSeeds = 10;

    private const int MaxInstances = 1000;

    /// <summary>
    /// The numbers of instances from the whole experiment, ascending. Multiples of the golden ratio spread evenly, and
    /// unlike every n-th instance cannot fall into step with a list of sizes or options.
    /// </summary>
    public static IEnumerable<int> Rows(Results results)
    {
        var rows = Enumerable.Range(0, results.Study.Instances.Length).Where(results.IsForAll).ToList();
        var share = (double)MaxInstances / rows.Count;
        return rows.Where((_, index) => index * 0.6180339887498949 % 1 < share);
    }
}
