using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Model;

// A varint is a whole number in as few bytes as it needs: seven bits in each, lowest first, and the eighth set in all
// but the last. BinaryWriter and BinaryReader have the same form, but take a virtual call for every byte.

/// <param name="buffer">Serves until it is full.</param>
internal ref struct VarintWriter(Span<byte> buffer)
{
    private const int LongestNumber = 10;

    private Span<byte> _buffer = buffer;
    private int _length;

    public void Write(int value) => Write((long)(uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(long value)
    {
        if (_length + LongestNumber > _buffer.Length)
            Grow();
        var bits = (ulong)value;
        for (; bits > 0x7f; bits >>= 7)
            Append((byte)(bits | 0x80));
        Append((byte)bits);
    }

    public readonly byte[] ToArray() => _buffer[.._length].ToArray();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(byte next)
    {
        _buffer[_length] = next;
        _length++;
    }

    private void Grow()
    {
        var larger = new byte[2 * _length + LongestNumber];
        _buffer[.._length].CopyTo(larger);
        _buffer = larger;
    }
}

/// <summary>Throws a <see cref="FormatException"/> for a number that is cut off or too large.</summary>
internal ref struct VarintReader(byte[] bytes)
{
    private int _position;

    public readonly bool IsAtEnd => _position == bytes.Length;

    public int ReadInt() => (int)Read(width: 32);

    public long ReadLong() => (long)Read(width: 64);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Read(int width)
    {
        ulong bits = 0;
        for (var shift = 0; !IsAtEnd; shift += 7)
        {
            var next = bytes[_position];
            _position++;
            var bitsLeft = width - shift;
            if (bitsLeft < 7 && next >> bitsLeft != 0)
                break;
            bits |= (ulong)(next & 0x7f) << shift;
            if (next < 0x80)
                return bits;
        }
        throw new FormatException();
    }
}
