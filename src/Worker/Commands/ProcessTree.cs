using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ExperimentGrid.Worker.Commands;

/// <summary>
/// A program with all that it starts. On Linux it leads a session of its own, which keeps orphans findable and the terminal's
/// Ctrl-C away; elsewhere only its living descendants can be found.
/// </summary>
internal static class ProcessTree
{
    private const int SigKill = 9;

    private static readonly string? SetSid = OperatingSystem.IsLinux() ? Programs.Find("setsid") : null;

    public static ProcessStartInfo StartInfo(IEnumerable<string> words)
    {
        string[] all = [.. SetSid is null ? words : words.Prepend(SetSid)];
        return new(all[0], all[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }

    public static long Memory(int root) =>
        OperatingSystem.IsLinux()
            ? Members(root).Sum(member => member.Pages) * Environment.SystemPageSize
            : WithProcess(root, process => process.WorkingSet64);

    /// <summary>Ends what stayed in the program's process group, at the cost of one system call.</summary>
    public static void KillGroup(int root) => _ = SetSid is null ? 0 : Signal(-root, SigKill);

    public static void Kill(int root)
    {
        if (!OperatingSystem.IsLinux())
        {
            WithProcess(root, process =>
            {
                process.Kill(entireProcessTree: true);
                return 0;
            });
            return;
        }

        // A member may fork between the look and the signal.
        for (var pass = 0; pass < 100 && Members(root) is [_, ..] members; pass++)
        {
            members.ForEach(member => _ = Signal(member.Id, SigKill));
            Thread.Sleep(Math.Min(pass, 10));
        }
    }

    private static List<Member> Members(int root)
    {
        var all = Directory.EnumerateDirectories("/proc").Select(Read).OfType<Member>().ToList();
        var (members, children) = (all.FindAll(each => each.Id == root || each.Session == root), all.ToLookup(each => each.Parent));
        for (var index = 0; index < members.Count; index++)
            members.AddRange(children[members[index].Id].Where(child => child.Session != root));
        return members;
    }

    private static Member? Read(string folder)
    {
        try
        {
            if (!int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id))
                return null;
            var stat = File.ReadAllText(Path.Combine(folder, "stat"));
            var fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return fields.Length < 22 || fields[0] == "Z" ? null : new(id, (int)Number(1), (int)Number(3), Number(21));

            long Number(int field) => long.Parse(fields[field], CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static long WithProcess(int id, Func<Process, long> use)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return use(process);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private sealed record Member(int Id, int Parent, int Session, long Pages);
}
