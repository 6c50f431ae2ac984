using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExperimentGrid.Solvers.Vectors;

/// <summary>The runtime's own vector, which works on any processor.</summary>
internal readonly unsafe struct PortableLanes<T>(Vector<T> lanes) : ILanes<PortableLanes<T>, T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<T> _lanes = lanes;

    public static int Count => Vector<T>.Count;

    public static PortableLanes<T> Indices => new(Vector<T>.Indices);

    [MethodImpl(Inline)]
    public static PortableLanes<T> All(T value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Load(T* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Min(PortableLanes<T> a, PortableLanes<T> b) =>
        new(Vector.MinNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Max(PortableLanes<T> a, PortableLanes<T> b) =>
        new(Vector.MaxNative(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> IfEqual(
        PortableLanes<T> a,
        PortableLanes<T> b,
        PortableLanes<T> then,
        PortableLanes<T> otherwise
    ) =>
        new(Vector.ConditionalSelect(Vector.Equals(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Select(PortableLanes<T> mask, PortableLanes<T> then, PortableLanes<T> otherwise) =>
        new(Vector.ConditionalSelect(mask._lanes, then._lanes, otherwise._lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Only(uint bits, PortableLanes<T> value)
    {
        var own = Vector.Create(bits) & Vector.LoadUnsafe(in LaneBits.All[0]);
        return new(Vector.AndNot(value._lanes, Vector.Equals(own, Vector<uint>.Zero).As<uint, T>()));
    }

    [MethodImpl(Inline)]
    public static uint WhereLess(PortableLanes<T> a, PortableLanes<T> b)
    {
        var less = Vector.LessThan(a._lanes, b._lanes).As<T, int>();
        return Vector<int>.Count switch
        {
            4 => less.AsVector128().ExtractMostSignificantBits(),
            8 => less.AsVector256().ExtractMostSignificantBits(),
            _ => (uint)less.AsVector512().ExtractMostSignificantBits(),
        };
    }

    [MethodImpl(Inline)]
    public static void AddProducts(PortableLanes<T> a, PortableLanes<T> b, void* sums)
    {
        if (typeof(T) == typeof(ushort))
        {
            var one = a._lanes.As<T, ushort>();
            var other = b._lanes.As<T, ushort>();
            ((Vector<uint>*)sums)[0] += Vector.WidenLower(one) * Vector.WidenLower(other);
            ((Vector<uint>*)sums)[1] += Vector.WidenUpper(one) * Vector.WidenUpper(other);
        }
        else
        {
            var one = a._lanes.As<T, int>();
            var other = b._lanes.As<T, int>();
            ((Vector<long>*)sums)[0] += Vector.WidenLower(one) * Vector.WidenLower(other);
            ((Vector<long>*)sums)[1] += Vector.WidenUpper(one) * Vector.WidenUpper(other);
        }
    }

    [MethodImpl(Inline)]
    public static bool AllGreater(PortableLanes<T> a, PortableLanes<T> b) => Vector.GreaterThanAll(a._lanes, b._lanes);

    [MethodImpl(Inline)]
    public static bool AllLess(PortableLanes<T> a, PortableLanes<T> b) => Vector.LessThanAll(a._lanes, b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> Gather(int* table, PortableLanes<T> index)
    {
        var indices = index._lanes.As<T, int>();
        if (Avx2.IsSupported && Vector<int>.Count == 8)
            return new(Avx2.GatherVector256(table, indices.AsVector256(), 4).AsVector().As<int, T>());
        if (Vector<int>.Count == 4)
        {
            return new(
                Vector128.Create(
                    table[indices[0]],
                    table[indices[1]],
                    table[indices[2]],
                    table[indices[3]]
                ).AsVector().As<int, T>()
            );
        }

        for (var lane = 0; lane < Vector<int>.Count; lane++)
            indices = indices.WithElement(lane, table[indices[lane]]);
        return new(indices.As<int, T>());
    }

    [MethodImpl(Inline)]
    public static PortableLanes<T> Lookup(int* table, int length, PortableLanes<T> index) => Gather(table, index);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator +(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator -(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator *(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator /(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator &(PortableLanes<T> a, PortableLanes<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator >>(PortableLanes<T> a, int bits) => new(a._lanes >> bits);

    [MethodImpl(Inline)]
    public void Store(T* destination) => _lanes.Store(destination);
}
