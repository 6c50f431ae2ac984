using System.Text.Json.Nodes;
using Google.OrTools.Sat;

namespace CpSat;

/// <summary>
/// The just-in-time study's program. A job starts as soon as its predecessor, its release and the window allow.
/// </summary>
internal static class DueDateModel
{
    public static Func<CpSolver, JsonObject> Build(CpModel model, NativeInstance instance)
    {
        var jobs = instance.Jobs;
        var n = jobs.Length;
        var due = instance.Time(instance.Root["due"]);
        var window = instance.Root["maintenance"];
        var down = instance.Time(window?["start"]);
        var pause = instance.Time(window?["duration"]);
        var resumable = (bool?)window?["resumable"] ?? false;
        var horizon = instance.Horizon + due + down + pause;
        IntVar Moment() => model.NewIntVar(0, horizon, "");
        var first = Moment();
        var free = Array.ConvertAll(jobs, _ => Moment());
        var end = Array.ConvertAll(jobs, _ => Moment());
        var order = new Successors(model, n);
        foreach (var (from, to, taken) in order.Arcs)
            model.Add(free[to] == (from == n ? first : end[from])).OnlyEnforceIf(taken);

        var objective = LinearExpr.NewBuilder();
        var intervals = new List<IntervalVar>();
        for (var job = 0; job < n; job++)
        {
            var length = instance.Time(jobs[job]["processing"]);
            var ready = Moment();
            model.AddMaxEquality(ready, [free[job], LinearExpr.Constant(instance.Time(jobs[job]["release"]))]);

            // Where the job is when it becomes ready: clear of the window, about to be interrupted by it, or made to
            // wait for it.
            BoolVar before = model.NewBoolVar(""),
                after = model.NewBoolVar(""),
                split = model.NewBoolVar(""),
                waits = model.NewBoolVar("");
            model.AddExactlyOne([before, after, split, waits]);
            model.Add(ready + length <= down).OnlyEnforceIf(before);
            model.Add(ready >= down + pause).OnlyEnforceIf(after);
            var firstToWait = resumable ? down : down - length + 1;
            model.Add(ready + length > down).OnlyEnforceIf(split);
            model.Add(ready < firstToWait).OnlyEnforceIf(split);
            model.Add(ready >= firstToWait).OnlyEnforceIf(waits);
            model.Add(ready < down + pause).OnlyEnforceIf(waits);
            model.Add(end[job] == ready + length + pause * split).OnlyEnforceIf(waits.Not());
            model.Add(end[job] == down + pause + length).OnlyEnforceIf(waits);
            if (window is null)
                model.Add(after == 1);

            intervals.Add(model.NewFixedSizeIntervalVar(end[job] - length, length, ""));
            var early = Moment();
            var late = Moment();
            model.Add(late - early == end[job] - due);
            objective
                .AddTerm(early, instance.Weight(jobs[job]["earliness_weight"]))
                .AddTerm(late, instance.Weight(jobs[job]["tardiness_weight"]));
        }
        model.AddNoOverlap(intervals);
        model.Minimize(objective);
        order.Hint(model, Enumerable.Range(0, n));
        return solver => new()
        {
            ["sequence"] = instance.Ids(order.Order(solver)),
            ["start"] = solver.Value(first) / instance.TimeScale,
        };
    }
}
