namespace ExperimentGrid.Solvers.Model;

/// <summary>Turns decimals into whole units and back, so that ties are exact on every machine.</summary>
internal readonly record struct Scale(int Decimals)
{
    /// <summary>Up to here a double holds every integer, so stored objectives stay exact.</summary>
    public const long LargestExact = 1L << 53;

    private static readonly long[] Powers = [.. Enumerable.Range(0, 19).Select(power => (long)Math.Pow(10, power))];

    /// <summary>The coarsest scale on which every value is whole.</summary>
    public static Scale Of(IEnumerable<decimal> values)
    {
        var decimals = 0;
        foreach (var value in values)
        {
            while (value.Scale > decimals && Math.Round(value, decimals) != value)
                decimals++;
        }
        return new(decimals);
    }

    public double Factor => Powers[Decimals];

    public long ToUnits(decimal value) => (long)(value * Powers[Decimals]);

    public long[] ToUnits(IEnumerable<decimal> values) => [.. values.Select(ToUnits)];

    public decimal ToDecimal(long units) => (decimal)units / Powers[Decimals];

    public double ToDouble(long units) => units / Factor;
}
