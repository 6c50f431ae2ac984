using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using static System.Double;

namespace ExperimentGrid.Solvers.Problems.JobShop.Graph;

// With v - 1 and v + 1 the neighbours of v in its job:
//     End(v)  = Time(v) + max(End(v - 1), End(Previous(v)))
//     Tail(v) = Time(v) + max(Tail(v + 1), Tail(Next(v)))
// Times are whole numbers below 2^53, which a double holds exactly. Its maximum is one instruction, where that of two
// integers would be a branch that is mispredicted half the time.
internal sealed unsafe partial class DisjunctiveGraph
{
    private readonly JobCost* _jobs;
    private readonly double* _savedEnd;

    /// <summary>By node: its processing time.</summary>
    public double* Time { get; }

    /// <summary>By node: its head plus its time. The sentinel before a job has the job's release.</summary>
    public double* End { get; }

    /// <summary>By node: the longest path from its start to the end of the schedule.</summary>
    public double* Tail { get; }

    public int LastNodeOf(int job) => _jobs[job].LastNode;

    /// <summary>What a job adds to the sum that is minimised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int job) => _jobs[job].At(End[_jobs[job].LastNode]);

    public void UpdateHeads() => UpdateHeads(FirstChanged, Size - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateTails()
    {
        var next = Next;
        var time = Time;
        var tail = Tail;
        var first = _order;
        for (var at = first + LastChanged; at >= first; at--)
        {
            nint node = *at;
            tail[node] = time[node] + MaxNative(tail[node + 1], tail[next[node]]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Makespan()
    {
        double makespan = 0;
        var end = End;
        var afterLast = _jobs + Jobs;
        for (var job = _jobs; job < afterLast; job++)
            makespan = MaxNative(makespan, end[job->LastNode]);
        return makespan;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TotalCost()
    {
        double total = 0;
        var end = End;
        var afterLast = _jobs + Jobs;
        for (var job = _jobs; job < afterLast; job++)
            total += job->At(end[job->LastNode]);
        return total;
    }

    public void SaveHeads() => new Span<double>(End, Nodes).CopyTo(new(_savedEnd, Nodes));

    public void RestoreHeads() => new Span<double>(_savedEnd, Nodes).CopyTo(new(End, Nodes));

    /// <summary>
    /// The exact makespan after a move, or infinity for a cycle. Paths that miss the ranks which the move rearranges
    /// get no longer. So if one through them reaches the present makespan, as is usual, nothing else needs timing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MakespanAfter(Relocation move, double present)
    {
        if (!TryMove(move))
            return PositiveInfinity;
        var lastTimed = LastChanged;
        UpdateHeads(FirstChanged, lastTimed);
        var makespan = LongestThroughChange();
        if (makespan < present)
        {
            lastTimed = Size - 1;
            UpdateHeads(LastChanged + 1, lastTimed);
            makespan = Makespan();
        }
        Undo();
        UpdateHeads(FirstChanged, lastTimed);
        return makespan;
    }

    /// <summary>The exact sum after a move, or infinity for a cycle. The heads must have been saved.</summary>
    public double TotalCostAfter(Relocation move)
    {
        if (!TryMove(move))
            return PositiveInfinity;
        UpdateHeads();
        var total = TotalCost();
        Undo();
        RestoreHeads();
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateHeads(int firstRank, int lastRank)
    {
        var previous = Previous;
        var time = Time;
        var end = End;
        var last = _order + lastRank;
        for (var at = _order + firstRank; at <= last; at++)
        {
            nint node = *at;
            end[node] = time[node] + MaxNative(end[node - 1], end[previous[node]]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LongestThroughChange()
    {
        double longest = 0;
        for (var rank = FirstChanged; rank <= LastChanged; rank++)
        {
            var node = _order[rank];
            longest = MaxNative(longest, End[node] + MaxNative(TailIfUnchanged(node + 1), TailIfUnchanged(Next[node])));
        }
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TailIfUnchanged(int node) => Rank[node] > LastChanged ? Tail[node] : 0;

    // Flow time is tardiness against the release.
    private JobCost CostOf(int job)
    {
        var isTardiness = Shop.Goal is Goal.Tardiness or Goal.WeightedTardiness;
        return new(
            NodeOf(Shop.FirstOperation[job + 1] - 1),
            isTardiness ? Shop.DueDates[job] : Shop.Releases[job],
            Shop.Goal == Goal.WeightedTardiness ? Shop.Weights[job] : 1
        );
    }

    private readonly record struct JobCost(int LastNode, double Due, double Weight)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(double end) => Weight * MaxNative(end - Due, 0);
    }
}
