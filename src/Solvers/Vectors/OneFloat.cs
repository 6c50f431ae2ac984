namespace ExperimentGrid.Solvers.Vectors;

/// <summary>A single float, so that a kernel of floats also serves as its own scalar version.</summary>
internal readonly unsafe record struct OneFloat(float Value) : ILanes<OneFloat, float>
{
    public static int Count => 1;

    public static OneFloat Indices => default;

    private int Bits => BitConverter.SingleToInt32Bits(Value);

    public static OneFloat All(float value) => new(value);

    public static OneFloat Load(float* source) => new(*source);

    public static OneFloat Min(OneFloat a, OneFloat b) => new(float.MinNative(a.Value, b.Value));

    public static OneFloat Max(OneFloat a, OneFloat b) => new(float.MaxNative(a.Value, b.Value));

    public static OneFloat IfEqual(OneFloat a, OneFloat b, OneFloat then, OneFloat otherwise) =>
        a.Value == b.Value ? then : otherwise;

    public static OneFloat Select(OneFloat mask, OneFloat then, OneFloat otherwise) =>
        mask.Bits == 0 ? otherwise : then;

    public static OneFloat Only(uint bits, OneFloat value) => (bits & 1) == 0 ? default : value;

    public static uint WhereLess(OneFloat a, OneFloat b) => a.Value < b.Value ? 1u : 0;

    public static bool AllGreater(OneFloat a, OneFloat b) => a.Value > b.Value;

    public static bool AllLess(OneFloat a, OneFloat b) => a.Value < b.Value;

    public static OneFloat operator +(OneFloat a, OneFloat b) => new(a.Value + b.Value);

    public static OneFloat operator -(OneFloat a, OneFloat b) => new(a.Value - b.Value);

    public static OneFloat operator *(OneFloat a, OneFloat b) => new(a.Value * b.Value);

    public static OneFloat operator /(OneFloat a, OneFloat b) => new(a.Value / b.Value);

    public static OneFloat operator &(OneFloat a, OneFloat b) => new(BitConverter.Int32BitsToSingle(a.Bits & b.Bits));

    public static OneFloat operator >>(OneFloat a, int bits) => throw OnlyForIntegers();

    public static void AddProducts(OneFloat a, OneFloat b, void* sums) => throw OnlyForIntegers();

    public static OneFloat Gather(int* table, OneFloat index) => throw OnlyForIntegers();

    public static OneFloat Lookup(int* table, int length, OneFloat index) => throw OnlyForIntegers();

    public void Store(float* destination) => *destination = Value;

    private static NotSupportedException OnlyForIntegers() => new("The lanes must hold integers.");
}
