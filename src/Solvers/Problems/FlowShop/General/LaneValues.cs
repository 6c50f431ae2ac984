using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Times one neighbour in each lane. Lane i has the moved job at position first + i, so at any position the lanes hold
/// at most three jobs: one in the lanes that the moved job has yet to reach, that job itself, and one in those that it
/// has passed. Their times are broadcast and blended, and nothing is gathered. Beyond the last lane's position all hold
/// the same job, or, for the makespan, meet the same tail.
/// </summary>
internal sealed unsafe class LaneValues<TLine, TLanes, T> : MoveValues
    where TLine : struct, ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int _machines;
    private readonly bool _hasSetups;
    private readonly JobRows<T> _rows;
    private readonly LaneLine<TLine, TLanes, T> _line;
    private readonly Heads _heads;

    // Null if the objective is a sum.
    private readonly Tails? _tails;

    // A vector of clear lanes and one of set lanes, from which any mask of later lanes can be loaded.
    private readonly AlignedBuffer<T> _masks = new(2 * TLanes.Count);

    // A row in which each lane has a job of its own.
    private readonly AlignedBuffer<T> _gathered;

    public LaneValues(ShopInstance instance, TLine line)
    {
        _machines = instance.Machines;
        _hasSetups = instance.Setups is not null;
        _rows = new(instance);
        _line = new(instance, line);
        _heads = new(instance);
        _tails = instance.MinimisesSum ? null : new(instance);
        _gathered = new(_rows.Length * TLanes.Count);
        new Span<T>(_masks.Start + TLanes.Count, TLanes.Count).Fill(T.AllBitsSet);
    }

    public override int Width => TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Insert(ReadOnlySpan<int> sequence, int job, int first, Span<long> values)
    {
        for (var done = 0; done < values.Length; done += TLanes.Count)
        {
            var lanes = new Neighbours(sequence, job, first + done, shift: 1, _rows.NoJob);
            _line.Begin(_heads.After(sequence[..lanes.First], out var cost));
            Finish(lanes, lanes.First, cost, values[done..Math.Min(values.Length, done + TLanes.Count)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Swap(ReadOnlySpan<int> sequence, int position, int first, Span<long> values)
    {
        for (var done = 0; done < values.Length; done += TLanes.Count)
        {
            var lanes = new Neighbours(sequence, sequence[position], first + done, shift: 0, _rows.NoJob);
            _line.Begin(_heads.After(sequence[..position], out var cost));
            var next = AppendPartners(lanes, position);
            Finish(lanes, next, cost, values[done..Math.Min(values.Length, done + TLanes.Count)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(in Neighbours lanes, int position, long cost, Span<long> values)
    {
        // The setup after the last lane's moved job is the last thing in which the lanes differ.
        var alikeFrom = lanes.First + values.Length + (_hasSetups ? 1 : 0);
        var end = _tails is null ? lanes.Length : Math.Min(lanes.Length, alikeFrom);
        var step = typeof(TLine) == typeof(BufferLine<TLanes, T>) && !_hasSetups ? 4 : 1;
        for (; position < end; position += step)
        {
            var areAlike = position + step <= lanes.First || position >= alikeFrom;
            if (step == 1)
                AppendOne(lanes, position, areAlike);
            else if (areAlike)
                AppendFourAlike(lanes, position);
            else
                AppendFourBlended(lanes, position);
        }
        if (_tails is null)
        {
            _line.ReadCosts(cost, values);
            return;
        }
        var tail = _tails.Of(lanes.Passed(position - 1), lanes.From(position), out var floor);
        _line.ReadMakespans(tail, floor, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendFourAlike(in Neighbours lanes, int position) =>
        _line.AppendFour(
            Same(lanes.Passed(position)),
            Same(lanes.Passed(position + 1)),
            Same(lanes.Passed(position + 2)),
            Same(lanes.Passed(position + 3))
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendFourBlended(in Neighbours lanes, int position) =>
        _line.AppendFour(
            Blended(lanes, position),
            Blended(lanes, position + 1),
            Blended(lanes, position + 2),
            Blended(lanes, position + 3)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendOne(in Neighbours lanes, int position, bool areAlike)
    {
        if (areAlike)
        {
            if (_hasSetups)
                _line.SetUp(new SameJob<TLanes, T>(_rows.Setups(lanes.Passed(position - 1), lanes.Passed(position))));
            _line.Append(Same(lanes.Passed(position)));
            return;
        }
        if (_hasSetups)
            _line.SetUp(BlendedSetups(lanes, position));
        _line.Append(Blended(lanes, position));
    }

    /// <summary>
    /// Puts each lane's own partner where the moved job was, and gives the position from which to go on. With setups,
    /// the lanes all differ in the one after it too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AppendPartners(in Neighbours lanes, int position)
    {
        var gathered = new OwnJobs<TLanes, T>(_gathered.Start);
        if (_hasSetups)
        {
            for (var lane = 0; lane < TLanes.Count; lane++)
                Gather(lane, _rows.Setups(lanes.Ahead(position - 1), lanes.Ahead(lanes.First + lane)), _machines);
            _line.SetUp(gathered);
        }
        for (var lane = 0; lane < TLanes.Count; lane++)
            Gather(lane, _rows.Of(lanes.Ahead(lanes.First + lane)), _rows.Length);
        _line.Append(gathered);
        if (!_hasSetups)
            return position + 1;

        for (var lane = 0; lane < TLanes.Count; lane++)
        {
            var follower = lanes.First + lane == position + 1 ? lanes.Job : lanes.Ahead(position + 1);
            Gather(lane, _rows.Setups(lanes.Ahead(lanes.First + lane), follower), _machines);
        }
        _line.SetUp(gathered);
        _line.Append(Blended(lanes, position + 1));
        return position + 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(int lane, T* row, int length)
    {
        var own = _gathered.Start + lane;
        for (nint index = 0; index < length; index++)
            own[index * TLanes.Count] = row[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SameJob<TLanes, T> Same(int job) => new(_rows.Of(job));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OneOfThree<TLanes, T> Blended(in Neighbours lanes, int position) =>
        new(
            LanesAfter(position - lanes.First),
            _rows.Of(lanes.Ahead(position)),
            LanesAfter(position - lanes.First - 1),
            _rows.Of(lanes.Job),
            _rows.Of(lanes.Passed(position))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OneOfFour<TLanes, T> BlendedSetups(in Neighbours lanes, int position) =>
        new(
            LanesAfter(position - lanes.First),
            _rows.Setups(lanes.Ahead(position - 1), lanes.Ahead(position)),
            new(
                LanesAfter(position - lanes.First - 1),
                _rows.Setups(lanes.Ahead(position - 1), lanes.Job),
                LanesAfter(position - lanes.First - 2),
                _rows.Setups(lanes.Job, lanes.Passed(position)),
                _rows.Setups(lanes.Passed(position - 1), lanes.Passed(position))
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes LanesAfter(int lane) =>
        TLanes.Load(_masks.Start + TLanes.Count - Math.Max(0, Math.Min(lane + 1, TLanes.Count)));
}
