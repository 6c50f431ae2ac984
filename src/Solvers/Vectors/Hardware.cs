using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExperimentGrid.Solvers.Vectors;

internal static class Hardware
{
    /// <summary>Whether <see cref="WideLanes{T}"/> can be used, and is worth using, on this processor.</summary>
    public static bool HasWideLanes => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;
}
