using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>
/// A solution in either representation. A flat one is a sequence of all jobs, in which a family runs where its first
/// job stands. A segmented one is the families that have jobs, numbered on from the last job, and then each family's
/// jobs.
/// </summary>
internal sealed class FlowCellSolution : Solution
{
    private readonly FlowCellInstance _instance;
    private readonly int[] _jobs;
    private readonly int[] _next;

    /// <param name="flat">The start, as a flat sequence.</param>
    public FlowCellSolution(FlowCellInstance instance, int[] flat, bool segmented)
        : base(instance, segmented ? Segmented(instance, flat) : flat, segmented ? SegmentsOf(instance) : null)
    {
        _instance = instance;
        _jobs = new int[instance.Jobs];
        _next = new int[instance.Families];
        IsSegmented = segmented;
    }

    public bool IsSegmented { get; }

    /// <summary>The fastest kernel that is exact for the solution's instance.</summary>
    public static SequenceKernel FastestKernel(Solution solution, MoveSet moves)
    {
        var own = (FlowCellSolution)solution;
        if (!own._instance.HasTails)
            return new CellPrefixKernel(own._instance, own, moves);
        return Transfers.LaneBits(own._instance) switch
        {
            16 => new TransferKernel<PortableLanes<short>, short>(own._instance, own, moves),
            32 => new TransferKernel<PortableLanes<int>, int>(own._instance, own, moves),
            _ => new StretchKernel(own._instance, own, moves),
        };
    }

    public override Operation[] Decode(ReadOnlySpan<int> encoding) =>
        FlowCellTiming.Schedule(_instance, JobOrder(encoding, _jobs));

    /// <summary>Writes the order in which the jobs run, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] JobOrder(ReadOnlySpan<int> encoding, int[] jobs)
    {
        var sizes = _instance.FamilySizes;
        var end = 0;
        if (IsSegmented)
        {
            var slots = _instance.UsedFamilies.Length;
            foreach (var item in encoding[..slots])
            {
                var family = FamilyOf(item);
                encoding.Slice(slots + _instance.JobsBefore[family], sizes[family]).CopyTo(jobs.AsSpan(end));
                end += sizes[family];
            }
            return jobs;
        }
        Array.Fill(_next, -1);
        foreach (var job in encoding)
        {
            var family = _instance.Family[job];
            if (_next[family] < 0)
            {
                _next[family] = end;
                end += sizes[family];
            }
            jobs[_next[family]++] = job;
        }
        return jobs;
    }

    /// <summary>The family that an item of the first segment stands for.</summary>
    public int FamilyOf(int item) => _instance.UsedFamilies[item - _jobs.Length];

    protected override long Evaluate(ReadOnlySpan<int> encoding) =>
        _instance.HasTails
            ? FlowCellTiming.Makespan(_instance, JobOrder(encoding, _jobs))
            : FlowCellTiming.Value(_instance, JobOrder(encoding, _jobs));

    private static int[] Segmented(FlowCellInstance instance, int[] flat)
    {
        var families = flat.Select(job => instance.Family[job]).Distinct();
        var items = families.Select(family => flat.Length + Array.BinarySearch(instance.UsedFamilies, family));
        return [.. items, .. flat.OrderBy(job => instance.Family[job])];
    }

    private static IEnumerable<Segment> SegmentsOf(FlowCellInstance instance)
    {
        var slots = instance.UsedFamilies.Length;
        yield return new(0, slots);
        foreach (var family in instance.UsedFamilies)
        {
            var start = slots + instance.JobsBefore[family];
            yield return new(start, start + instance.FamilySizes[family]);
        }
    }
}
