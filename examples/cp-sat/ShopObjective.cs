using Google.OrTools.Sat;

namespace CpSat;

/// <summary>The four objectives of the shops and of the unrelated machines, from the jobs' ends.</summary>
internal static class ShopObjective
{
    /// <summary>Sets the objective that the instance names, and gives it.</summary>
    public static LinearExpr Minimise(CpModel model, NativeInstance instance, IReadOnlyList<LinearExpr> ends)
    {
        var objective = instance.Objective switch
        {
            "makespan" => Makespan(model, instance, ends),
            "flow-time" => LinearExpr.Sum(ends.Select((end, job) => end - instance.Release(job))),
            "tardiness" => Tardiness(model, instance, ends, _ => 1),
            "weighted-tardiness" => Tardiness(model, instance, ends, Weight),
            _ => throw new NotSupportedException($"There is no model of the objective '{instance.Objective}'."),
        };
        model.Minimize(objective);
        return objective;

        long Weight(int job) => instance.Weight(instance.Jobs[job]["weight"]);
    }

    private static IntVar Makespan(CpModel model, NativeInstance instance, IReadOnlyList<LinearExpr> ends)
    {
        var makespan = model.NewIntVar(0, instance.Horizon, "makespan");
        foreach (var end in ends)
            model.Add(makespan >= end);
        return makespan;
    }

    private static LinearExprBuilder Tardiness(
        CpModel model,
        NativeInstance instance,
        IReadOnlyList<LinearExpr> ends,
        Func<int, long> weight
    )
    {
        var total = LinearExpr.NewBuilder();
        foreach (var (job, end) in ends.Index())
        {
            if (instance.Jobs[job]["due"] is not { } due)
                continue;
            var tardiness = model.NewIntVar(0, instance.Horizon, "");
            model.Add(tardiness >= end - instance.Time(due));
            total.AddTerm(tardiness, weight(job));
        }
        return total;
    }
}
