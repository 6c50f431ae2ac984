using System.Text.Json.Nodes;
using Google.OrTools.Sat;

namespace CpSat;

/// <summary>
/// Unrelated machines: a circuit through each machine's jobs, with the setups on its arcs. The makespan needs only the
/// machines' loads, unless there are releases; the other objectives also need each job's end.
/// </summary>
internal static class UnrelatedModel
{
    public static Func<CpSolver, JsonObject> Build(CpModel model, NativeInstance instance)
    {
        var n = instance.Jobs.Length;
        var machines = (int)instance.Root["machines"]!;
        var lists = Enumerable.Range(0, machines).Select(_ => new Successors(model, n, optional: true)).ToList();
        for (var job = 0; job < n; job++)
            model.AddExactlyOne(lists.Select(list => list.Holds(job)));

        var isMakespan = instance.Objective == "makespan";
        var needsEnds = !isMakespan || Enumerable.Range(0, n).Any(job => instance.Release(job) > 0);
        var loads = lists.Select((list, machine) => Load(instance, list, machine)).ToList();
        var objective = ShopObjective.Minimise(model, instance, needsEnds ? Ends(model, instance, lists) : [.. loads]);
        if (isMakespan && needsEnds)
            loads.ForEach(load => model.Add(objective >= load));

        var quickest = Enumerable
            .Range(0, n)
            .ToLookup(job => Enumerable.Range(0, machines).MinBy(machine => Time(instance, job, machine)));
        for (var machine = 0; machine < machines; machine++)
            lists[machine].Hint(model, quickest[machine]);
        return solver => new()
        {
            ["machines"] = new JsonArray([.. lists.Select(list => instance.Ids(list.Order(solver)))]),
        };
    }

    private static LinearExprBuilder Load(NativeInstance instance, Successors list, int machine)
    {
        var load = LinearExpr.NewBuilder();
        foreach (var (from, to, taken) in list.Arcs)
            load.AddTerm(taken, Setup(instance, machine, from, to) + Time(instance, to, machine));
        return load;
    }

    private static List<LinearExpr> Ends(CpModel model, NativeInstance instance, List<Successors> lists)
    {
        var n = instance.Jobs.Length;
        var ends = Array.ConvertAll(instance.Jobs, _ => model.NewIntVar(0, instance.Horizon, ""));
        foreach (var (machine, list) in lists.Index())
        {
            var intervals = new List<IntervalVar>();
            for (var job = 0; job < n; job++)
            {
                var time = Time(instance, job, machine);
                model.Add(ends[job] >= instance.Release(job) + time).OnlyEnforceIf(list.Holds(job));
                intervals.Add(model.NewOptionalFixedSizeIntervalVar(ends[job] - time, time, list.Holds(job), ""));
            }
            model.AddNoOverlap(intervals);
            foreach (var (from, to, taken) in list.Arcs)
            {
                var free = from == n ? LinearExpr.Constant(0) : ends[from];
                var span = Setup(instance, machine, from, to) + Time(instance, to, machine);
                model.Add(ends[to] >= free + span).OnlyEnforceIf(taken);
            }
        }
        return [.. ends];
    }

    private static long Time(NativeInstance instance, int job, int machine) =>
        instance.Time(instance.Jobs[job]["processing"]![machine]);

    private static long Setup(NativeInstance instance, int machine, int from, int to) =>
        instance.Time(
            from == instance.Jobs.Length
                ? instance.Root["initial_setups"]?[machine]![to]
                : instance.Root["setups"]?[machine]![from]![to]
        );
}
