using System.Globalization;
using ExperimentGrid.Solvers.Model;
using MessagePack;

namespace ExperimentGrid.Messages;

/// <summary>
/// Names a search by what it is: the short hashes of its instance and its method, and its seed. So it means the same
/// to a coordinator that was restarted with more seeds, settings or instances.
/// </summary>
[MessagePackObject]
internal readonly record struct SearchKey(
    [property: Key(0)] long Instance,
    [property: Key(1)] long Method,
    [property: Key(2)] int Seed
)
{
    /// <summary>The first 64 bits of a hash.</summary>
    public static long Short(string hash) =>
        long.Parse(hash.AsSpan(0, 16), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
}

/// <summary>A solver with all its parameters but the one that its checkpoints stand for.</summary>
/// <param name="Key">Its short hash.</param>
[MessagePackObject]
internal sealed record Method(
    [property: Key(0)] long Key,
    [property: Key(1)] string Solver,
    [property: Key(2)] int Version,
    [property: Key(3)] Dictionary<string, string> Parameters,
    [property: Key(4)] MethodFile[] Files
);

/// <summary>A file that a command needs beside it, or a plug-in's.</summary>
[MessagePackObject]
internal sealed record MethodFile(
    [property: Key(0)] string Name,
    [property: Key(1)] string Hash,
    [property: Key(2)] bool Executable
);

/// <summary>An instance or a file, under the SHA-256 hash of its content.</summary>
/// <param name="Content">Null for a large one, which the worker fetches piece by piece.</param>
[MessagePackObject]
internal sealed record Blob(
    [property: Key(0)] string Hash,
    [property: Key(1)] int Length,
    [property: Key(2)] byte[]? Content
);

/// <summary>How a search is run after workers have died with it, to find out whether it is the cause.</summary>
internal enum Precaution : byte
{
    None,

    /// <summary>In a process of its own. If that dies while the worker lives, the search is to blame.</summary>
    OwnProcess,

    /// <summary>As before, and the coordinator is told of its start, in case it takes the whole worker along.</summary>
    Trial,
}

/// <summary>One search: the cells of an instance, a method and a seed that differ only in their checkpoint.</summary>
[MessagePackObject]
internal sealed record Lease(
    [property: Key(0)] SearchKey Search,
    [property: Key(1)] long[] Checkpoints,
    [property: Key(2)] Precaution Precaution = Precaution.None
)
{
    /// <summary>A search on trial has passed once it has run for so long.</summary>
    public const double TrialSeconds = 1;

    [IgnoreMember]
    public int Seed => Search.Seed;
}

/// <summary>What a search has given: results, a failure, or both if it failed after some checkpoints.</summary>
/// <param name="Seconds">How long it kept its thread.</param>
[MessagePackObject]
internal sealed record Outcome(
    [property: Key(0)] SearchKey Search,
    [property: Key(1)] CellResult[] Results,
    [property: Key(2)] Failure? Failure,
    [property: Key(3)] double Seconds
)
{
    /// <summary>How long the worker keeps it back, in case a signal that cut it short is about to arrive.</summary>
    [IgnoreMember]
    public TimeSpan HoldBack { get; init; }

    /// <summary>Asked when that time is over. True drops the outcome.</summary>
    [IgnoreMember]
    public Func<bool>? WasCutShort { get; init; }
}

/// <param name="Objective">Claimed, in the instance's whole units.</param>
/// <param name="Reported">Numbers that an external solver printed, which nothing can check.</param>
/// <param name="Notes">The JSON of <see cref="Solvers.Commands.RunNotes"/>.</param>
/// <param name="ProcessorShare">For a search with a time budget, the share of that time in which it had a core.</param>
[MessagePackObject]
internal sealed record CellResult(
    [property: Key(0)] long Checkpoint,
    [property: Key(1)] long Objective,
    [property: Key(2)] byte[] Schedule,
    [property: Key(3)] long Rounds,
    [property: Key(4)] double Seconds,
    [property: Key(5)] byte[] Improvements,
    [property: Key(6)] Dictionary<string, double>? Reported = null,
    [property: Key(7)] string? Notes = null,
    [property: Key(8)] double? ProcessorShare = null
);

/// <param name="Output">All that a command printed.</param>
[MessagePackObject]
internal sealed record Failure(
    [property: Key(0)] FailureKind Kind,
    [property: Key(1)] string Message,
    [property: Key(2)] string? Output = null
);
