using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>The makespans of several jobs in every gap of a sequence. Gap g lies before position g.</summary>
internal abstract class Reinsertions
{
    public abstract int Width { get; }

    public static Reinsertions Create<TLanes, T>(ShopInstance instance)
        where TLanes : struct, ILanes<TLanes, T>
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        if (instance.AllLinksAre(Link.Buffer))
            return new Reinsertions<BufferLine<TLanes, T>, TLanes, T>(instance, new(instance.Machines));
        if (instance.AllLinksAre(Link.Blocking))
            return new Reinsertions<BlockingLine<TLanes, T>, TLanes, T>(instance, new(instance.Machines));
        return new Reinsertions<MixedLine<TLanes, T>, TLanes, T>(instance, new(instance.Links));
    }

    /// <summary>Evaluates the jobs at these positions, or else one that is not in the sequence.</summary>
    public abstract void Run(ReadOnlySpan<int> sequence, ReadOnlySpan<int> positions, int newJob = -1);

    /// <summary>Each evaluated job's best other place.</summary>
    public abstract void Best(int firstGap, Span<Placement> best);

    /// <summary>Offers the evaluated moves that stay within a segment.</summary>
    public abstract void Offer(Segment segment, MoveSelector selector);
}

/// <summary>
/// Taillard's acceleration (Eur. J. Oper. Res. 47, 1990) with one job to a lane: with the job in gap g, the makespan is
/// the largest end(k) + tail(g, k), where end(k) = max(end(k-1), head(g, k)) + p(k). All lanes walk the same sequence,
/// so its times are broadcast and nothing is gathered; a lane merely keeps its old head or tail at its own job.
/// </summary>
internal sealed unsafe class Reinsertions<TLine, TLanes, T> : Reinsertions
    where TLine : struct, ILine<TLanes, T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly TLine _line;
    private readonly int _machines;

    // The length of a head or a tail: a vector for each machine.
    private readonly int _row;
    private readonly AlignedBuffer<T> _times;
    private readonly AlignedBuffer<T> _tails;

    // A vector of makespans for each gap.
    private readonly AlignedBuffer<T> _values;

    // Four rows: two heads, the lanes' own times, scratch. Then a vector of the lanes' own positions.
    private readonly AlignedBuffer<T> _work;

    // By position: whether some lane has taken the job there out.
    private readonly bool[] _owned;
    private int _length;
    private int _lanes;

    public Reinsertions(ShopInstance instance, TLine line)
    {
        _line = line;
        _machines = instance.Machines;
        _row = instance.Machines * TLanes.Count;
        _times = new(instance.Processing.Length);
        _tails = new((instance.Jobs + 1) * _row);
        _values = new((instance.Jobs + 1) * TLanes.Count);
        _work = new(4 * _row + TLanes.Count);
        _owned = new bool[instance.Jobs];
        for (var index = 0; index < instance.Processing.Length; index++)
            _times.Start[index] = T.CreateTruncating(instance.Processing[index]);
    }

    public override int Width => TLanes.Count;

    private T* OwnTimes => _work.Start + 2 * _row;

    private T* OwnPositions => _work.Start + 4 * _row;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ReadOnlySpan<int> sequence, ReadOnlySpan<int> positions, int newJob = -1)
    {
        _length = sequence.Length;
        _lanes = Math.Max(1, positions.Length);
        TLanes.All(T.MaxValue).Store(OwnPositions);
        if (newJob >= 0)
            LoadJob(lane: 0, newJob);
        for (var lane = 0; lane < positions.Length; lane++)
        {
            OwnPositions[lane] = T.CreateTruncating(positions[lane]);
            _owned[positions[lane]] = true;
            LoadJob(lane, sequence[positions[lane]]);
        }
        FillTails(sequence);
        FillValues(sequence);

        // The two gaps beside a job change nothing.
        for (var lane = 0; lane < positions.Length; lane++)
        {
            _owned[positions[lane]] = false;
            ValuesAt(positions[lane])[lane] = T.MaxValue;
            ValuesAt(positions[lane] + 1)[lane] = T.MaxValue;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Best(int firstGap, Span<Placement> best)
    {
        var least = TLanes.All(T.MaxValue);
        TLanes where = default;
        var gap = firstGap;
        for (var count = 0; count <= _length; count++)
        {
            var lower = TLanes.Min(least, TLanes.Load(ValuesAt(gap)));
            where = TLanes.IfEqual(lower, least, where, TLanes.All(T.CreateTruncating(gap)));
            least = lower;
            gap = gap == _length ? 0 : gap + 1;
        }
        var values = _work.Start;
        var gaps = _work.Start + TLanes.Count;
        least.Store(values);
        where.Store(gaps);
        for (var lane = 0; lane < _lanes; lane++)
        {
            var position = int.CreateTruncating(gaps[lane]) - (gaps[lane] > OwnPositions[lane] ? 1 : 0);
            best[lane] = new(position, long.CreateTruncating(values[lane]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Offer(Segment segment, MoveSelector selector)
    {
        for (var gap = segment.Start; gap <= segment.End; gap++)
        {
            var values = ValuesAt(gap);
            if (TLanes.AllGreater(TLanes.Load(values), TLanes.All(T.CreateSaturating(selector.Bound))))
                continue;
            for (var lane = 0; lane < _lanes; lane++)
            {
                var from = int.CreateTruncating(OwnPositions[lane]);
                var value = long.CreateTruncating(values[lane]);
                if (value <= selector.Bound && Math.Abs(gap - from) > 1)
                    selector.Offer(Move.Insertion(from, gap > from ? gap - 1 : gap), value);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* ValuesAt(int gap) => _values.Start + gap * TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadJob(int lane, int job)
    {
        var machines = _machines;
        var source = _times.Start + job * machines;
        var own = OwnTimes + lane;
        for (var machine = 0; machine < machines; machine++)
            own[machine * TLanes.Count] = source[machine];
    }

    // The fields are copied because the compiler must assume that a store through a pointer changes them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTails(ReadOnlySpan<int> sequence)
    {
        var line = _line;
        var row = _row;
        var tail = _tails.Start + sequence.Length * row;
        new Span<T>(tail, row).Clear();
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            line.Backward(tail, tail - row, new(_times.Start + sequence[position] * _machines));
            if (_owned[position])
                Skip(position, tail, tail - row);
            tail -= row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillValues(ReadOnlySpan<int> sequence)
    {
        var line = _line;
        var row = _row;
        var ownTimes = OwnTimes;
        var tail = _tails.Start;
        var head = _work.Start;
        var next = head + row;
        new Span<T>(head, row).Clear();
        for (var gap = 0; ; gap++)
        {
            line.Through(head, tail, ownTimes, ownTimes + row).Store(ValuesAt(gap));
            if (gap == sequence.Length)
                return;
            line.Forward(head, next, new SameJob<TLanes, T>(_times.Start + sequence[gap] * _machines));
            if (_owned[gap])
                Skip(gap, head, next);
            var spare = head;
            head = next;
            next = spare;
            tail += row;
        }
    }

    // Undoes the last job in the lane that has taken it out.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Skip(int position, T* before, T* after)
    {
        var own = TLanes.Load(OwnPositions);
        var here = TLanes.All(T.CreateTruncating(position));
        nint stop = _row;
        for (nint at = 0; at < stop; at += TLanes.Count)
            TLanes.IfEqual(own, here, TLanes.Load(before + at), TLanes.Load(after + at)).Store(after + at);
    }
}
