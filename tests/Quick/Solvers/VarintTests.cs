using CsCheck;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Tests.Solvers;

/// <summary>Stores hold what BinaryWriter wrote, so it and BinaryReader are the reference.</summary>
public class VarintTests
{
    [Fact]
    public void Numbers_of_any_size_are_written_as_in_older_stores() =>
        Gen.Select(Gen.Long, Gen.Int[0, 63], (bits, shift) => bits >> shift).Array[0, 40].Holds(300, numbers =>
        {
            var expected = new MemoryStream();
            var reference = new BinaryWriter(expected);
            var writer = new VarintWriter(new byte[16]);
            foreach (var number in numbers)
            {
                reference.Write7BitEncodedInt64(number);
                reference.Write7BitEncodedInt((int)number);
                writer.Write(number);
                writer.Write((int)number);
            }
            Assert.Equal(expected.ToArray(), writer.ToArray());
        });

    [Fact]
    public void Any_bytes_are_read_or_refused_as_they_were() =>
        Gen.OneOf(Gen.Byte[0, 17], Gen.Byte[128, 255], Gen.Byte[128, 255]).Array[0, 12].Holds(5000, bytes =>
        {
            Assert.Equal(
                Attempt(() => new BinaryReader(new MemoryStream(bytes)).Read7BitEncodedInt64()),
                Attempt(() => new VarintReader(bytes).ReadLong())
            );
            Assert.Equal(
                Attempt(() => new BinaryReader(new MemoryStream(bytes)).Read7BitEncodedInt()),
                Attempt(() => new VarintReader(bytes).ReadInt())
            );
        });

    private static long? Attempt(Func<long> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FormatException or EndOfStreamException)
        {
            return null;
        }
    }
}
