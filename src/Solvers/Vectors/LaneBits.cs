namespace ExperimentGrid.Solvers.Vectors;

internal static class LaneBits
{
    /// <summary>Each 32-bit lane's own bit.</summary>
    public static ReadOnlySpan<uint> All =>
        [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
}
