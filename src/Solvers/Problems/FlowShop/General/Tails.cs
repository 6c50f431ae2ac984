using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// How long the last jobs of a sequence take from the moment each machine is free (Taillard, Eur. J. Oper. Res. 47,
/// 1990). Their releases add a floor: makespan = max(floor, max over k of (free(k) + tail(k))). Like
/// <see cref="Heads"/>, it keeps what it has computed.
/// </summary>
internal sealed unsafe class Tails(ShopInstance instance)
{
    private readonly int _machines = instance.Machines;
    private readonly MixedLine<OneLane, long> _line = new(instance.Links);

    // By the number of jobs that are left. A row leaves out the setups before the first of them.
    private readonly int[] _jobs = new int[instance.Jobs + 1];
    private readonly long[] _rows = new long[(instance.Jobs + 1) * instance.Machines];
    private readonly long[] _floors = new long[instance.Jobs + 1];
    private readonly long[] _withSetups = new long[instance.Machines];
    private int _known;

    /// <summary>The tail of some jobs that follow another. It is good until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<long> Of(int previous, ReadOnlySpan<int> jobs, out long floor)
    {
        var same = 0;
        while (same < _known && same < jobs.Length && _jobs[same + 1] == jobs[^(same + 1)])
            same++;
        for (var count = same + 1; count <= jobs.Length; count++)
            Prepend(jobs[^count], count);
        floor = _floors[jobs.Length];
        return WithSetups(previous, jobs.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepend(int job, int count)
    {
        fixed (long* tail = WithSetups(job, count - 1), row = &_rows[count * _machines], times = instance.Times(job))
            _line.Backward(tail, row, new(times));
        _floors[count] = Math.Max(_floors[count - 1], instance.Releases[job] + _rows[count * _machines]);
        _jobs[count] = job;
        _known = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<long> WithSetups(int previous, int count)
    {
        var row = _rows.AsSpan(count * _machines, _machines);
        if (count == 0 || instance.Setups is null)
            return row;
        var setups = instance.SetupsBetween(previous, _jobs[count]);
        for (var machine = 0; machine < row.Length; machine++)
            _withSetups[machine] = row[machine] + setups[machine];
        return _withSetups;
    }
}
