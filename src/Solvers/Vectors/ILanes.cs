namespace ExperimentGrid.Solvers.Vectors;

/// <summary>
/// A vector of numbers, one neighbour to a lane. .NET has no public interface over its vector widths,
/// so the kernels are written once against this one.
/// </summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, ...</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf All(T value);

    static abstract TSelf Load(T* source);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf IfEqual(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <param name="mask">Each lane has all its bits set, or none.</param>
    static abstract TSelf Select(TSelf mask, TSelf then, TSelf otherwise);

    /// <summary>The lanes whose bits are set, and 0 in the others. For 32-bit lanes only.</summary>
    static abstract TSelf Only(uint bits, TSelf value);

    /// <summary>A bit for each lane in which a is less than b. For 32-bit lanes only.</summary>
    static abstract uint WhereLess(TSelf a, TSelf b);

    /// <summary>
    /// Adds a times b to a sum for each lane. The sums are uint for lanes of ushort, and long for those of int or long.
    /// </summary>
    static abstract void AddProducts(TSelf a, TSelf b, void* sums);

    static abstract bool AllGreater(TSelf a, TSelf b);

    static abstract bool AllLess(TSelf a, TSelf b);

    /// <summary>table[index] in each lane. For 32-bit lanes only.</summary>
    static abstract TSelf Gather(int* table, TSelf index);

    /// <summary>
    /// Like <see cref="Gather"/>, and faster where the table is short. Its length is a multiple of 32.
    /// </summary>
    static abstract TSelf Lookup(int* table, int length, TSelf index);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator >>(TSelf a, int bits);

    void Store(T* destination);
}
