using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.ParallelMachines;

/// <summary>
/// Cools again and again, each time for longer. So the search needs no budget to plan by, and a short run is the
/// beginning of a long one. The constants were chosen on generated instances.
/// </summary>
internal sealed class Cooling(UnrelatedInstance instance)
{
    private const double Growth = 1.5;
    private const double FirstEndWeight = 0.5;
    private const double LastEndWeight = 0.1;

    // Temperatures, in the mean time that a job takes of its machine.
    private readonly double _hottest = instance.Goal == Goal.Makespan ? 0.35 : 1.5;
    private readonly double _coldest = instance.Goal == Goal.Makespan ? 0.08 : 0.2;

    private double _rounds = 4;
    private long _round;

    public double Temperature { get; private set; }

    /// <summary>See <see cref="Energy"/>.</summary>
    public double EndWeight { get; private set; }

    public void NextRound(MachineList[] lists)
    {
        if (_round >= _rounds)
        {
            _rounds *= Growth;
            _round = 0;
        }
        var progress = _round / _rounds;
        var (meanTime, costOfDelay) = Scales(lists);
        EndWeight = costOfDelay * (FirstEndWeight + (LastEndWeight - FirstEndWeight) * progress);
        Temperature = costOfDelay * meanTime / ((1 - progress) / _hottest + progress / _coldest);
        _round++;
    }

    // Under a sum, a unit of time costs more the more jobs of a machine are late.
    private (double MeanTime, double CostOfDelay) Scales(MachineList[] lists)
    {
        double time = 0;
        double weight = 0;
        double lateWeight = 0;
        foreach (var list in lists)
        {
            for (var position = 0; position < list.Count; position++)
            {
                var job = list.Jobs[position];
                var own = instance.Goal == Goal.WeightedTardiness ? instance.Weights[job] : 1;
                time += list.Setups[position] + instance.Time(job, list.Machine);
                weight += own;
                lateWeight += list.Before[position + 1].Cost > list.Before[position].Cost ? own : 0;
            }
        }
        var costOfDelay = (weight / instance.Jobs + lateWeight / instance.Machines) / 4;
        return (time / instance.Jobs, instance.Goal == Goal.Makespan ? 1 : costOfDelay);
    }
}
