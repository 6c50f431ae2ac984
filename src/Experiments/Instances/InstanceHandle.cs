using System.Security.Cryptography;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>
/// What is known of an instance without holding it. Unless it was small enough to keep, its content is read or drawn
/// again at each request, and is given out only if it still has the hash. Safe to share between threads.
/// </summary>
internal sealed class InstanceHandle
{
    private readonly Place _origin;
    private readonly Func<Instance?> _readAgain;
    private readonly Content? _kept;

    /// <param name="readAgain">Gives null if the instance is no longer where it was.</param>
    /// <param name="mayKeep">Says whether there is room for an instance with so many bytes of JSON.</param>
    public InstanceHandle(Instance instance, Place origin, Func<Instance?> readAgain, Func<long, bool> mayKeep)
    {
        var content = new Content(instance, instance.ToJson());
        Hash = content.Hash();
        Jobs = instance.Jobs;
        Machines = instance.Machines;
        Attributes = instance.Attributes;
        Objective = instance.Problem.Objectives.Count > 0 ? instance.Objective.Name : null;
        HasDefaultObjective = instance.ChosenObjective is null;
        Bytes = content.Json.Length;
        _origin = origin;
        _readAgain = readAgain;
        _kept = mayKeep(Bytes) ? content : null;
    }

    public string Hash { get; }

    public int Jobs { get; }

    public int Machines { get; }

    public IReadOnlyList<KeyValuePair<string, string>> Attributes { get; }

    /// <summary>The name of what is minimised. Null in a custom problem.</summary>
    public string? Objective { get; }

    public bool HasDefaultObjective { get; }

    /// <summary>The length of its JSON.</summary>
    public long Bytes { get; }

    /// <summary>The bytes that were hashed. The caller must not change them.</summary>
    /// <exception cref="InputException">The file has changed since it was hashed.</exception>
    public byte[] ToJson() => Fetch().Json;

    /// <exception cref="InputException">The file has changed since it was hashed.</exception>
    public Instance Load() => Fetch().Instance;

    /// <summary>Both forms, for the cost of one.</summary>
    /// <exception cref="InputException">The file has changed since it was hashed.</exception>
    public Content Fetch()
    {
        if (_kept is not null)
            return _kept;
        var instance = _readAgain() ?? throw Changed();
        var content = new Content(instance, instance.ToJson());
        return content.Hash() == Hash ? content : throw Changed();
    }

    private InputException Changed() =>
        new(_origin, "this changed while the experiment was being read. Run the same command again.");

    internal sealed record Content(Instance Instance, byte[] Json)
    {
        public string Hash() => Convert.ToHexStringLower(SHA256.HashData(Json));
    }
}
