using System.Runtime.CompilerServices;
using static System.Double;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>An operation with what its job needs before and after it.</summary>
/// <param name="Ready">When the operation before it in its job ends.</param>
/// <param name="Rest">The tail of the operation after it in its job.</param>
internal readonly record struct Visit(double Ready, double Time, double Rest);

/// <summary>
/// Consecutive operations of one machine, as the four longest paths that a schedule can take through them. Balas and
/// Vazacopoulos (Management Science 44, 1998) estimate a move by timing again the operations that it passes. This gives
/// their number in constant time, since a stretch that grows by one operation needs only its four paths.
/// </summary>
/// <param name="Work">From the machine before them to the machine after them.</param>
/// <param name="End">From any of their jobs to the machine after them.</param>
/// <param name="Tail">From the machine before them to the end of any of their jobs.</param>
/// <param name="Longest">From any of their jobs to the end of any.</param>
internal readonly record struct Stretch(double Work, double End, double Tail, double Longest)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Append(Visit last)
    {
        var work = Work + last.Time;
        var end = MaxNative(End, last.Ready) + last.Time;
        return new(work, end, MaxNative(Tail, work + last.Rest), MaxNative(Longest, end + last.Rest));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Prepend(Visit first)
    {
        var work = Work + first.Time;
        var tail = MaxNative(Tail, first.Rest) + first.Time;
        return new(work, MaxNative(End, first.Ready + work), tail, MaxNative(Longest, first.Ready + tail));
    }

    /// <summary>The longest path through them.</summary>
    /// <param name="free">When the operation before them on the machine ends.</param>
    /// <param name="after">The tail of the operation after them on the machine.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(double free, double after) =>
        MaxNative(MaxNative(Longest, End + after), free + MaxNative(Tail, Work + after));
}
