using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// An instance in the numbers of a lane. A job's row has its times, and then its release, due date and weight, which
/// make each of the three sums a weighted tardiness: under flow time a job is due at its release.
/// </summary>
internal sealed unsafe class JobRows<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    /// <summary>These stand so far after a row's times.</summary>
    public const int Release = 0, Due = 1, Weight = 2;

    private readonly int _machines;
    private readonly AlignedBuffer<T> _rows;
    private readonly AlignedBuffer<T> _setups;

    public JobRows(ShopInstance instance)
    {
        _machines = instance.Machines;
        NoJob = instance.Jobs;
        Length = _machines + Weight + 1;
        _rows = new((NoJob + 1) * Length);
        _setups = new(instance.Setups is null ? 0 : (NoJob + 1) * (NoJob + 1) * _machines);
        for (var job = 0; job < NoJob; job++)
        {
            var due = instance.Goal == Goal.FlowTime ? instance.Releases[job] : instance.DueDates[job];
            var weight = instance.Goal == Goal.WeightedTardiness ? instance.Weights[job] : 1;
            Narrow(instance.Times(job), Of(job));
            Narrow([instance.Releases[job], due, weight], Of(job) + _machines);
            if (instance.Setups is null)
                continue;
            for (var from = 0; from <= NoJob; from++)
                Narrow(instance.SetupsBetween(from == NoJob ? SetupTimes.Initial : from, job), Setups(from, job));
        }
    }

    /// <summary>Stands before the first job and after the last. It takes no time and costs nothing.</summary>
    public int NoJob { get; }

    public int Length { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Of(int job) => _rows.Start + job * Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Setups(int from, int to) => _setups.Start + (from * (NoJob + 1) + to) * _machines;

    // Only a due date can be too large, and then its job is never late.
    private static void Narrow(ReadOnlySpan<long> values, T* destination)
    {
        for (var index = 0; index < values.Length; index++)
            destination[index] = T.CreateSaturating(values[index]);
    }
}
