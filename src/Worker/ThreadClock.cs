using System.Runtime.InteropServices;

namespace ExperimentGrid.Worker;

/// <summary>The processor time of the calling thread, which shows whether a timed search had a core to itself.</summary>
internal static class ThreadClock
{
    /// <summary>Null on systems other than Linux and macOS.</summary>
    public static double? Seconds() =>
        (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS()) && GetTime(OperatingSystem.IsLinux() ? 3 : 16, out var time) == 0
            ? time.Seconds + time.Nanoseconds / 1e9
            : null;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
