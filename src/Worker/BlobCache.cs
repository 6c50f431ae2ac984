using ExperimentGrid.Messages;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Worker;

/// <summary>The instances and files a worker has been sent. It tells the coordinator which, and is sent only the others.</summary>
internal sealed class BlobCache(IEnumerable<string> fileHashes)
{
    private const int SpareInstances = 64;
    private const long SpareBytes = 64 << 20;

    private readonly HashSet<string> _files = [.. fileHashes];
    private readonly Dictionary<string, Entry> _entries = [];
    private long _uses;

    public void Add(Blob[] blobs)
    {
        foreach (var blob in blobs)
            _entries.TryAdd(blob.Hash, new(blob.Content, new(() => Catalogue.FromJson(blob.Content))));
    }

    public byte[] Content(string hash) => _entries[hash].Content;

    public Lazy<Instance> Instance(string hash)
    {
        var entry = _entries[hash];
        entry.LastUse = ++_uses;
        return entry.Instance;
    }

    /// <summary>Forgets the instances unused for longest, and lists what stays until the next answer.</summary>
    public string[] Trim(IEnumerable<Assignment> unfinished)
    {
        var needed = unfinished.Select(work => work.Lease.Instance).Concat(_files).ToHashSet();
        var (count, bytes) = (0, 0L);
        foreach (
            var (hash, entry) in _entries.Where(pair => !needed.Contains(pair.Key)).OrderByDescending(pair => pair.Value.LastUse).ToList()
        )
        {
            if (++count > SpareInstances || bytes > SpareBytes)
                _entries.Remove(hash);
            bytes += entry.Content.Length;
        }
        return [.. _entries.Keys];
    }

    private sealed record Entry(byte[] Content, Lazy<Instance> Instance)
    {
        public long LastUse { get; set; }
    }
}
