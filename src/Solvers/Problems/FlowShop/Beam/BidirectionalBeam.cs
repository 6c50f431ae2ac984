using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// For the makespan of a line of buffers. A node has a front and a back, and grows at the side where fewer children can
/// beat the best makespan. A child's slack on machine k is best - front(k) - work left(k) - back(k). Its guide adds up:
/// the share of each side's time in which each machine stood idle, as in the paper; the idle time itself, on the
/// machines that a side reaches first; and how little slack it has, as the harmonic mean over the machines. The last
/// two terms and all weights are our own, fitted on generated instances. The children are valued one to a lane.
/// </summary>
internal sealed unsafe class BidirectionalBeam<TLanes>(ShopInstance instance)
    : Beam(instance, 2 * SideLength(instance.Machines), ColumnsOf(instance))
    where TLanes : struct, ILanes<TLanes, float>
{
    // Both sides start at 1 instead of 0, so that no share divides by 0.
    private const float Origin = 1;
    private const float LeastSlackWeight = 0.1f;
    private const int Block = JobColumns.Block;

    private readonly int _side = SideLength(instance.Machines);
    private readonly float[] _totals = TotalsOf(instance);

    // For each side, by machine: the start from which a child could not beat the best makespan.
    private readonly AlignedBuffer<float> _rooms = new(2 * instance.Machines);

    // For each side, by column: the least slack over the machines.
    private readonly AlignedBuffer<float> _frontSlacks = new(instance.Jobs + Block);
    private readonly AlignedBuffer<float> _backSlacks = new(instance.Jobs + Block);

    // A block of sums for each side, and then scratch. The sums are by column and not by lane, so that they are rounded
    // alike on every processor.
    private readonly AlignedBuffer<float> _sums = new(3 * Block);
    private readonly AlignedBuffer<float> _idleWeights = IdleWeights(instance.Machines);
    private float _best;
    private float _shareWeight;
    private int _placed;

    public override double CostOfANode => 1.4 * (Instance.Jobs / 32.0 + 3);

    protected override void Begin(float* root, long bound)
    {
        _best = bound + 2 * Origin;
        new Span<float>(root, Machines).Fill(Origin);
        new Span<float>(root + _side, Machines).Fill(Origin);
    }

    protected override void BeginLayer(int placed)
    {
        var done = (placed + 1f) / Instance.Jobs;
        _placed = placed;
        _shareWeight = 0.45f * _best * Machines / Instance.Jobs * (1 - done) * MathF.Sqrt(done);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(int node, float* state, uint* open)
    {
        FillRooms(state);
        var atBack = PrefersBack(state, open);
        var side = atBack ? state + _side : state;
        var other = atBack ? state : state + _side;
        var slacks = atBack ? _backSlacks.Start : _frontSlacks.Start;
        var shares = 2 * Machines - other[2 * Machines];
        var common = TLanes.All(2 * _best + _shareWeight * shares + IdleBeforeStarts(side, other));
        for (var column = 0; column < Columns.Count; column += TLanes.Count)
        {
            var slack = TLanes.Load(slacks + column);
            var lanes = BitsAt<TLanes>(open, column) & TLanes.WhereLess(default, slack);
            if (lanes == 0)
                continue;
            var guide = _placed + 1 == Instance.Jobs
                ? TLanes.All(_best) - slack
                : common + OwnTerms(side, column, atBack) - TLanes.All(LeastSlackWeight) * slack;
            Offer(guide, lanes, node, column, atBack, _sums.Start + 2 * Block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Extend(float* parent, float* child, int job, ReadOnlySpan<float> times, bool atBack)
    {
        var kept = atBack ? 0 : _side;
        new Span<float>(parent + kept, _side).CopyTo(new(child + kept, _side));
        var before = parent + _side - kept;
        var after = child + _side - kept;
        var machines = times.Length;
        float end = 0;
        float busy = 0;
        for (var k = 0; k < machines; k++)
        {
            var time = times[atBack ? machines - 1 - k : k];
            var work = before[machines + k] + time;
            end = float.MaxNative(end, before[k]) + time;
            after[k] = end;
            after[machines + k] = work;
            busy += work / end;
        }
        after[2 * machines] = busy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Dominates(float* one, float* other)
    {
        for (var k = 0; k < Machines; k++)
        {
            if (one[k] > other[k] || one[_side + k] > other[_side + k])
                return false;
        }
        return true;
    }

    // A side has its time on each machine, its work on each, and the sum of their ratios. The back lists the machines
    // from the last to the first.
    private static int SideLength(int machines) => 2 * machines + 1;

    private static JobColumns ColumnsOf(ShopInstance instance) =>
        new(instance.Jobs, instance.Machines, (job, machine) => instance.Times(job)[machine]);

    private static float[] TotalsOf(ShopInstance instance) =>
        [
            .. Enumerable.Range(0, instance.Machines)
                .Select(machine => (float)Enumerable.Range(0, instance.Jobs).Sum(job => instance.Times(job)[machine])),
        ];

    // Idle time on the machines that a side reaches last is a reserve for the jobs to come, and costs nothing.
    private static AlignedBuffer<float> IdleWeights(int machines)
    {
        var weights = new AlignedBuffer<float>(machines);
        for (var k = 0; k < machines; k++)
            weights.Start[k] = Math.Max(0, 1.45f - 1.8f * k / Math.Max(1, machines - 1)) / machines;
        return weights;
    }

    /// <summary>The weighted idle time of a child, less its job's weighted starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float IdleBeforeStarts(float* side, float* other)
    {
        var machines = Machines;
        float idle = 0;
        for (var k = 0; k < machines; k++)
            idle += _idleWeights.Start[k] * (other[k] - other[machines + k] - side[machines + k]);
        return idle;
    }

    /// <summary>What the guide has from each child's own job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes OwnTerms(float* side, int column, bool atBack)
    {
        nint machines = Machines;
        nint step = atBack ? -Block : Block;
        var times = Columns[column] + (atBack ? (machines - 1) * Block : 0);
        var rooms = _rooms.Start + (atBack ? machines : 0);
        var weights = _idleWeights.Start;
        TLanes end = default, starts = default, busyShares = default, tightness = default;
        for (nint k = 0; k < machines; k++)
        {
            var time = TLanes.Load(times);
            var start = TLanes.Max(end, TLanes.All(side[k]));
            end = start + time;
            starts += start * TLanes.All(weights[k]);
            busyShares += (TLanes.All(side[machines + k]) + time) / end;
            tightness += TLanes.All(1) / (TLanes.All(rooms[k]) - start);
            times += step;
        }
        return starts - TLanes.All(_shareWeight) * busyShares - TLanes.All(machines) / tightness;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillRooms(float* front)
    {
        var back = front + _side;
        var rooms = _rooms.Start;
        var totals = _totals;
        var machines = totals.Length;
        for (var k = 0; k < machines; k++)
        {
            var mirrored = machines - 1 - k;
            var room = _best - (totals[k] - front[machines + k] - back[machines + mirrored]);
            rooms[k] = room - back[mirrored];
            rooms[machines + mirrored] = room - front[k];
        }
    }

    /// <summary>Computes the children's slack at both sides. With as many children, the side with less wins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PrefersBack(float* front, uint* open)
    {
        var sums = _sums.Start;
        new Span<float>(sums, 2 * Block).Clear();
        var moreAtFront = 0;
        for (var column = 0; column < Columns.Count; column += TLanes.Count)
        {
            var lanes = BitsAt<TLanes>(open, column);
            if (lanes == 0)
                continue;
            FillSlacks(front, column);
            moreAtFront += Tally(TLanes.Load(_frontSlacks.Start + column), lanes, sums + column % Block);
            moreAtFront -= Tally(TLanes.Load(_backSlacks.Start + column), lanes, sums + Block + column % Block);
        }

        // The first job goes to the front and the second to the back, so that all nodes have both sides.
        if (_placed < 2)
            return _placed == 1;
        if (moreAtFront != 0)
            return moreAtFront > 0;
        float moreSlackAtFront = 0;
        for (var column = 0; column < Block; column++)
            moreSlackAtFront += sums[column] - sums[Block + column];
        return moreSlackAtFront > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillSlacks(float* front, int column)
    {
        nint machines = Machines;
        var back = front + _side;
        var frontRooms = _rooms.Start;
        var backRooms = frontRooms + machines;
        var forwards = Columns[column];
        var backwards = forwards + (machines - 1) * Block;
        TLanes frontEnd = default, backEnd = default, frontSlack = TLanes.All(_best), backSlack = frontSlack;
        for (nint k = 0; k < machines; k++)
        {
            var frontStart = TLanes.Max(frontEnd, TLanes.All(front[k]));
            var backStart = TLanes.Max(backEnd, TLanes.All(back[k]));
            frontSlack = TLanes.Min(frontSlack, TLanes.All(frontRooms[k]) - frontStart);
            backSlack = TLanes.Min(backSlack, TLanes.All(backRooms[k]) - backStart);
            frontEnd = frontStart + TLanes.Load(forwards);
            backEnd = backStart + TLanes.Load(backwards);
            forwards += Block;
            backwards -= Block;
        }
        frontSlack.Store(_frontSlacks.Start + column);
        backSlack.Store(_backSlacks.Start + column);
    }

    /// <summary>Counts the children that can beat the best makespan, and adds up their slack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Tally(TLanes slack, uint lanes, float* sums)
    {
        lanes &= TLanes.WhereLess(default, slack);
        (TLanes.Load(sums) + TLanes.Only(lanes, slack)).Store(sums);
        return BitOperations.PopCount(lanes);
    }
}
