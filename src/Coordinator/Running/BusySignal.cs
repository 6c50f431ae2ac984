using System.Diagnostics;
using Akka.Actor;
using ExperimentGrid.Messages;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>
/// Speaks for the coordinator's actor while one step holds it up, such as the check of a huge schedule or a slow disk.
/// Workers would take its silence for a dead connection, and rejoin.
/// </summary>
internal sealed class BusySignal(Links links, IActorRef coordinator)
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    // A coordinator that hangs for good must not keep its workers for good.
    private static readonly TimeSpan LongestStep = TimeSpan.FromMinutes(10);

    private long _lastStep = Stopwatch.GetTimestamp();

    /// <summary>To be called by the actor for every message. It has several a second.</summary>
    public void NoteStep() => Volatile.Write(ref _lastStep, Stopwatch.GetTimestamp());

    /// <summary>To be called once a period, on another thread than the actor's.</summary>
    public void SendIfHeldUp()
    {
        var heldUp = Stopwatch.GetElapsedTime(Volatile.Read(ref _lastStep));
        if (heldUp < Period / 2 || heldUp > LongestStep)
            return;
        foreach (var peer in links.Peers)
            peer.Tell(new CoordinatorBusy(), coordinator);
    }
}
