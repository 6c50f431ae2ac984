using System.Runtime.InteropServices;
using MessagePack;

namespace ExperimentGrid.Messages;

/// <summary>Who solved a cell. The id is new for every process, and for every run that one serves.</summary>
/// <param name="Protocol">0 from a worker that sends none.</param>
[MessagePackObject]
internal sealed record WorkerInfo(
    [property: Key(0)] string Version,
    [property: Key(1)] Guid Id,
    [property: Key(2)] string Name,
    [property: Key(3)] string Host,
    [property: Key(4)] string Processor,
    [property: Key(5)] string Runtime,
    [property: Key(6)] int Cores,
    [property: Key(7)] int Threads,
    [property: Key(8)] bool AllowsCommands,
    [property: Key(9)] int Protocol = WorkerInfo.CurrentProtocol
)
{
    /// <summary>Raise it when a message changes its meaning, which may happen between two releases.</summary>
    public const int CurrentProtocol = 2;

    public static string Release(string version) => version.Split('+')[0];

    public static WorkerInfo OfThisProcess(int threads, bool allowsCommands) =>
        new(
            Solvers.Tool.Version,
            Guid.NewGuid(),
            $"{Environment.MachineName}/{Environment.ProcessId}",
            Environment.MachineName,
            ProcessorName(),
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}",
            Environment.ProcessorCount,
            threads,
            allowsCommands
        );

    // Linux and Windows tell the model without a native call; elsewhere the architecture has to do.
    private static string ProcessorName()
    {
        const string CpuInfo = "/proc/cpuinfo";
        var model = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo)
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(':', 2)[^1]
                .Trim()
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        return model ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
