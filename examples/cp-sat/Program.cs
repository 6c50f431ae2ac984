using System.Text.Json.Nodes;
using CpSat;
using Google.OrTools.Sat;

// usage: expgrid-cp-sat INSTANCE.json SECONDS SEED [PARAMETER:VALUE ...]
var instance = new NativeInstance(JsonNode.Parse(File.ReadAllText(args[0]))!);
var model = new CpModel();
var readAnswer = instance.Problem switch
{
    "parallel-tardiness" => ParallelModel.Build(model, instance),
    "parallel-machines" => UnrelatedModel.Build(model, instance),
    "job-shop" => JobShopModel.Build(model, instance),
    "flow-shop" or "flow-cell" => FlowModel.Build(model, instance),
    "common-due-date" => DueDateModel.Build(model, instance),
    _ => throw new NotSupportedException($"There is no model of the problem '{instance.Problem}'."),
};

// One thread, as the built-in solvers have.
var parameters = $"max_time_in_seconds:{args[1]} random_seed:{args[2]} num_workers:1";
var solver = new CpSolver { StringParameters = string.Join(' ', [parameters, .. args[3..]]) };
var status = solver.Solve(model);
if (status == CpSolverStatus.Unknown)
{
    Console.WriteLine("""{"feasible": false}""");
    return 0;
}
if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
{
    Console.Error.WriteLine($"Every instance has a schedule, but CP-SAT says: {status}");
    return 1;
}
var answer = readAnswer(solver);
answer["bound"] = solver.BestObjectiveBound / (double)instance.ObjectiveScale;
answer["optimal"] = status == CpSolverStatus.Optimal;

// An unproved solution may hold slack that the experiment's own timing removes, so only an optimum is claimed.
if (status == CpSolverStatus.Optimal)
    answer["objective"] = solver.ObjectiveValue / (double)instance.ObjectiveScale;
Console.WriteLine(answer.ToJsonString());
return 0;
