namespace ExperimentGrid.Experiments.Racing;

/// <summary>
/// Divides generated instances into batches, each with its share of every combination of options. A race takes the
/// batches in turn, so a later one need not be made before the earlier ones have left the question open.
/// </summary>
/// <param name="Total">The rows of all batches together.</param>
/// <param name="Made">How many batches to make.</param>
internal sealed record Batches(long Total, int Made)
{
    public const int All = int.MaxValue;

    // Most races end within the first, and going on to another interrupts the workers for a moment.
    private const int First = 1000;
    private const int Growth = 4;

    /// <summary>How many to make of the count that one combination has.</summary>
    public int Wanted(int count) => Within(Made - 1, count);

    /// <param name="number">Of an instance within its combination, from 1.</param>
    public int Of(int number, int count)
    {
        var batch = 0;
        while (Within(batch, count) < number)
            batch++;
        return batch;
    }

    private int Within(int batch, int count) =>
        (int)Math.Min(count, Math.Ceiling((double)count * First * Math.Pow(Growth, batch) / Total));
}
