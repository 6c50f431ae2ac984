using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ExperimentGrid.Worker.Commands;

/// <summary>
/// A small second process that is told which solvers are running. A killed worker can clean nothing up, but its end closes the
/// pipe, and the guard then ends those solvers and removes their folders.
/// </summary>
internal sealed class Guard : IDisposable
{
    public const string Verb = "guard";
    public const string FolderPrefix = "expgrid-";

    private readonly Process _process;

    /// <param name="self">The words that start this tool.</param>
    public Guard(string[] self, string folder) => _process = Process.Start(ProcessTree.StartInfo([.. self, Verb, folder]))!;

    /// <summary>The guard's side.</summary>
    public static int Watch(string folder)
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        var running = new HashSet<int>();
        while (int.TryParse(Console.In.ReadLine(), CultureInfo.InvariantCulture, out var id))
            _ = id > 0 ? running.Add(id) : running.Remove(-id);
        foreach (var id in running)
            ProcessTree.Kill(id);
        if (Path.GetFileName(folder).StartsWith(FolderPrefix, StringComparison.Ordinal))
            CommandRunner.Remove(folder);
        return 0;
    }

    public void Started(int id) => Tell(id);

    public void Ended(int id) => Tell(-id);

    public void Dispose()
    {
        lock (_process)
            _process.StandardInput.BaseStream.Dispose();
        _process.WaitForExit(TimeSpan.FromSeconds(5));
        _process.Dispose();
    }

    private void Tell(int id)
    {
        try
        {
            lock (_process)
                _process.StandardInput.WriteLine(id.ToString(CultureInfo.InvariantCulture));
        }
        catch (IOException)
        {
            // Without its guard the worker still ends its solvers itself, unless it is killed too.
        }
    }
}
