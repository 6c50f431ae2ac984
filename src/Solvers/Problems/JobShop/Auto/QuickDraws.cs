using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

internal static class QuickDraws
{
    /// <summary>From 0 to count - 1. It has no loop, at the price of a bias of count in 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Below(this RandomStream random, int count) => (int)((random.Next() >> 32) * (uint)count >> 32);
}
