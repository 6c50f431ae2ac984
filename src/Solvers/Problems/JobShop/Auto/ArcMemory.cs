using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>
/// Until which iteration one operation may not go before another again, or back to a machine. Pairs share the cells of
/// a table of fixed size, so once in a while a move is tabu for no reason, which does no harm.
/// </summary>
internal sealed unsafe class ArcMemory
{
    private const int Bits = 14;

    private readonly PinnedArrays _memory = new();
    private readonly long* _orderUntil;
    private readonly long* _optionUntil;

    public ArcMemory(int options)
    {
        _orderUntil = _memory.New<long>(1 << Bits);
        _optionUntil = _memory.New<long>(options);
    }

    /// <summary>The present iteration.</summary>
    public long Now { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ForbidsOrder(int earlier, int later) => _orderUntil[Cell(earlier, later)] > Now;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ForbidOrder(int earlier, int later, int tenure) => _orderUntil[Cell(earlier, later)] = Now + tenure;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ForbidsOption(int option) => _optionUntil[option] > Now;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ForbidOption(int option, int tenure) => _optionUntil[option] = Now + tenure;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Cell(int earlier, int later) =>
        ((uint)earlier * 0x9E3779B1 + (uint)later * 0x85EBCA77) >> (32 - Bits);
}
