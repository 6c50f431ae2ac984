using System.Collections.Concurrent;
using ExperimentGrid.Formats;
using ExperimentGrid.Store.Folders;

namespace ExperimentGrid.Store.Sqlite;

/// <summary>A store opened for writing, in today's format. The caller holds the <see cref="FolderLock"/>.</summary>
internal sealed class WriteAccess : IDisposable
{
    private static readonly ConcurrentDictionary<WriteAccess, string> Open = [];

    private readonly string _folder;
    private readonly Owner? _owner;
    private readonly int _format;
    private bool _inTransaction;

    public WriteAccess(string folder)
    {
        var path = Database.PathIn(folder);
        _folder = folder;
        _owner = Owner.Read(folder);
        PrepareFiles(path);
        Database = new(path, Database.Address(path, _owner is { HasLocks: false } ? Database.WithoutLocks : ""));
        try
        {
            // In this mode SQLite reads a log that an earlier run left without sharing memory.
            if (_owner is not null)
                Database.Script("PRAGMA locking_mode = EXCLUSIVE");
            _format = Schema.FormatOf(Database);
        }
        catch
        {
            Database.Dispose();
            throw;
        }
        Open[this] = Path.GetFullPath(path);
    }

    public Database Database { get; }

    /// <summary>Whether this process is writing that store.</summary>
    public static bool IsOpen(string path) => Open.Values.Contains(Path.GetFullPath(path));

    /// <summary>Begins the first transaction, in which the store is created or migrated.</summary>
    public void Start()
    {
        // Damage found later would come after new results had been written into it.
        Database.RequireSound();
        if (_owner is null)
        {
            Database.Script("PRAGMA journal_mode = WAL");
        }
        else
        {
            Database.Script("PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL");
            Database.WaitForLocks(TimeSpan.FromMinutes(10));
        }

        // A removed row is overwritten, so that a repair, which reads every page, cannot bring it back.
        Database.Script("PRAGMA secure_delete = ON");
        Database.Script("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
        BeginTransaction();
        if (_format == Schema.Blank)
            Database.Script(Schema.Create);
        else if (_format == 1)
            Migration.Upgrade(Database);
    }

    public void Write(string sql, params ReadOnlySpan<object?> values)
    {
        if (!_inTransaction)
            BeginTransaction();
        Database.Execute(sql, values);
    }

    /// <summary>Like <see cref="Write"/>, for a statement that is run very often.</summary>
    public Binding Bind(string sql)
    {
        if (!_inTransaction)
            BeginTransaction();
        return Database.Bind(sql);
    }

    public void Commit()
    {
        if (!_inTransaction)
            return;
        RequireOwnership();
        Database.Execute("COMMIT");
        _inTransaction = false;
    }

    public void Dispose()
    {
        Database.Dispose();
        Open.TryRemove(this, out _);
    }

    private static void PrepareFiles(string path)
    {
        // SQLite would create it for its owner alone to write, whatever the umask of a group's folder allows.
        if (!File.Exists(path))
            File.Create(path).Dispose();

        // Side files without content that a colleague's reader left, and that would keep this run out.
        string[] sideFiles = [path + "-wal", path + "-shm"];
        var isEmpty = new FileInfo(sideFiles[0]) is not { Exists: true, Length: > 0 };
        if (isEmpty && sideFiles.Any(file => File.Exists(file) && !FileSystem.MayWrite(file)))
            Array.ForEach(sideFiles, File.Delete);
    }

    private void BeginTransaction()
    {
        RequireOwnership();
        Database.Execute("BEGIN IMMEDIATE");
        _inTransaction = true;
    }

    private void RequireOwnership()
    {
        if (_owner is not null && Owner.Read(_folder) != _owner)
        {
            throw new FaultException(
                $"another run has taken over {_folder}, since this one stood still or was cut off from the folder. "
                    + "Stored results are intact."
            );
        }
    }
}
