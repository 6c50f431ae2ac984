using System.Text;

namespace ExperimentGrid.Worker.Commands;

/// <summary>Drains a program's output, so that it never blocks, and keeps only the end.</summary>
internal sealed class OutputTail
{
    private readonly List<byte> _kept = [];
    private readonly int _most;

    public OutputTail(Stream stream, int most)
    {
        _most = most;
        Closed = DrainAsync(stream);
    }

    /// <summary>Completes when no process holds the other end any more.</summary>
    public Task Closed { get; }

    public string Text
    {
        get
        {
            lock (_kept)
            {
                return Encoding
                    .UTF8.GetString(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_kept)[Math.Max(0, _kept.Count - _most)..])
                    .Trim();
            }
        }
    }

    public string LastLine => Text is var text ? text[(text.AsSpan().LastIndexOfAny('\n', '\r') + 1)..].Trim('\uFEFF', ' ', '\t') : "";

    private async Task DrainAsync(Stream stream)
    {
        var block = new byte[8192];
        try
        {
            while (await stream.ReadAsync(block) is > 0 and var count)
            {
                lock (_kept)
                {
                    if (_kept.Count + count > 2 * _most)
                        _kept.RemoveRange(0, Math.Max(0, _kept.Count - _most));
                    _kept.AddRange(block.AsSpan(0, count));
                }
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The attempt is over, and its pipes were closed.
        }
    }
}
