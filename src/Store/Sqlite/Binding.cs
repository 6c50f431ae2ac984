namespace ExperimentGrid.Store.Sqlite;

/// <summary>A statement that is given its values one after another, without an object for each.</summary>
internal ref struct Binding(Database database, Statement statement)
{
    private int _count;

    public void AddWhole(long value) => database.Require(statement.BindWhole(Next(), value));

    public void AddReal(double? value) =>
        database.Require(value is { } real ? statement.BindReal(Next(), real) : statement.BindNull(Next()));

    public void AddText(ReadOnlySpan<byte> text) => database.Require(statement.BindText(Next(), text));

    public void AddOptionalText(byte[]? text) =>
        database.Require(text is null ? statement.BindNull(Next()) : statement.BindText(Next(), text));

    public void AddBlob(ReadOnlySpan<byte> blob) => database.Require(statement.BindBlob(Next(), blob));

    public readonly void Execute() => database.Execute(statement);

    private int Next() => ++_count;
}
