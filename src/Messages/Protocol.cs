using MessagePack;

namespace ExperimentGrid.Messages;

// A worker registers, and from then on has one Exchange open at a time. It repeats that Exchange until it is answered,
// and the coordinator repeats its answer, so any message may be lost, delayed or doubled.

/// <summary>A message that <see cref="Serialization.WorkSerializer"/> carries.</summary>
internal interface IWorkMessage;

/// <summary>Its keys and those of <see cref="WorkerRefused"/> never change, so that any version is told why.</summary>
[MessagePackObject]
internal sealed record RegisterWorker([property: Key(0)] WorkerInfo Worker) : IWorkMessage;

[MessagePackObject]
internal sealed record WorkerRefused([property: Key(0)] string Reason) : IWorkMessage;

/// <summary>The terms of the experiment.</summary>
/// <param name="Epoch">Names this start of the coordinator.</param>
/// <param name="Plugins">Files that must be loaded before the problem can be found.</param>
/// <param name="Lease">How long the worker may be silent.</param>
[MessagePackObject]
internal sealed record WorkerAccepted(
    [property: Key(0)] Guid Epoch,
    [property: Key(1)] string Problem,
    [property: Key(2)] MethodFile[] Plugins,
    [property: Key(3)] Method[] Methods,
    [property: Key(4)] TimeSpan Lease,
    [property: Key(5)] TimeSpan? Timeout,
    [property: Key(6)] long? MemoryLimit
) : IWorkMessage;

/// <summary>Delivers outcomes, claims the searches that it lists, hands back all others, and asks for more.</summary>
[MessagePackObject]
internal sealed record Exchange(
    [property: Key(0)] Guid Epoch,
    [property: Key(1)] Guid Worker,
    [property: Key(2)] long Number,
    [property: Key(3)] Outcome[] Outcomes,
    [property: Key(4)] Holdings Holdings,
    [property: Key(5)] bool Leaving
) : IWorkMessage;

/// <summary>All that a worker has.</summary>
/// <param name="Undelivered">Finished, and to come with a later exchange.</param>
/// <param name="OnTrial">About to start or only just started; see <see cref="Precaution.Trial"/>.</param>
/// <param name="Blobs">The short hashes of the blobs that it has or is fetching.</param>
/// <param name="BytesInUse">The size of those that its queued and running searches need.</param>
[MessagePackObject]
internal sealed record Holdings(
    [property: Key(0)] SearchKey[] Queued,
    [property: Key(1)] RunningSearch[] Running,
    [property: Key(2)] SearchKey[] Undelivered,
    [property: Key(3)] SearchKey? OnTrial,
    [property: Key(4)] long[] Blobs,
    [property: Key(5)] long BytesInUse
)
{
    public bool HasSearches() => Queued.Length + Running.Length + Undelivered.Length > 0;
}

/// <param name="Seconds">How long it has run, without the time in which its worker stood still.</param>
[MessagePackObject]
internal readonly record struct RunningSearch([property: Key(0)] SearchKey Search, [property: Key(1)] double Seconds);

/// <summary>Sent only once the Exchange's outcomes are durable.</summary>
[MessagePackObject]
internal sealed record ExchangeAnswered(
    [property: Key(0)] Guid Epoch,
    [property: Key(1)] long Number,
    [property: Key(2)] Lease[] Leases,
    [property: Key(3)] Blob[] Blobs,
    [property: Key(4)] SearchKey[] Revoked
) : IWorkMessage;

/// <summary>The coordinator has restarted, or had given this worker up.</summary>
[MessagePackObject]
internal sealed record RegistrationLapsed : IWorkMessage;

/// <summary>The coordinator lives, and will answer when it has ended something long.</summary>
[MessagePackObject]
internal sealed record CoordinatorBusy : IWorkMessage;

[MessagePackObject]
internal sealed record ExperimentEnded : IWorkMessage;

[MessagePackObject]
internal sealed record WorkerLeft([property: Key(0)] Guid Worker) : IWorkMessage;

/// <summary>A worker's line for the coordinator's log, such as a stack trace. Losing one loses no work.</summary>
internal sealed record WorkerNoted(string Worker, string Text);
