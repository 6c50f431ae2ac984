using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Experiments.Racing;

/// <summary>What a race knows of an instance under one set of options.</summary>
/// <param name="Unit">Rows with the same unit are one instance.</param>
/// <param name="Batch">See <see cref="Batches"/>.</param>
internal sealed record RaceRow(
    string Unit,
    string Group,
    IReadOnlyDictionary<string, string> Attributes,
    double? BestKnown = null,
    int Batch = 0
)
{
    public string Size => $"{Attributes.GetValueOrDefault("jobs")} {Attributes.GetValueOrDefault("machines")}";
}

/// <summary>
/// The order in which a race takes the instances: one of each stratum, and then the strata in proportion. The lots are
/// drawn from the instances' names, so a table exported from a run is raced in the run's order.
/// </summary>
/// <param name="Instances">The rows of each instance.</param>
/// <param name="FirstLook">The number of instances before which nothing is decided.</param>
internal sealed record RaceOrder(int[][] Instances, int FirstLook)
{
    /// <summary>With fewer instances, skewed differences mislead the test too often.</summary>
    public const int EarliestLook = 30;

    // A small stratum's first instance comes before its turn. So few such cannot carry a test against the rest.
    private const double MaxEarly = 3;

    // The first look may be put off for the sake of the strata, until this share of the instances.
    private const double LatestLook = 0.2;

    public static RaceOrder Of(IReadOnlyList<RaceRow> rows, int seed)
    {
        var batches = Enumerable
            .Range(0, rows.Count)
            .GroupBy(row => rows[row].Unit)
            .Select(unit => Draw(unit.Key, [.. unit], rows, seed))
            .OrderBy(drawn => drawn.Lot)
            .GroupBy(drawn => drawn.Batch)
            .OrderBy(batch => batch.Key)
            .Select(batch => batch.ToList())
            .ToList();

        // Strata that are too many to show early give way to coarser ones, and at last to a plain shuffle.
        Func<Drawn, string>[] finestFirst = [drawn => drawn.GroupAndSize, drawn => drawn.Group, _ => ""];
        var latest = Math.Max(EarliestLook, LatestLook * batches[0].Count);
        var stratum = finestFirst.First(each => FirstLookAt(batches[0], each) <= latest);
        var instances = batches.SelectMany(batch => Interleave(batch, stratum));
        return new([.. instances], FirstLookAt(batches[0], stratum));
    }

    private static Drawn Draw(string unit, int[] own, IReadOnlyList<RaceRow> rows, int seed)
    {
        var random = SplitMix64.For($"race {seed} {unit}");
        var lot = random.Next();
        var phase = random.Next() / (double)ulong.MaxValue;
        var groupAndSize = Joined(row => $"{row.Group}\n{row.Size}");
        return new(own, lot, phase, own.Min(row => rows[row].Batch), Joined(row => row.Group), groupAndSize);

        string Joined(Func<RaceRow, string> label) =>
            string.Join('\n', own.Select(row => label(rows[row])).Order(StringComparer.Ordinal));
    }

    // Each stratum is spread evenly from a random phase, so that any beginning has its fair share on average.
    private static IEnumerable<int[]> Interleave(List<Drawn> shuffled, Func<Drawn, string> stratum) =>
        from members in shuffled.GroupBy(stratum).Select(each => each.ToList())
        from member in members.Index()
        orderby member.Index == 0 ? 0 : (member.Index + members[0].Phase) / members.Count, members[0].Phase
        select member.Item.Rows;

    private static int FirstLookAt(List<Drawn> instances, Func<Drawn, string> stratum)
    {
        var shares = instances.CountBy(stratum).Select(each => each.Value / (double)instances.Count).ToList();
        var look = Math.Max(EarliestLook, shares.Count);
        while (look < instances.Count && Early(look) > MaxEarly)
            look += 1 + look / 100;
        return Math.Min(look, instances.Count);

        double Early(int taken) => shares.Sum(share => Math.Max(0, 1 - taken * share));
    }

    private sealed record Drawn(int[] Rows, ulong Lot, double Phase, int Batch, string Group, string GroupAndSize);
}
