using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>The position at which a job would end, and the objective with it there.</summary>
internal record struct Placement(int Position, long Value);

/// <summary>What a problem gives <see cref="GreedySearch"/>: the best places for jobs in a partial sequence.</summary>
internal abstract class Placer
{
    /// <summary>How many jobs one call can place for the price of one.</summary>
    public virtual int Width => 1;

    public abstract long Evaluate(ReadOnlySpan<int> sequence);

    public abstract Operation[] Decode(int[] sequence);

    /// <summary>The best place for a job that is not in the sequence.</summary>
    /// <param name="value">The sequence's objective.</param>
    /// <param name="firstGap">Among equal places, the first from this gap on wins, going round.</param>
    public abstract Placement Add(ReadOnlySpan<int> sequence, long value, int job, int firstGap);

    /// <summary>For each of up to <see cref="Width"/> positions, the best other place for the job there.</summary>
    public abstract void Shift(
        ReadOnlySpan<int> sequence,
        long value,
        ReadOnlySpan<int> positions,
        int firstGap,
        Span<Placement> best
    );

    /// <summary>Adds each job at its first best place. If the clock stops it, the rest keep their order.</summary>
    public int[] Construct(int[] order, SearchClock clock)
    {
        int[] sequence = [.. order];
        long value = 0;
        for (var count = 0; count < order.Length && !clock.Poll(); count++)
        {
            var place = Add(sequence.AsSpan(0, count), value, order[count], firstGap: 0);
            Move.Insertion(count, place.Position).Apply(sequence);
            value = place.Value;
        }
        return sequence;
    }
}
