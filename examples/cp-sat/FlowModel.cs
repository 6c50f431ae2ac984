using System.Text.Json.Nodes;
using Google.OrTools.Sat;

namespace CpSat;

/// <summary>Both flow lines: one order for all machines, with the links and the setups on its arcs.</summary>
internal static class FlowModel
{
    public static Func<CpSolver, JsonObject> Build(CpModel model, NativeInstance instance)
    {
        var n = instance.Jobs.Length;
        var m = instance.Jobs[0]["processing"]!.AsArray().Count;
        var time = Array.ConvertAll(instance.Jobs, job => job["processing"]!.AsArray().Select(instance.Time).ToArray());

        // In a flow shop the setups are from job to job, as if each were a family of its own.
        int[] family = [.. instance.Jobs.Select((job, index) => (int?)job["family"] - 1 ?? index)];
        var words = ((string?)instance.Root["links"] ?? "buffer").Split(',');
        string[] links =
            [.. Enumerable.Range(0, m).Select(k => k == m - 1 ? "buffer" : words[words.Length == 1 ? 0 : k])];
        var start =
            Array.ConvertAll(time, times => Array.ConvertAll(times, _ => model.NewIntVar(0, instance.Horizon, "")));
        for (var job = 0; job < n; job++)
            model.Add(start[job][0] >= instance.Release(job));
        for (var k = 0; k < m; k++)
        {
            model.AddNoOverlap(
                Enumerable.Range(0, n).Select(job => model.NewFixedSizeIntervalVar(start[job][k], time[job][k], ""))
            );
            for (var job = 0; job < n && k < m - 1; job++)
            {
                var end = start[job][k] + time[job][k];
                var next = start[job][k + 1];
                model.Add(links[k] == "no-wait" ? next == end : next >= end);
            }
        }

        var order = new Successors(model, n);
        foreach (var (from, to, taken) in order.Arcs)
        {
            for (var k = 0; k < m; k++)
            {
                var setup = instance.Time(
                    from == n
                        ? instance.Root["initial_setups"]?[k]![family[to]]
                        : instance.Root["setups"]?[k]![family[from]]![family[to]]
                );
                var free =
                    from == n ? LinearExpr.Constant(0)
                    : links[k] == "blocking" ? start[from][k + 1]
                    : start[from][k] + time[from][k];
                model.Add(start[to][k] >= free + setup).OnlyEnforceIf(taken);
            }
        }

        // A family is entered once, so its jobs run together.
        var changes = order.Arcs.Where(arc => arc.From == n || family[arc.From] != family[arc.To]);
        foreach (var entries in changes.GroupBy(arc => family[arc.To]))
            model.AddExactlyOne(entries.Select(arc => (ILiteral)arc.Taken));
        ShopObjective.Minimise(model, instance, [.. start.Select((own, job) => own[^1] + time[job][^1])]);
        order.Hint(model, Enumerable.Range(0, n).OrderBy(job => family[job]));
        return solver => new() { ["sequence"] = instance.Ids(order.Order(solver)) };
    }
}
