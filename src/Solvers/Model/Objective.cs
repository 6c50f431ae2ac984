namespace ExperimentGrid.Solvers.Model;

/// <summary>What is minimised: a number from a feasible schedule, by the same code for every problem.</summary>
public abstract class Objective
{
    /// <summary><c>makespan</c>: when the last job ends.</summary>
    public static Objective Makespan { get; } = new LastEnd();

    /// <summary><c>flow-time</c>: the sum of the jobs' ends less their release dates.</summary>
    public static Objective FlowTime { get; } = new TotalFlowTime();

    /// <summary><c>tardiness</c>: the sum of the times by which jobs end after their due dates.</summary>
    public static Objective Tardiness { get; } = new TotalTardiness(weighted: false);

    /// <summary><c>weighted-tardiness</c>: likewise, with each job's tardiness times its weight.</summary>
    public static Objective WeightedTardiness { get; } = new TotalTardiness(weighted: true);

    /// <summary>The value of the instance option <c>objective</c>, in lower case with hyphens.</summary>
    public abstract string Name { get; }

    /// <summary>As it reads in a report's sentences.</summary>
    public virtual string Description => Name.Replace('-', ' ');

    internal virtual Goal Goal => Goal.Other;

    /// <summary>The scale of its values. By default it is that of the instance's times.</summary>
    public virtual Scale ScaleFor(Instance instance) => instance.TimeScale;

    /// <summary>The objective in whole units, from -2^53 to 2^53.</summary>
    public abstract long Evaluate(Instance instance, ReadOnlySpan<Operation> schedule);

    /// <summary>When each job's last operation ends.</summary>
    protected internal static long[] CompletionTimes(Instance instance, ReadOnlySpan<Operation> schedule)
    {
        var ends = new long[instance.Jobs];
        foreach (var operation in schedule)
            ends[operation.Job] = Math.Max(ends[operation.Job], operation.End);
        return ends;
    }

    private sealed class LastEnd : Objective
    {
        public override string Name => "makespan";

        internal override Goal Goal => Goal.Makespan;

        public override long Evaluate(Instance instance, ReadOnlySpan<Operation> schedule)
        {
            long makespan = 0;
            foreach (var operation in schedule)
                makespan = Math.Max(makespan, operation.End);
            return makespan;
        }
    }

    private sealed class TotalFlowTime : Objective
    {
        public override string Name => "flow-time";

        public override string Description => "total flow time";

        internal override Goal Goal => Goal.FlowTime;

        public override long Evaluate(Instance instance, ReadOnlySpan<Operation> schedule)
        {
            var ends = CompletionTimes(instance, schedule);
            long total = 0;
            for (var job = 0; job < ends.Length; job++)
                total = checked(total + ends[job] - instance.ReleaseDate(job));
            return total;
        }
    }

    private sealed class TotalTardiness(bool weighted) : Objective
    {
        public override string Name => weighted ? "weighted-tardiness" : "tardiness";

        public override string Description => weighted ? "total weighted tardiness" : "total tardiness";

        internal override Goal Goal => weighted ? Goal.WeightedTardiness : Goal.Tardiness;

        public override Scale ScaleFor(Instance instance) =>
            weighted ? instance.TimeScale.Times(instance.WeightScale) : instance.TimeScale;

        public override long Evaluate(Instance instance, ReadOnlySpan<Operation> schedule)
        {
            var ends = CompletionTimes(instance, schedule);
            long total = 0;
            for (var job = 0; job < ends.Length; job++)
            {
                if (instance.DueDate(job) is { } due && ends[job] > due)
                    total = checked(total + (ends[job] - due) * (weighted ? instance.JobWeight(job) : 1));
            }
            return total;
        }
    }
}
