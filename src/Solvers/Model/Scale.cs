using System.Text.Json;

namespace ExperimentGrid.Solvers.Model;

/// <summary>Turns decimals into whole units and back, so that ties are exact on every machine.</summary>
/// <param name="Decimals">From 0 to 18. With 2, a time of 1.25 is 125 units.</param>
public readonly record struct Scale(int Decimals)
{
    /// <summary>Up to here a double holds every integer, so stored objectives stay exact.</summary>
    internal const long LargestExact = 1L << 53;

    internal const int MaxDecimals = 18;

    private static readonly long[] Powers =
    [
        .. Enumerable.Range(0, MaxDecimals + 1).Select(power => (long)Math.Pow(10, power)),
    ];

    internal double Factor => Powers[Decimals];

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

    /// <summary>A value in whole units.</summary>
    public long ToUnits(decimal value) => (long)(value * Powers[Decimals]);

    /// <summary>The scale of a product.</summary>
    internal Scale Times(Scale other) => new(Decimals + other.Decimals);

    internal long[] ToUnits(IEnumerable<decimal> values) => [.. values.Select(ToUnits)];

    internal decimal ToDecimal(long units) => (decimal)units / Powers[Decimals];

    internal double ToDouble(long units) => units / Factor;

    internal void Write(Utf8JsonWriter json, ReadOnlySpan<long> values)
    {
        json.WriteStartArray();
        foreach (var value in values)
        {
            // Both write the same digits, and dividing decimals would be most of the time that hashing takes.
            if (Decimals == 0)
                json.WriteNumberValue(value);
            else
                json.WriteNumberValue(ToDecimal(value));
        }
        json.WriteEndArray();
    }
}
