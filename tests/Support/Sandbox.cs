using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Store;
using Microsoft.Data.Sqlite;

namespace ExperimentGrid.Tests.Support;

/// <summary>A test's own empty folder, and the processes that it starts there.</summary>
public abstract class Sandbox : IDisposable
{
    private readonly List<Running> _started = [];

    internal static string Tool { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "expgrid.exe" : "expgrid");

    internal string Folder { get; } = Directory.CreateTempSubdirectory("test-").FullName;

    internal Dictionary<string, string> Variables { get; } = [];

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        Worker.Commands.CommandRunner.Remove(Folder);
        GC.SuppressFinalize(this);
    }

    internal static TcpListener Occupy(out int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        port = ((IPEndPoint)listener.LocalEndpoint).Port;
        return listener;
    }

    internal string At(string name) => Path.Combine(Folder, name);

    internal string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    internal string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }

    internal string Script(string name, string body)
    {
        Write(name, $"#!/bin/sh\n{body}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(At(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return At(name);
    }

    internal void Copy(string source, string name)
    {
        var files = Directory.GetFiles(source, "*", SearchOption.AllDirectories);
        foreach (var file in files.Select(file => Path.GetRelativePath(source, file)))
        {
            if (!file.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj" or "results"))
                Write(Path.Combine(name, file), File.ReadAllBytes(Path.Combine(source, file)));
        }
    }

    internal Running Launch(string program, params string[] words)
    {
        var start = new ProcessStartInfo(program, words) { WorkingDirectory = Folder };

        // Mapping code twice slows every start, and a limit on file size would stop it.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";

        // The tool optimises every loop at once, for fair times. Without that, a start takes a third less.
        start.Environment["DOTNET_TC_QuickJitForLoops"] = "1";
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        _started.Add(new Running(start));
        return _started[^1];
    }

    internal Running Start(string line, params string[] more) => Launch(Tool, [.. line.Split(' '), .. more]);

    internal Task<Finished> Expgrid(string line, int code = 0) => Start(line).Ends(code);

    internal async Task<List<JsonNode>> Rows(string folder = "out") =>
        [
            .. (await Expgrid($"export {folder} --format jsonl --schedules"))
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)),
        ];

    /// <summary>Each cell without what may differ from run to run.</summary>
    internal List<string> Outcomes(string folder)
    {
        using var store = StoreReader.Open(At(folder));
        return [.. store.Rows().Select(Outcome)];

        string Outcome(CellRow row) =>
            $"{row.Cell} {row.Result.Objective} {row.Result.Rounds} {Convert.ToHexString(store.Schedule(row.Result))}";
    }

    internal List<CellRow> Stored(string folder = "out")
    {
        using var store = StoreReader.Open(At(folder));
        return [.. store.Rows()];
    }

    internal int Done(string folder = "out") => Stored(folder).Count(row => row.State == CellState.Done);

    internal object Sql(string statement, string folder = "out")
    {
        using var connection = new SqliteConnection($"Data Source={Database.PathIn(At(folder))};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(statement, connection);
        return command.ExecuteScalar();
    }
}
