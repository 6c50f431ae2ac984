using System.Runtime.CompilerServices;

namespace ExperimentGrid.Solvers.Vectors;

/// <summary>A single 64-bit number, so that a kernel also serves as its own scalar version.</summary>
internal readonly unsafe record struct OneLane(long Value) : ILanes<OneLane, long>
{
    public static int Count => 1;

    public static OneLane Indices => default;

    public static OneLane All(long value) => new(value);

    public static OneLane Load(long* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Min(OneLane a, OneLane b) => new(Branchless.Min(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Max(OneLane a, OneLane b) => new(Branchless.Max(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane IfEqual(OneLane a, OneLane b, OneLane then, OneLane otherwise) =>
        a.Value == b.Value ? then : otherwise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Select(OneLane mask, OneLane then, OneLane otherwise) =>
        new((then.Value & mask.Value) | (otherwise.Value & ~mask.Value));

    public static OneLane Only(uint bits, OneLane value) => new(value.Value * (bits & 1));

    public static uint WhereLess(OneLane a, OneLane b) => a.Value < b.Value ? 1u : 0;

    public static void AddProducts(OneLane a, OneLane b, void* sums) => *(long*)sums += a.Value * b.Value;

    public static bool AllGreater(OneLane a, OneLane b) => a.Value > b.Value;

    public static bool AllLess(OneLane a, OneLane b) => a.Value < b.Value;

    public static OneLane Gather(int* table, OneLane index) => new(table[index.Value]);

    public static OneLane Lookup(int* table, int length, OneLane index) => Gather(table, index);

    public static OneLane operator +(OneLane a, OneLane b) => new(a.Value + b.Value);

    public static OneLane operator -(OneLane a, OneLane b) => new(a.Value - b.Value);

    public static OneLane operator *(OneLane a, OneLane b) => new(a.Value * b.Value);

    public static OneLane operator /(OneLane a, OneLane b) => new(a.Value / b.Value);

    public static OneLane operator &(OneLane a, OneLane b) => new(a.Value & b.Value);

    public static OneLane operator >>(OneLane a, int bits) => new(a.Value >> bits);

    public void Store(long* destination) => *destination = Value;
}
