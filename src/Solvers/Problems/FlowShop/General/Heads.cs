using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// When each machine is free after the first jobs of a sequence, and what those jobs cost. It keeps what it has
/// computed, so only the jobs after the first difference from the last sequence are timed.
/// </summary>
internal sealed class Heads(ShopInstance instance)
{
    private readonly int _machines = instance.Machines;
    private readonly int[] _jobs = new int[instance.Jobs];
    private readonly long[] _free = new long[(instance.Jobs + 1) * instance.Machines];
    private readonly long[] _costs = new long[instance.Jobs + 1];
    private int _known;

    /// <param name="cost">What the jobs add to the objective, if that is a sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<long> After(ReadOnlySpan<int> jobs, out long cost)
    {
        for (var position = jobs.CommonPrefixLength(_jobs.AsSpan(0, _known)); position < jobs.Length; position++)
        {
            var previous = position == 0 ? SetupTimes.Initial : jobs[position - 1];
            var free = Row(position + 1);
            Row(position).CopyTo(free);
            var added = ShopTiming.AppendAll(instance, previous, jobs.Slice(position, 1), free);
            _costs[position + 1] = _costs[position] + added;
            _jobs[position] = jobs[position];
            _known = position + 1;
        }
        cost = _costs[jobs.Length];
        return Row(jobs.Length);
    }

    private Span<long> Row(int count) => _free.AsSpan(count * _machines, _machines);
}
