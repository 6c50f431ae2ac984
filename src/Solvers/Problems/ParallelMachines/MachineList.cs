using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>The jobs of one machine in their order, with their times.</summary>
internal sealed class MachineList(UnrelatedInstance instance, int machine)
{
    private const int FirstCapacity = 16;

    private int[] _jobs = new int[FirstCapacity];
    private long[] _setups = new long[FirstCapacity];
    private MachineEnd[] _before = [.. Enumerable.Repeat(MachineEnd.Idle, FirstCapacity + 1)];

    public int Machine => machine;

    public int Count { get; private set; }

    public MachineEnd Last { get; private set; } = MachineEnd.Idle;

    /// <summary>The most that an insertion can save by coming between two jobs.</summary>
    public long LongestSetup { get; private set; }

    public ReadOnlySpan<int> Jobs => _jobs.AsSpan(0, Count);

    /// <summary>The setup before each job.</summary>
    public ReadOnlySpan<long> Setups => _setups.AsSpan(0, Count);

    /// <summary>The machine's state before each job, and after the last.</summary>
    public ReadOnlySpan<MachineEnd> Before => _before.AsSpan(0, Count + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int position, int job)
    {
        Reserve(Count + 1);
        _jobs.AsSpan(position..Count).CopyTo(_jobs.AsSpan(position + 1));
        _jobs[position] = job;
        Count++;
        TimeFrom(position);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int position, int count)
    {
        _jobs.AsSpan((position + count)..Count).CopyTo(_jobs.AsSpan(position));
        Count -= count;
        TimeFrom(position);
    }

    public void Assign(ReadOnlySpan<int> jobs)
    {
        Reserve(jobs.Length);
        jobs.CopyTo(_jobs);
        Count = jobs.Length;
        TimeFrom(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(MachineList other)
    {
        Reserve(other.Count);
        other.Jobs.CopyTo(_jobs);
        other.Setups.CopyTo(_setups);
        other.Before.CopyTo(_before);
        Count = other.Count;
        Last = other.Last;
        LongestSetup = other.LongestSetup;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TimeFrom(int first)
    {
        var last = _before[first];
        for (var position = first; position < Count; position++)
        {
            _setups[position] = instance.Setup(machine, last.Job, _jobs[position]);
            last = UnrelatedTiming.Append(instance, machine, last, _jobs[position]);
            _before[position + 1] = last;
        }
        Last = last;
        long longest = 0;
        foreach (var setup in Setups)
            longest = Branchless.Max(longest, setup);
        LongestSetup = longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (count <= _jobs.Length)
            return;
        Array.Resize(ref _jobs, 2 * count);
        Array.Resize(ref _setups, 2 * count);
        Array.Resize(ref _before, 2 * count + 1);
    }
}
