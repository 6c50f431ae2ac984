using System.Text;
using ExperimentGrid.Formats;
using ExperimentGrid.Store.Folders;
using ExperimentGrid.Store.Sqlite;
using SQLitePCL;

namespace ExperimentGrid.Store;

/// <summary>A connection to a store. Every statement goes through here, so every fault gets plain words.</summary>
/// <remarks>
/// It is for one thread at a time. It calls SQLite's own interface, since ADO.NET costs as much as an insert itself.
/// </remarks>
internal sealed class Database : IDisposable
{
    public const string FileName = "results.db";

    /// <summary>64 MB. A run takes the instances in turn, so one instance's results lie on many pages.</summary>
    public const string LargeCache = "PRAGMA cache_size = -65536";

    private readonly sqlite3 _connection;
    private readonly Dictionary<string, Statement> _prepared = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Statement> _preparedByText = [];

    static Database()
    {
        Batteries_V2.Init();

        // The count of its memory takes a lock at every allocation. This is refused, harmlessly, once SQLite is in use.
        const int MemoryStatistics = 9;
        _ = raw.sqlite3_config(MemoryStatistics, 0);
    }

    /// <param name="path">The store that messages name.</param>
    /// <param name="address">What SQLite opens: see <see cref="Address"/>. Empty for a temporary database.</param>
    public Database(string path, string address)
    {
        Path = path;
        const int Flags = raw.SQLITE_OPEN_URI | raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_CREATE
            | raw.SQLITE_OPEN_NOMUTEX;
        var code = raw.sqlite3_open_v2(address, out _connection, Flags, null);
        if (code != raw.SQLITE_OK)
        {
            using (_connection)
                throw Explain(code);
        }
        WaitForLocks(TimeSpan.FromSeconds(30));
    }

    /// <summary>An option of <see cref="Address"/>.</summary>
    public static string WithoutLocks => OperatingSystem.IsWindows() ? "vfs=win32-none" : "vfs=unix-none";

    public string Path { get; }

    public string Folder => System.IO.Path.GetDirectoryName(Path) is { Length: > 0 } folder ? folder : ".";

    public long LastRow => raw.sqlite3_last_insert_rowid(_connection);

    /// <summary>For a file that is read without locks: whether someone has written to it since it was opened.</summary>
    public Func<bool>? HasChanged { get; init; }

    /// <summary>Clears away what was made for this connection.</summary>
    public Action? Closed { get; init; }

    private bool IsLockingError =>
        raw.sqlite3_extended_errcode(_connection)
            is raw.SQLITE_IOERR_LOCK or raw.SQLITE_IOERR_RDLOCK or raw.SQLITE_IOERR_UNLOCK;

    public static string PathIn(string folder) => System.IO.Path.Combine(folder, FileName);

    /// <param name="options">As in https://sqlite.org/uri.html.</param>
    public static string Address(string path, string options)
    {
        var parts = System.IO.Path.GetFullPath(path).Split(System.IO.Path.DirectorySeparatorChar);
        var escaped = string.Join('/', parts.Select(Uri.EscapeDataString));
        return $"file://{(escaped.StartsWith('/') ? "" : "/")}{escaped}?{options}";
    }

    /// <summary>Tells what <see cref="Damaged"/> gave from faults that leave the store sound.</summary>
    public static bool IsDamage(FaultException fault) => fault.InnerException is InvalidDataException;

    public static bool IsLackOfLocks(FaultException fault) => fault.InnerException is NotSupportedException;

    public void WaitForLocks(TimeSpan patience) =>
        raw.sqlite3_busy_timeout(_connection, (int)patience.TotalMilliseconds);

    /// <summary>Runs several statements that take no values.</summary>
    public void Script(string sql) => Require(raw.sqlite3_exec(_connection, sql));

    public void Execute(string sql, params ReadOnlySpan<object?> values) => Execute(Prepare(sql, values));

    public Binding Bind(string sql) => new(this, Prepare(sql, []));

    public void Execute(Statement statement)
    {
        try
        {
            Advance(statement);
        }
        finally
        {
            statement.Reset();
        }
    }

