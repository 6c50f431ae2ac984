using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExperimentGrid.Solvers.Vectors;

/// <summary>A 512-bit vector, which the runtime does not choose by itself. Needs AVX-512.</summary>
internal readonly unsafe struct WideLanes<T>(Vector512<T> lanes) : ILanes<WideLanes<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<T> _lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public static WideLanes<T> Indices => new(Vector512<T>.Indices);

    [MethodImpl(Inline)]
    public static WideLanes<T> All(T value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static WideLanes<T> Min(WideLanes<T> a, WideLanes<T> b) =>
        new(Vector512.MinNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> Max(WideLanes<T> a, WideLanes<T> b) =>
        new(Vector512.MaxNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> IfEqual(WideLanes<T> a, WideLanes<T> b, WideLanes<T> then, WideLanes<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> Select(WideLanes<T> mask, WideLanes<T> then, WideLanes<T> otherwise) =>
        new(Vector512.ConditionalSelect(mask._lanes, then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> Only(uint bits, WideLanes<T> value)
    {
        var own = Vector512.Create(bits) & Vector512.LoadUnsafe(in LaneBits.All[0]);
        return new(Vector512.AndNot(value._lanes, Vector512.Equals(own, Vector512<uint>.Zero).As<uint, T>()));
    }

    [MethodImpl(Inline)]
    public static uint WhereLess(WideLanes<T> a, WideLanes<T> b) =>
        (uint)Vector512.LessThan(a._lanes, b._lanes).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static void AddProducts(WideLanes<T> a, WideLanes<T> b, void* sums)
    {
        if (typeof(T) == typeof(ushort))
        {
            var one = a._lanes.As<T, ushort>();
            var other = b._lanes.As<T, ushort>();
            ((Vector512<uint>*)sums)[0] += Vector512.WidenLower(one) * Vector512.WidenLower(other);
            ((Vector512<uint>*)sums)[1] += Vector512.WidenUpper(one) * Vector512.WidenUpper(other);
        }
        else
        {
            var one = a._lanes.As<T, int>();
            var other = b._lanes.As<T, int>();
            ((Vector512<long>*)sums)[0] += Vector512.WidenLower(one) * Vector512.WidenLower(other);
            ((Vector512<long>*)sums)[1] += Vector512.WidenUpper(one) * Vector512.WidenUpper(other);
        }
    }

    [MethodImpl(Inline)]
    public static bool AllGreater(WideLanes<T> a, WideLanes<T> b) => Vector512.GreaterThanAll(a._lanes, b._lanes);

    [MethodImpl(Inline)]
    public static bool AllLess(WideLanes<T> a, WideLanes<T> b) => Vector512.LessThanAll(a._lanes, b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> Gather(int* table, WideLanes<T> index)
    {
        var indices = index._lanes.AsInt32();
        var (lower, upper) =
            (Avx2.GatherVector256(table, indices.GetLower(), 4), Avx2.GatherVector256(table, indices.GetUpper(), 4));
        return new(Vector512.Create(lower, upper).As<int, T>());
    }

    [MethodImpl(Inline)]
    public static WideLanes<T> Lookup(int* table, int length, WideLanes<T> index)
    {
        if (length > 320)
            return Gather(table, index);

        // One permutation picks from 32 entries, at a fraction of a gather's cost.
        var indices = index._lanes.AsInt32();
        var found = Avx512F.PermuteVar16x32x2(Vector512.Load(table), indices, Vector512.Load(table + 16));
        for (var from = 32; from < length; from += 32)
        {
            var further =
                Avx512F.PermuteVar16x32x2(Vector512.Load(table + from), indices, Vector512.Load(table + from + 16));
            found = Vector512.ConditionalSelect(
                Vector512.GreaterThanOrEqual(indices, Vector512.Create(from)),
                further,
                found
            );
        }
        return new(found.As<int, T>());
    }

    [MethodImpl(Inline)]
    public static WideLanes<T> operator +(WideLanes<T> a, WideLanes<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator -(WideLanes<T> a, WideLanes<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator *(WideLanes<T> a, WideLanes<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator /(WideLanes<T> a, WideLanes<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator &(WideLanes<T> a, WideLanes<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator >>(WideLanes<T> a, int bits) => new(a._lanes >> bits);

    [MethodImpl(Inline)]
    public void Store(T* destination) => _lanes.Store(destination);
}
