namespace ExperimentGrid.Solvers.Model;

/// <summary>
/// The data and the constraints of one instance. Several threads share it, so it must never change. Jobs and machines
/// count from 0, and all times are whole units of <see cref="TimeScale"/>.
/// </summary>
public abstract partial class Instance
{
    /// <summary>The jobs' names in exports and charts. No two are the same.</summary>
    public abstract IReadOnlyList<string> JobIds { get; }

    /// <summary>The number of jobs.</summary>
    public int Jobs => _jobs ??= JobIds.Count;

    /// <summary>The number of machines.</summary>
    public abstract int Machines { get; }

    /// <summary>Override it if the file's times have decimals.</summary>
    public virtual Scale TimeScale => default;

    /// <summary>Override it if the file's weights have decimals.</summary>
    public virtual Scale WeightScale => default;

    /// <summary>What is minimised. The tool sets it once the instance has been read.</summary>
    public Objective Objective => _objective ??= Problem.Objectives[0];

    /// <summary>A job's due date. By default it has none, and is never late.</summary>
    public virtual long? DueDate(int job) => null;

    /// <summary>When a job arrives. By default, at 0.</summary>
    public virtual long ReleaseDate(int job) => 0;

    /// <summary>A job's weight in whole units of <see cref="WeightScale"/>. By default it weighs 1.</summary>
    public virtual long JobWeight(int job) => WeightScale.ToUnits(1);

    /// <summary>
    /// How long an operation lasts on a machine, for outside solvers that answer with starts alone. Null if it cannot
    /// run there. Without an override, the lengths in the solution of the jobs in file order are tried.
    /// </summary>
    /// <param name="job">The job.</param>
    /// <param name="index">Which of the job's operations it is, from 0.</param>
    /// <param name="machine">The machine.</param>
    public virtual long? OperationLength(int job, int index, int machine) => null;

    /// <summary>A feasible solution that takes the jobs in this order, as far as the constraints allow.</summary>
    /// <param name="jobOrder">Every job once.</param>
    public abstract Solution CreateSolution(int[] jobOrder);

    /// <summary>
    /// States the constraints. Every result must pass them on the coordinator. Share no code with the solution, so that
    /// a fault in one is caught by the other.
    /// </summary>
    protected abstract void CheckConstraints(Checker checker);
}
