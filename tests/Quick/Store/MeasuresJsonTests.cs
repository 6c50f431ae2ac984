using System.Text;
using System.Text.Json;
using CsCheck;
using ExperimentGrid.Store;
using ExperimentGrid.Tests.Solvers;

namespace ExperimentGrid.Tests.Store;

public class MeasuresJsonTests
{
    private static readonly string[] Names = ["a", "ab", "\"a\":1,", "é\\"];

    [Fact]
    public void Rows_with_changing_names_are_read_back_by_us_and_by_any_reader_of_JSON()
    {
        var value = Gen.OneOf(Gen.Double.Where(double.IsFinite), Gen.Long.Select(whole => (double)whole));
        var row = Gen.Select(Gen.Int[0, 3], value.Array[0, 2], (first, values) =>
            Names.Skip(first).Zip(values, KeyValuePair.Create).ToArray()
        );
        row.Array[30].Holds(100, rows =>
        {
            var writer = new MeasuresJson();
            var reader = new MeasuresJson();
            foreach (var measures in rows)
            {
                var json = writer.Write(measures).ToArray();
                Assert.Equal(measures, JsonSerializer.Deserialize<Dictionary<string, double>>(json).ToArray());
                Assert.Equal(measures, reader.Parse(json));
                Assert.Equal(measures, reader.Parse(json));
            }
        });
    }

    [Theory]
    [InlineData("""{"a":1,"b":""")]
    [InlineData("""{"a":1,"b":2""")]
    [InlineData("""{"a":1,"b":2x}""")]
    [InlineData("""{"a":1,"b":NaN}""")]
    public void Damage_is_refused_also_where_the_names_are_those_of_the_row_before(string json)
    {
        var reader = new MeasuresJson();
        reader.Parse("""{"a":1,"b":2}"""u8);
        Assert.Throws<FormatException>(() => reader.Parse(Encoding.UTF8.GetBytes(json)));
    }
}
