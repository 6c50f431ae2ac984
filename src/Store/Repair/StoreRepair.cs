using ExperimentGrid.Formats;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Copying;

namespace ExperimentGrid.Store.Repair;

/// <param name="Checked">Schedules that were checked again, whether they passed or not.</param>
/// <param name="Lost">The results that are known to be gone. One whose index entry is gone too leaves no trace.</param>
/// <param name="OtherLosses">What else is gone, a phrase each.</param>
internal sealed record RepairReport(long Kept, long Checked, List<Finding> Lost, List<string> OtherLosses)
{
    /// <summary>Where the damaged file is now.</summary>
    public string Damaged { get; init; } = "";
}

/// <summary>Replaces a damaged store by what can be saved. The caller holds the <see cref="FolderLock"/>.</summary>
internal static class StoreRepair
{
    private static readonly string[] LogEndings = ["-wal", "-journal"];

    /// <summary>Null if the store is sound, which leaves it as it is.</summary>
    public static RepairReport? Run(string folder)
    {
        if (IsSound(folder))
            return null;
        var path = Database.PathIn(folder);
        using var store = new StoreBuilder(path);
        RepairReport report;
        using (var pages = new PageFile(path))
        {
            var header = pages[1];
            if (PageFile.IsHeader(header))
                Schema.RequireKnown(path, owner: PageFile.Word(header, 68), format: PageFile.Word(header, 60));
            report = new Salvage(store).From(new RowCarver(pages).Rows());
        }
        return report with { Damaged = Replace(path, store.Finish()) };
    }

    private static bool IsSound(string folder)
    {
        try
        {
            using var store = StoreReader.Open(folder);
            var audit = new Audit(store);
            return !audit.Check().Any();
        }
        catch (FaultException fault) when (Database.IsDamage(fault))
        {
            return false;
        }
    }

    // SQLite would lay the old side files over the new store, so they go first, and with the damaged file.
    private static string Replace(string path, Draft repaired)
    {
        var damaged = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => Path.ChangeExtension(path, $"damaged-{number}.db"))
            .First(name => !File.Exists(name) && !File.Exists(name + "-wal"));
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(repaired.Path, File.GetUnixFileMode(path));
        foreach (var ending in LogEndings.Where(ending => File.Exists(path + ending)))
            File.Move(path + ending, damaged + ending, overwrite: true);
        File.Delete(path + "-shm");
        File.Replace(repaired.Path, path, damaged);
        return damaged;
    }
}
