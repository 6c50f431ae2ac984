using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Where no job waits anywhere, the time from one job's start to the next one's depends on those two alone:
/// delay(i, j) = max over k of (p(i, 1) + ... + p(i, k) + setup(k, i, j) - p(j, 1) - ... - p(j, k-1)). The makespan is
/// then the length of a tour (Wismer, Oper. Res. 20, 1972), in which an extra node stands for the empty line.
/// </summary>
internal sealed class Delays
{
    private const int MaxJobs = 2000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Delays(ShopInstance instance)
    {
        var empty = instance.Jobs;
        Nodes = instance.Jobs + 1;
        Matrix = new long[Nodes * Nodes];
        var noTimes = new long[instance.Machines];
        for (var job = 0; job < empty; job++)
        {
            var times = instance.Times(job);
            for (var from = 0; from < empty; from++)
                Matrix[from * Nodes + job] = Between(instance.Times(from), instance.SetupsBetween(from, job), times);
            Matrix[empty * Nodes + job] = Between(noTimes, instance.SetupsBetween(SetupTimes.Initial, job), times);
            Matrix[job * Nodes + empty] = instance.TotalTime(job);
        }
    }

    public int Nodes { get; }

    public long[] Matrix { get; }

    public long this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Matrix[from * Nodes + to];
    }

    public static bool Suit(ShopInstance instance) =>
        instance.Machines > 1
        && !instance.MinimisesSum
        && !instance.HasReleases
        && instance.AllLinksAre(Link.NoWait)
        && instance.Jobs <= MaxJobs
        && instance.Processing.Length <= 200 * MaxJobs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Between(ReadOnlySpan<long> leading, ReadOnlySpan<long> setups, ReadOnlySpan<long> following)
    {
        long lead = 0;
        long delay = 0;
        for (var machine = 0; machine < leading.Length; machine++)
        {
            lead += leading[machine];
            delay = Branchless.Max(delay, setups.IsEmpty ? lead : lead + setups[machine]);
            lead -= following[machine];
        }
        return delay;
    }
}
