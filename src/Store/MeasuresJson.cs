using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;

namespace ExperimentGrid.Store;

/// <summary>
/// A result's measures as they are stored. Row after row has the same names, so the text between the numbers is made
/// once, and is then only copied or compared.
/// </summary>
internal sealed class MeasuresJson
{
    // Below this, a whole number is written the same as a long and as a double, and much faster.
    private const double LargestPlain = 1e15;
    private const int LongestNumber = 32;

    private readonly ArrayBufferWriter<byte> _written = new();
    private Field[] _fields = [];

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(KeyValuePair<string, double>[] measures)
    {
        if (measures.Length == 0)
            return "{}"u8;
        Expect(measures);
        _written.ResetWrittenCount();
        for (var index = 0; index < measures.Length; index++)
        {
            _written.Write(_fields[index].Opening);
            WriteNumber(measures[index].Value);
        }
        _written.Write("}"u8);
        return _written.WrittenSpan;
    }

    /// <exception cref="FormatException">The text is not an object of numbers.</exception>
    public KeyValuePair<string, double>[] Parse(ReadOnlySpan<byte> json)
    {
        if (ParseAsExpected(json) is { } usual)
            return usual;
        var measures = ParseAny(json);
        Expect(measures);
        return measures;
    }

    private static KeyValuePair<string, double>[] ParseAny(ReadOnlySpan<byte> json)
    {
        var measures = new List<KeyValuePair<string, double>>();
        var reader = new Utf8JsonReader(json);
        try
        {
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString()!;
                reader.Read();
                measures.Add(new(name, reader.GetDouble()));
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("the measures are damaged", error);
        }
        return [.. measures];
    }

    /// <summary>Reads the number at the start of a text. False if there is none, or an unusual one.</summary>
    private static bool TryRead(ReadOnlySpan<byte> text, out double value, out int length)
    {
        value = 0;
        length = 0;
        if (text is not [>= (byte)'0' and <= (byte)'9', ..])
            return false;
        if (Utf8Parser.TryParse(text, out long whole, out length) && text[length..] is [(byte)',' or (byte)'}', ..])
        {
            value = whole;
            return true;
        }
        return Utf8Parser.TryParse(text, out value, out length) && double.IsFinite(value);
    }

    private KeyValuePair<string, double>[]? ParseAsExpected(ReadOnlySpan<byte> json)
    {
        var measures = new KeyValuePair<string, double>[_fields.Length];
        for (var index = 0; index < measures.Length; index++)
        {
            var (name, opening) = _fields[index];
            if (!json.StartsWith(opening) || !TryRead(json[opening.Length..], out var value, out var length))
                return null;
            measures[index] = new(name, value);
            json = json[(opening.Length + length)..];
        }
        return json.SequenceEqual(measures.Length == 0 ? "{}"u8 : "}"u8) ? measures : null;
    }

    private void Expect(KeyValuePair<string, double>[] measures)
    {
        if (_fields.Length != measures.Length)
            Array.Resize(ref _fields, measures.Length);
        for (var index = 0; index < measures.Length; index++)
        {
            if (_fields[index].Name != measures[index].Key)
                _fields[index] = Field.Of(measures[index].Key, isFirst: index == 0);
        }
    }

    private void WriteNumber(double value)
    {
        var room = _written.GetSpan(LongestNumber);
        var isWritten = double.IsInteger(value) && Math.Abs(value) < LargestPlain
            ? Utf8Formatter.TryFormat((long)value, room, out var length)
            : Utf8Formatter.TryFormat(value, room, out length);
        if (!isWritten || !double.IsFinite(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "JSON has no such number.");
        _written.Advance(length);
    }

    /// <param name="Opening">All that stands between the number before and this one's.</param>
    private readonly record struct Field(string Name, byte[] Opening)
    {
        public static Field Of(string name, bool isFirst)
        {
            var quoted = new ArrayBufferWriter<byte>();
            using (var json = new Utf8JsonWriter(quoted))
                json.WriteStringValue(name);
            return new(name, [(byte)(isFirst ? '{' : ','), .. quoted.WrittenSpan, (byte)':']);
        }
    }
}
