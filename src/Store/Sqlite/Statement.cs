using System.Text;
using SQLitePCL;

namespace ExperimentGrid.Store.Sqlite;

/// <summary>A prepared statement, and the row at which it stands.</summary>
internal sealed class Statement(sqlite3_stmt handle) : IDisposable
{
    // Valid for as long as the handle, which only Dispose ends. SQLite takes 0 for a statement without a row.
    private nint _pointer = handle.DangerousGetHandle();

    /// <returns>SQLite's result code, as do the other methods that bind.</returns>
    public int Bind(int number, object? value) =>
        value switch
        {
            null => BindNull(number),
            long whole => BindWhole(number, whole),
            int whole => BindWhole(number, whole),
            bool flag => BindWhole(number, flag ? 1 : 0),
            double real => BindReal(number, real),
            string text => BindText(number, Encoding.UTF8.GetBytes(text)),
            Utf8Text text => BindText(number, text.Bytes.Span),
            byte[] bytes => BindBlob(number, bytes),
            _ => throw new ArgumentException($"SQLite has no type for {value.GetType()}.", nameof(value)),
        };

    public int BindNull(int number) => Native.BindNull(_pointer, number);

    public int BindWhole(int number, long value) => Native.BindWhole(_pointer, number, value);

    public int BindReal(int number, double value) => Native.BindReal(_pointer, number, value);

    public int BindText(int number, ReadOnlySpan<byte> text) =>
        Native.BindText(_pointer, number, NotNull(text), text.Length, Native.Copy);

    public int BindBlob(int number, ReadOnlySpan<byte> blob) =>
        Native.BindBlob(_pointer, number, NotNull(blob), blob.Length, Native.Copy);

    /// <returns>SQLite's result code.</returns>
    public int Step() => Native.Step(_pointer);

    public void Reset() => _ = Native.Reset(_pointer);

    public bool IsNull(int column) => Native.ColumnType(_pointer, column) == raw.SQLITE_NULL;

    public long Whole(int column) => Native.ColumnWhole(_pointer, column);

    public bool Flag(int column) => Whole(column) != 0;

    public double Real(int column) => Native.ColumnReal(_pointer, column);

    public double? OptionalReal(int column) => IsNull(column) ? null : Real(column);

    /// <summary>A blob or a text as SQLite holds it, valid until the next step.</summary>
    public unsafe ReadOnlySpan<byte> Span(int column)
    {
        // In this order, since asking for the blob may change its length.
        var start = Native.ColumnBlob(_pointer, column);
        return new((void*)start, Native.ColumnBytes(_pointer, column));
    }

    public byte[] Bytes(int column) => Span(column).ToArray();

    public string Text(int column) => Encoding.UTF8.GetString(Span(column));

    public string? OptionalText(int column) => IsNull(column) ? null : Text(column);

    /// <summary>The rest of the row, each value a long, a double, a string, bytes or null.</summary>
    public object?[] Values(int first)
    {
        var values = new object?[raw.sqlite3_column_count(handle) - first];
        for (var column = first; column < first + values.Length; column++)
        {
            values[column - first] = Native.ColumnType(_pointer, column) switch
            {
                raw.SQLITE_INTEGER => Whole(column),
                raw.SQLITE_FLOAT => Real(column),
                raw.SQLITE_TEXT => Text(column),
                raw.SQLITE_BLOB => Bytes(column),
                _ => null,
            };
        }
        return values;
    }

    public void Dispose()
    {
        _pointer = 0;
        handle.Dispose();
    }

    // An empty span has no address, and SQLite would take that for NULL.
    private static ReadOnlySpan<byte> NotNull(ReadOnlySpan<byte> bytes) => bytes.IsEmpty ? "-"u8 : bytes;
}

/// <summary>Text that is already encoded, and so need not pass through a string.</summary>
internal sealed record Utf8Text(ReadOnlyMemory<byte> Bytes);
