using System.Text.Json.Nodes;
using Google.OrTools.Sat;

namespace CpSat;

/// <summary>
/// The interval model of the job shop: an interval for each operation, and no overlap on each machine. An operation
/// with a choice of machines has an optional interval on each, of which exactly one is present.
/// </summary>
internal sealed class JobShopModel(CpModel model, NativeInstance instance)
{
    private readonly Dictionary<int, List<IntervalVar>> _onMachine = [];

    public static Func<CpSolver, JsonObject> Build(CpModel model, NativeInstance instance) =>
        new JobShopModel(model, instance).Build();

    private Func<CpSolver, JsonObject> Build()
    {
        var routes = Array.ConvertAll(instance.Jobs, job => job["operations"]!.AsArray().Select(Add).ToArray());
        foreach (var (job, route) in routes.Index())
        {
            model.Add(route[0].Start >= instance.Release(job));
            foreach (var (before, after) in route.Zip(route.Skip(1)))
                model.Add(after.Start >= before.End);
        }
        foreach (var intervals in _onMachine.Values)
            model.AddNoOverlap(intervals);
        ShopObjective.Minimise(model, instance, Array.ConvertAll(routes, route => route[^1].End));

        return solver => new()
        {
            ["operations"] = new JsonArray([.. routes.SelectMany((route, job) => Rows(solver, job, route))]),
        };
    }

    private IEnumerable<JsonObject> Rows(CpSolver solver, int job, Step[] route) =>
        route.Select((step, index) => new JsonObject
        {
            ["job"] = instance.Jobs[job]["id"]!.DeepClone(),
            ["operation"] = index + 1,
            ["machine"] = step.Choices.First(choice => solver.BooleanValue(choice.Taken)).Machine,
            ["start"] = solver.Value(step.Start) / instance.TimeScale,
        });

    private Step Add(JsonNode? operation)
    {
        JsonNode?[] listed = operation!["options"] is JsonArray several ? [.. several] : [operation];
        var options = Array.ConvertAll(listed, each => ((int)each!["machine"]!, instance.Time(each["processing"])));
        var start = model.NewIntVar(0, instance.Horizon, "");
        if (options is not [var (machine, time)])
            return AddFlexible(start, options);
        Occupy(machine, model.NewFixedSizeIntervalVar(start, time, ""));
        return new(start, start + time, [(machine, model.TrueLiteral())]);
    }

    // The interval over all choices lets the solver reason about the route before a machine is chosen.
    private Step AddFlexible(IntVar start, (int Machine, long Time)[] options)
    {
        var length = model.NewIntVarFromDomain(
            Google.OrTools.Util.Domain.FromValues([.. options.Select(option => option.Time)]),
            ""
        );
        var end = model.NewIntVar(0, instance.Horizon, "");
        model.NewIntervalVar(start, length, end, "");
        var choices = new List<(int Machine, ILiteral Taken)>();
        foreach (var (machine, time) in options)
        {
            var taken = model.NewBoolVar("");
            model.Add(length == time).OnlyEnforceIf(taken);
            Occupy(machine, model.NewOptionalFixedSizeIntervalVar(start, time, taken, ""));
            choices.Add((machine, taken));
        }
        model.AddExactlyOne(choices.Select(choice => choice.Taken));
        return new(start, end, choices);
    }

    private void Occupy(int machine, IntervalVar interval)
    {
        _onMachine.TryAdd(machine, []);
        _onMachine[machine].Add(interval);
    }

    private sealed record Step(IntVar Start, LinearExpr End, List<(int Machine, ILiteral Taken)> Choices);
}