    public long Number(string sql, params object?[] values) => Query(sql, row => row.Whole(0), values).First();

    /// <summary>Rows as they are read. One statement cannot be enumerated twice at once.</summary>
    public IEnumerable<T> Query<T>(string sql, Func<Statement, T> map, params object?[] values)
    {
        var statement = Prepare(sql, values);
        try
        {
            while (Advance(statement))
                yield return map(statement);
        }
        finally
        {
            statement.Reset();
        }
    }

    /// <summary>Replaces another database's content by this one's, as it stands at one moment.</summary>
    public void CopyTo(Database target)
    {
        using var backup = raw.sqlite3_backup_init(target._connection, "main", _connection, "main");
        if (backup.IsInvalid)
            throw target.Explain(raw.sqlite3_errcode(target._connection));
        var code = raw.sqlite3_backup_step(backup, -1);
        if (code == raw.SQLITE_DONE)
            return;
        var isWriting = code is raw.SQLITE_FULL or raw.SQLITE_IOERR or raw.SQLITE_CANTOPEN;
        throw (isWriting ? target : this).Explain(code, raw.sqlite3_errstr(code).utf8_to_string());
    }

    /// <summary>Reads every page, to see that the tables hold together.</summary>
    public void RequireSound()
    {
        var fault = Query("PRAGMA main.quick_check(1)", row => row.Text(0)).First();
        if (fault != "ok")
            throw Damaged(fault.Split('\n')[^1]);
    }

    public void Require(int code)
    {
        if (code != raw.SQLITE_OK)
            throw Explain(code);
    }

    public void RequireUnchanged()
    {
        if (HasChanged?.Invoke() == true)
            throw Changed();
    }

    public FaultException Damaged(string cause, Exception? error = null)
    {
        if (HasChanged?.Invoke() == true)
            return Changed();
        var advice = $"'expgrid repair {Folder}' saves the results that are intact.";
        var message = $"{Path} is damaged ({cause}). It has been left as it is. {advice}";
        return new(message, new InvalidDataException(cause, error));
    }

    public void Dispose()
    {
        foreach (var statement in _preparedByText.Values)
            statement.Dispose();
        _connection.Dispose();
        Closed?.Invoke();
    }

    private Statement Prepare(string sql, ReadOnlySpan<object?> values)
    {
        // Most statements are constants, which are found without hashing their text.
        if (!_prepared.TryGetValue(sql, out var statement) && !_preparedByText.TryGetValue(sql, out statement))
        {
            Require(raw.sqlite3_prepare_v2(_connection, Encoding.UTF8.GetBytes(sql), out var handle));
            statement = new Statement(handle);
            _prepared[sql] = statement;
            _preparedByText[sql] = statement;
        }
        for (var index = 0; index < values.Length; index++)
            Require(statement.Bind(index + 1, values[index]));
        return statement;
    }

    private bool Advance(Statement statement) =>
        statement.Step() switch
        {
            raw.SQLITE_ROW => true,
            raw.SQLITE_DONE => false,
            var code => throw Explain(code),
        };

    private FaultException Changed() =>
        new($"a run began to write {Path} while it was being read. Give the same command again.");

    private FaultException Explain(int code) => Explain(code, raw.sqlite3_errmsg(_connection).utf8_to_string());

    private FaultException Explain(int code, string cause) =>
        code switch
        {
            raw.SQLITE_IOERR when IsLockingError => new(
                $"{Path} is on a file system without locks. Set {FileSystem.SharedVariable}=1, and try again.",
                new NotSupportedException(cause)
            ),
            raw.SQLITE_FULL or raw.SQLITE_IOERR => new(
                $"cannot use {Path}: the disk is full, over its quota or failing ({cause}). "
                    + "Stored results are intact. Free some space, then run the same command again."
            ),
            raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY or raw.SQLITE_PERM => new(
                $"cannot open {Path}: check its permissions and those of its folder, and that the disk is not full."
            ),
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED => new(
                $"{Path} is locked by another program. Close that, and try again."
            ),
            raw.SQLITE_TOOBIG => new($"{Path} cannot hold an instance or a schedule of more than 1 GB."),
            _ => Damaged(cause),
        };
}
