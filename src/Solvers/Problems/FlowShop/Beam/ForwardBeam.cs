using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Grows sequences at their end, for flow time, and for the makespan of any other line than one of plain buffers. The
/// guide is a weighted mean of the time that each machine has spent on anything but processing. Under flow time that is
/// charged once for each job still to come, with a little of the work done, and added to the ends so far. The weights
/// are our own, fitted on generated instances. The children are valued one to a lane.
/// </summary>
internal sealed unsafe class ForwardBeam<TLine, TLanes>(ShopInstance instance, TLine line)
    : Beam(instance, 2 * instance.Machines + 2, ColumnsOf(instance))
    where TLine : struct, ILine<TLanes, float>
    where TLanes : struct, ILanes<TLanes, float>
{
    private const int Block = JobColumns.Block;

    private readonly bool _hasSetups = instance.Setups is not null;
    private readonly bool _isSum = instance.MinimisesSum;
    private readonly AlignedBuffer<float> _weights = new(instance.Machines);

    // A vector for each machine, and one more for scratch.
    private readonly AlignedBuffer<float> _free = new((instance.Machines + 1) * TLanes.Count);
    private float _workWeight;

    // The jobs that the children of the present layer have left.
    private int _left;

    public override double CostOfANode => 0.8 * (Instance.Jobs / 32.0 + 3);

    protected override bool DependsOnLastJob => _hasSetups;

    // A node's state is when each machine is free, each machine's work, and then these two.
    private int SumOfEnds => 2 * Machines;

    private int LastJob => 2 * Machines + 1;

    protected override void Begin(float* root, long bound) => root[LastJob] = SetupTimes.Initial;

    protected override void BeginLayer(int placed)
    {
        _left = Instance.Jobs - placed - 1;
        var share = (float)_left / Instance.Jobs;
        var weight = _isSum ? _left * (0.8f + 1.1f * share) : 1;
        var slope = _isSum ? 0.17f + 0.35f * share : share - 0.45f;
        for (var k = 0; k < Machines; k++)
        {
            var earliness = (Machines - 1f - 2 * k) / Math.Max(1, Machines - 1);
            _weights.Start[k] = _left == 0 ? 0 : weight * (1 + slope * earliness) / Machines;
        }
        _workWeight = _isSum ? 0.12f * _left / Machines : 0;

        // In the end, the last machine's idle time is all in which makespans differ.
        if (_left == 0 && !_isSum)
            _weights.Start[Machines - 1] = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(int node, float* state, uint* open)
    {
        var machines = Machines;
        var weights = _weights.Start;
        var common = state[SumOfEnds];
        float work = 0;
        for (var k = 0; k < machines; k++)
        {
            common -= weights[k] * state[machines + k];
            work += state[machines + k];
        }
        common += _workWeight * work;
        var setups = (machines + 2 + ((int)state[LastJob] + 1) * machines) * Block;
        for (var column = 0; column < Columns.Count; column += TLanes.Count)
        {
            var lanes = BitsAt<TLanes>(open, column);
            if (lanes == 0)
                continue;
            var jobs = Columns[column];
            var own = typeof(TLine) == typeof(BufferLine<TLanes, float>)
                ? WithBuffers(state, jobs, jobs + setups)
                : WithAnyLinks(state, jobs, jobs + setups);
            own += TLanes.All(_workWeight) * TLanes.Load(jobs + (machines + 1) * Block);
            Offer(own + TLanes.All(common), lanes, node, column, atBack: false, _free.Start + machines * TLanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Extend(float* parent, float* child, int job, ReadOnlySpan<float> times, bool atBack)
    {
        var machines = times.Length;
        var setups = Instance.SetupsBetween((int)parent[LastJob], job);
        float end = Instance.Releases[job];
        for (var k = 0; k < machines; k++)
        {
            end = float.MaxNative(end, setups.IsEmpty ? parent[k] : parent[k] + setups[k]) + times[k];
            child[k] = end;
            child[machines + k] = parent[machines + k] + times[k];
        }
        child[SumOfEnds] = _isSum ? parent[SumOfEnds] + end : 0;
        child[LastJob] = job;
        if (typeof(TLine) == typeof(BufferLine<TLanes, float>))
            return;

        var links = Instance.Links;
        for (var k = machines - 2; k >= 0; k--)
        {
            var startOfNext = end - times[k + 1];
            end = links[k] == Link.NoWait ? startOfNext : child[k];
            if (links[k] != Link.Buffer)
                child[k] = startOfNext;
        }
    }

    // No job to come can end later after the one node than after the other by more than the longest delay.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Dominates(float* one, float* other)
    {
        var saved = other[SumOfEnds] - one[SumOfEnds];
        if (saved < 0)
            return false;
        for (var k = 0; k < Machines; k++)
        {
            if (_left * (one[k] - other[k]) > saved)
                return false;
        }
        return true;
    }

    // The rows are the times, the release, the total time, and the setups after no job and after each.
    private static JobColumns ColumnsOf(ShopInstance instance)
    {
        var machines = instance.Machines;
        var setupRows = instance.Setups is null ? 0 : (instance.Jobs + 1) * machines;
        return new(instance.Jobs, machines + 2 + setupRows, Value);

        float Value(int job, int row)
        {
            if (row < machines)
                return instance.Times(job)[row];
            if (row < machines + 2)
                return row == machines ? instance.Releases[job] : instance.TotalTime(job);
            var (previous, machine) = Math.DivRem(row - machines - 2, machines);
            return instance.SetupsBetween(previous - 1, job)[machine];
        }
    }

    /// <summary>The weighted sum of the jobs' starts, and under flow time their ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes WithBuffers(float* free, float* jobs, float* setups)
    {
        var weights = _weights.Start;
        var hasSetups = _hasSetups;
        nint machines = Machines;
        var end = TLanes.Load(jobs + machines * Block);
        TLanes sum = default;
        for (nint k = 0; k < machines; k++)
        {
            var ready = TLanes.All(free[k]);
            if (hasSetups)
                ready += TLanes.Load(setups + k * Block);
            var start = TLanes.Max(end, ready);
            sum += start * TLanes.All(weights[k]);
            end = start + TLanes.Load(jobs + k * Block);
        }
        return _isSum ? sum + end : sum;
    }

    /// <summary>As <see cref="WithBuffers"/>. Blocking a machine counts like starting later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes WithAnyLinks(float* state, float* jobs, float* setups)
    {
        var free = _free.Start;
        var machines = Machines;
        var times = new ColumnTimes<TLanes>(jobs);
        for (var k = 0; k < machines; k++)
        {
            var ready = TLanes.All(state[k]);
            (_hasSetups ? ready + TLanes.Load(setups + k * Block) : ready).Store(free + k * TLanes.Count);
        }
        TLanes.Max(TLanes.Load(free), times[machines]).Store(free);
        line.Forward(free, free, times);
        TLanes sum = default;
        for (var k = 0; k < machines; k++)
            sum += (TLanes.Load(free + k * TLanes.Count) - times[k]) * TLanes.All(_weights.Start[k]);
        return _isSum ? sum + TLanes.Load(free + (machines - 1) * TLanes.Count) : sum;
    }
}
