using MessagePack;

namespace ExperimentGrid.Messages;

// A worker registers, and from then on has one Exchange open at a time. It repeats that Exchange until it is answered,
// and the coordinator repeats its answer, so any message may be lost, delayed or doubled.

/// <summary>A message that <see cref="Serialization.WorkSerializer"/> carries.</summary>
internal interface IWorkMessage;

/// <summary>Its keys and those of <see cref="WorkerRefused"/> never change, so that any two versions can tell each other apart.</summary>
[MessagePackObject]
internal sealed record RegisterWorker([property: Key(0)] WorkerInfo Worker) : IWorkMessage;

[MessagePackObject]
internal sealed record WorkerRefused([property: Key(0)] string Reason) : IWorkMessage;

/// <param name="Epoch">Names this start of the coordinator.</param>
/// <param name="Plan">Names the numbering of searches. While it stays the same, a worker keeps its work across epochs.</param>
[MessagePackObject]
internal sealed record WorkerAccepted(
    [property: Key(0)] Guid Epoch,
    [property: Key(1)] string Plan,
    [property: Key(2)] string Problem,
    [property: Key(3)] Method[] Methods,
    [property: Key(4)] TimeSpan? Timeout,
    [property: Key(5)] long? MemoryLimit
) : IWorkMessage;

/// <summary>Delivers outcomes, renews the leases in Held, hands back all others, and asks for more.</summary>
[MessagePackObject]
internal sealed record Exchange(
    [property: Key(0)] Guid Epoch,
    [property: Key(1)] Guid Worker,
    [property: Key(2)] long Number,
    [property: Key(3)] Outcome[] Outcomes,
    [property: Key(4)] int[] Held,
    [property: Key(5)] string[] Cached,
    [property: Key(6)] bool Leaving
) : IWorkMessage;

/// <summary>Sent only once the Exchange's outcomes are durable.</summary>
[MessagePackObject]
internal sealed record ExchangeAnswered(
    [property: Key(0)] Guid Epoch,
    [property: Key(1)] long Number,
    [property: Key(2)] Lease[] Leases,
    [property: Key(3)] Blob[] Blobs,
    [property: Key(4)] int[] Revoked
) : IWorkMessage;

/// <summary>The coordinator has restarted, or had given this worker up.</summary>
[MessagePackObject]
internal sealed record RegistrationLapsed : IWorkMessage;

[MessagePackObject]
internal sealed record ExperimentEnded : IWorkMessage;

[MessagePackObject]
internal sealed record WorkerLeft([property: Key(0)] Guid Worker) : IWorkMessage;

/// <summary>A piece of a serialized message. Akka drops frames over 128,000 bytes in silence.</summary>
[MessagePackObject]
internal sealed record Chunk(
    [property: Key(0)] string Manifest,
    [property: Key(1)] Guid Transfer,
    [property: Key(2)] int Index,
    [property: Key(3)] int Count,
    [property: Key(4)] byte[] Bytes
) : IWorkMessage;

/// <summary>A worker's line for the coordinator's log, such as a solver's stack trace. Losing one loses no work.</summary>
internal sealed record WorkerNoted(string Worker, string Text);
