using System.Text;
using SQLitePCL;

namespace ExperimentGrid.Store.Sqlite;

/// <summary>A prepared statement, and the row at which it stands.</summary>
internal sealed class Statement(sqlite3_stmt handle) : IDisposable
{
    // Valid for as long as the handle, which only Dispose ends. SQLite takes 0 for a statement without a row.
    private nint _pointer = handle.DangerousGetHandle();

    /// <returns>SQLite's result code.</returns>
    public int Bind(int number, object? value) =>
        value switch
        {
            null => Native.BindNull(_pointer, number),
            long whole => Native.BindWhole(_pointer, number, whole),
            int whole => Native.BindWhole(_pointer, number, whole),
            bool flag => Native.BindWhole(_pointer, number, flag ? 1 : 0),
            double real => Native.BindReal(_pointer, number, real),
            string text => raw.sqlite3_bind_text(handle, number, Encoding.UTF8.GetBytes(text)),
            Utf8Text text => raw.sqlite3_bind_text(handle, number, text.Bytes.Span),
            byte[] bytes => raw.sqlite3_bind_blob(handle, number, bytes),
            _ => throw new ArgumentException($"SQLite has no type for {value.GetType()}.", nameof(value)),
        };

    /// <returns>SQLite's result code.</returns>
    public int Step() => raw.sqlite3_step(handle);

    public void Reset() => raw.sqlite3_reset(handle);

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
}

/// <summary>Text that is already encoded, and so need not pass through a string.</summary>
internal sealed record Utf8Text(ReadOnlyMemory<byte> Bytes);
