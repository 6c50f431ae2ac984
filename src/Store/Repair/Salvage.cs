using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Copying;

namespace ExperimentGrid.Store.Repair;

/// <summary>Builds a new store from what is left of a damaged one, and keeps only results that hold.</summary>
internal sealed class Salvage(StoreBuilder store)
{
    private readonly SalvagedAxes _axes = new(store);
    private readonly HashSet<CellKey> _kept = [];
    private readonly Dictionary<long, CellKey> _cellOfRow = [];
    private readonly SortedDictionary<long, FailureEntry> _failures = [];
    private readonly HashSet<(long Row, CellKey Cell)> _indexed = [];
    private readonly Dictionary<CellKey, string> _lost = [];

    public RepairReport From(IEnumerable<CarvedRow> rows)
    {
        var form = new EntryCheck();
        foreach (var (row, values) in rows)
        {
            if (row is { } number)
                AddRow(number, values, form);
            else
                AddIndexEntry(values);
        }
        foreach (var failure in _failures.Values)
            store.Add(failure);
        CompareWithIndex();
        _axes.Complete();
        DropOrphans();
        store.Database.Script(Migration.Correction);
        var check = new EntryCheck();
        CheckResults(check);

        var names = new CellNames(store.Database, _axes.Matrix);
        var lost = _lost
            .Where(each => !_kept.Contains(each.Key))
            .OrderBy(each => (each.Key.Instance, each.Key.Setting, each.Key.Seed))
            .Select(each => new Finding(names.Cell(each.Key), each.Value));
        return new(_kept.Count, check.Checked, [.. lost], _axes.Losses);
    }

    private void AddRow(long row, object?[] values, EntryCheck form)
    {
        if (ResultEntry.From(row, values) is { } result)
        {
            _cellOfRow[row] = result.Cell;
            if (form.Fault(result, instance: null) is { } fault)
                _lost[result.Cell] = fault;
            else if (_kept.Add(result.Cell))
                store.Add(result);
        }
        else if (FailureEntry.From(values) is { } failure)
        {
            _failures[row] = failure;
        }
        else
        {
            _axes.AddRow(row, values);
        }
    }

    private void AddIndexEntry(object?[] values)
    {
        if (values is [long instance, long setting, long seed, long row])
            _indexed.Add((row, new(instance, setting, seed)));
        else if (values is [string hash, long id])
            _axes.AddHash(id, hash);
    }

    // The index names the results that are gone, and shows up a row that has come to bear another cell's key.
    private void CompareWithIndex()
    {
        foreach (var (row, cell) in _indexed)
        {
            if (_failures.GetValueOrDefault(row)?.Cell == cell)
                continue;
            if (!_kept.Contains(cell))
                _lost.TryAdd(cell, "its page is damaged");

            // The index of failures has entries of the same form, so one entry that confirms a row is enough.
            if (!_cellOfRow.TryGetValue(row, out var stated) || _indexed.Contains((row, stated)))
                continue;
            Drop(stated, "its row and the index disagree on the cell");
        }
    }

    private void DropOrphans()
    {
        foreach (var cell in _kept.Where(cell => !_axes.Has(cell)).ToList())
            Drop(cell, "its instance or its setting is lost");
        store.Database.Script(
            """
            DELETE FROM failures
            WHERE instance NOT IN (SELECT id FROM instances) OR setting NOT IN (SELECT id FROM settings)
            """
        );
    }

    private void CheckResults(EntryCheck check)
    {
        var wrong = new List<(CellKey Cell, string Fault)>();
        foreach (var (id, _, content) in InstanceEntry.All(store.Database))
        {
            var instance = new Lazy<Instance?>(() => content is [] ? null : Catalogue.FromJson(content));
            foreach (var result in ResultEntry.Of(store.Database, id))
            {
                if (check.Fault(result, instance.Value) is { } fault)
                    wrong.Add((result.Cell, fault));
            }
        }
        foreach (var (cell, fault) in wrong)
            Drop(cell, fault);
    }

    private void Drop(CellKey cell, string fault)
    {
        const string Sql = "DELETE FROM results WHERE instance = ?1 AND setting = ?2 AND seed = ?3";
        store.Database.Execute(Sql, cell.Instance, cell.Setting, cell.Seed);
        _kept.Remove(cell);
        _lost[cell] = fault;
    }
}
