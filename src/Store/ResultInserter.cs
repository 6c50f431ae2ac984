using System.Text;
using ExperimentGrid.Store.Copying;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Store;

/// <summary>Writes rows of results, many with one statement, which saves SQLite a search for each.</summary>
internal sealed class ResultInserter(WriteAccess store)
{
    private const int RowsAStatement = 32;
    private const string Row = "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";

    // Any fault ends the run before its commit. OR FAIL spares SQLite the journal by which it would undo the statement.
    private const string InsertOne = $"INSERT OR FAIL INTO results VALUES {Row}";
    private static readonly string InsertMany =
        InsertOne + string.Concat(Enumerable.Repeat($", {Row}", RowsAStatement - 1));

    private readonly MeasuresJson _measures = new();

    public void Insert(ReadOnlySpan<(CellKey Cell, long Worker, CheckedResult Result)> rows)
    {
        while (!rows.IsEmpty)
        {
            var count = rows.Length >= RowsAStatement ? RowsAStatement : 1;
            var binding = store.Bind(count == 1 ? InsertOne : InsertMany);
            foreach (var (cell, worker, result) in rows[..count])
                Bind(ref binding, cell, worker, result);
            binding.Execute();
            rows = rows[count..];
        }
    }

    private void Bind(ref Binding values, CellKey cell, long worker, CheckedResult result)
    {
        var isSolved = result.Notes is not { NoSolution: true };
        double? objective = isSolved ? result.Objective : null;
        var improvements = isSolved ? result.Improvements : [];
        var schedule = isSolved ? result.Schedule : [];
        var measures = _measures.Write(result.Measures);
        var notes = result.Notes is null ? null : Encoding.UTF8.GetBytes(result.Notes.ToJson());
        var checksum = Checksum.Of(
            objective,
            measures,
            result.Rounds,
            result.Seconds,
            result.ProcessorShare,
            improvements,
            schedule,
            notes
        );

        values.AddWhole(cell.Instance);
        values.AddWhole(cell.Setting);
        values.AddWhole(cell.Seed);
        values.AddWhole(worker);
        values.AddReal(objective);
        values.AddText(measures);
        values.AddWhole(result.Rounds);
        values.AddReal(result.Seconds);
        values.AddReal(result.ProcessorShare);
        values.AddBlob(improvements);
        values.AddBlob(schedule);
        values.AddOptionalText(notes);
        values.AddWhole(checksum);
    }
}
