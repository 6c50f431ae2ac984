using System.Runtime.CompilerServices;
using System.Text.Json;
using ExperimentGrid.Solvers.Input;

namespace ExperimentGrid.Solvers.Model;

/// <summary>
/// An instance of a built-in problem with a choice of objectives, whose jobs may have due dates, weights and releases.
/// </summary>
internal abstract class DatedInstance : Instance
{
    /// <summary>The due date of a job that has none. No schedule ends later.</summary>
    public const long NeverDue = Scale.LargestExact;

    private Scale _weightScale;
    private bool _hasDueDates;

    /// <summary>The four objectives, in the order of <see cref="Measure"/>.</summary>
    public static IReadOnlyList<Measure> CommonMeasures { get; } =
        [.. BuiltInProblem.ShopObjectives.Select(Model.Measure.Of)];

    public long[] Releases { get; private set; } = [];

    public long[] Weights { get; private set; } = [];

    /// <summary>A job without one has <see cref="NeverDue"/>.</summary>
    public long[] DueDates { get; private set; } = [];

    public bool HasReleases { get; private set; }

    /// <summary>No schedule without needless idle time ends later.</summary>
    public double Horizon { get; private set; }

    public sealed override Scale WeightScale => _weightScale;

    internal sealed override bool HasDueDates => _hasDueDates;

    public sealed override long? DueDate(int job) => DueDates[job] == NeverDue ? null : DueDates[job];

    public sealed override long ReleaseDate(int job) => Releases[job];

    public sealed override long JobWeight(int job) => Weights[job];

    /// <summary>What a job that ends at some time adds to the objective, if that is one of the three sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Cost(int job, long end) =>
        Goal switch
        {
            Goal.FlowTime => end - Releases[job],
            Goal.Tardiness => Math.Max(0, end - DueDates[job]),
            _ => Weights[job] * Math.Max(0, end - DueDates[job]),
        };

    internal override double[] Measure(Operation[] schedule) => ValuesOf(BuiltInProblem.ShopObjectives, schedule);

    /// <summary>To be called by the constructor, once the jobs and the time scale are known.</summary>
    /// <param name="terms">One for each job, or null if no job has any.</param>
    /// <param name="horizon">A bound on the sum of all work and setups, in whole units.</param>
    protected void SetTerms(IReadOnlyList<JobTerms>? terms, double horizon)
    {
        terms ??= new JobTerms[Jobs];
        _weightScale = Scale.Of(terms.Select(job => job.Weight ?? 1));
        Horizon = horizon + TimeScale.Factor * (double)terms.Max(job => job.Release ?? 0);
        Overflow.Refuse(Math.Max(Horizon, TimeScale.Factor * (double)terms.Max(job => job.Due ?? 0)));
        Overflow.Refuse(1, _weightScale.Factor * (double)terms.Max(job => job.Weight ?? 1));

        Releases = TimeScale.ToUnits(terms.Select(job => job.Release ?? 0));
        Weights = _weightScale.ToUnits(terms.Select(job => job.Weight ?? 1));
        DueDates = [.. terms.Select(job => job.Due is { } due ? TimeScale.ToUnits(due) : NeverDue)];
        _hasDueDates = terms.Any(job => job.Due is not null);
        HasReleases = Releases.Any(release => release > 0);
    }

    /// <summary>Writes a job's keys, except where it has the default.</summary>
    protected void WriteTerms(Utf8JsonWriter json, int job)
    {
        if (DueDate(job) is { } due)
            json.WriteNumber("due", TimeScale.ToDecimal(due));
        if (Weights[job] != (long)_weightScale.Factor)
            json.WriteNumber("weight", _weightScale.ToDecimal(Weights[job]));
        if (Releases[job] > 0)
            json.WriteNumber("release", TimeScale.ToDecimal(Releases[job]));
    }

    private protected sealed override void RefuseObjective()
    {
        if (Goal is Goal.Tardiness or Goal.WeightedTardiness && !HasDueDates)
        {
            throw new Formats.InputException(
                $"the objective '{Objective.Name}' needs due dates, and no job has one. Give the jobs a 'due', "
                    + $"or see 'expgrid list {Problem.Name}' for an option that draws them."
            );
        }
        if (Goal is Goal.FlowTime or Goal.Tardiness)
            Overflow.Refuse(Horizon, Jobs);
        if (Goal is Goal.WeightedTardiness)
            Overflow.Refuse(Horizon, Weights.Sum(weight => (double)weight));
    }

    private protected sealed override void CheckReleases(Checker checker)
    {
        if (!HasReleases)
            return;
        foreach (var operation in checker.Listed)
            checker.Require(operation.Start >= Releases[operation.Job], operation, "starts before its release");
    }
}
