using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Enumeration;

namespace ExperimentGrid.Worker.Commands.Processes;

/// <summary>
/// A program with all that it starts. On Linux it leads a session of its own, which keeps orphans findable and the
/// terminal's Ctrl-C away; elsewhere only the program itself is watched, and its living descendants are ended with it.
/// </summary>
/// <param name="isNew">It has only just started, so that no process with an earlier number belongs to it.</param>
internal sealed class ProcessTree(int root, bool isNew)
{
    private HashSet<int>? _strangers = isNew ? null : [];
    private HashSet<int> _known = [root];

    /// <summary>Those found so far that are still alive.</summary>
    public List<Member> Known() =>
        OperatingSystem.IsLinux() ? [.. _known.Select(Member.Read).OfType<Member>()] : RootAlone();

    /// <summary>Also looks for new members. A process that proves to be a stranger is not read again.</summary>
    public List<Member> Find()
    {
        if (!OperatingSystem.IsLinux())
            return RootAlone();
        var ids = AllIds();
        _strangers ??= Earlier(ids);
        _strangers.IntersectWith(ids);
        var unsorted = ids.Where(id => !_strangers.Contains(id)).Select(Member.Read).OfType<Member>().ToList();
        var members = unsorted.FindAll(each => each.Session == root || _known.Contains(each.Id));
        var children = unsorted.Except(members).ToLookup(each => each.Parent);
        for (var index = 0; index < members.Count; index++)
            members.AddRange(children[members[index].Id]);
        _known = [.. members.Select(member => member.Id)];
        _strangers.UnionWith(unsorted.Select(each => each.Id).Except(_known));
        return members;
    }

    /// <summary>Asks every member to end. Windows has no such request, so there the program is ended.</summary>
    public void Signal(int signal)
    {
        if (OperatingSystem.IsWindows())
        {
            Kill();
            return;
        }
        foreach (var member in Find())
            _ = Libc.Kill(member.Id, signal);
    }

    /// <summary>Ends what stayed in the program's process group, at the cost of one system call.</summary>
    public void KillGroup()
    {
        if (OperatingSystem.IsLinux())
            _ = Libc.Kill(-root, Libc.SigKill);
    }

    public void Kill()
    {
        if (!OperatingSystem.IsLinux())
        {
            UseRoot(process => process.Kill(entireProcessTree: true));
            return;
        }

        // A member may fork between the look and the signal.
        for (var pass = 0; pass < 100 && Find() is [_, ..] members; pass++)
        {
            members.ForEach(member => _ = Libc.Kill(member.Id, Libc.SigKill));
            Thread.Sleep(Math.Min(pass, 10));
        }
        KillGroup();
    }

    private static List<int> AllIds()
    {
        var entries = new FileSystemEnumerable<int>("/proc", IdOf);
        return [.. entries.Where(id => id > 0)];

        static int IdOf(ref FileSystemEntry entry) =>
            int.TryParse(entry.FileName, CultureInfo.InvariantCulture, out var id) ? id : 0;
    }

    // Numbers are given out in turn, and /proc/loadavg ends with the latest. If they have wrapped, all are read.
    private HashSet<int> Earlier(List<int> ids)
    {
        var last = File.Exists("/proc/loadavg") ? File.ReadAllText("/proc/loadavg").Split(' ')[^1] : "";
        var isInOrder = int.TryParse(last, CultureInfo.InvariantCulture, out var latest) && latest >= root;
        return isInOrder ? [.. ids.Where(id => id < root)] : [];
    }

    private List<Member> RootAlone()
    {
        var members = new List<Member>();
        UseRoot(process =>
            members.Add(new(root, 0, root, 'R', process.TotalProcessorTime.TotalSeconds, process.WorkingSet64, false))
        );
        return members;
    }

    private void UseRoot(Action<Process> use)
    {
        try
        {
            using var process = Process.GetProcessById(root);
            use(process);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            // It has ended.
        }
    }
}
