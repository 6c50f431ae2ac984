using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Reports;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store.Exports;

namespace ExperimentGrid.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create()
    {
        var input = new InspectArguments("The problem; a native JSON file names its own");
        var solverName = Arguments.Text("--solver", "S", "The solver; see 'expgrid list' [default: ig, or else auto]");
        var set = Arguments.Pairs("--set", "parameter=value", "A solver parameter");
        var seedText = Arguments.Text("--seed", "N", "[default: 1]");
        var json = Arguments.Flag("--json", "Print the export row, with the schedule");
        var command = input.Command("solve", "Run one solver once on one instance", solverName, set, seedText, json);
        command.SetAction(given =>
        {
            var problem = input.ProblemOrOwn(given);
            var solver = given.Parsed(solverName, problem.FindSolver) ?? DefaultSolver(problem);
            var seed = given.Whole(seedText, 0, int.MaxValue) ?? 1;
            var options = input.Options(given, problem);
            var parameters = given.Settings(set, key => solver.FindParameter(key, []));
            var resolved = solver.Resolve(parameters);
            var named = input.Load(given, problem);
            if (solver.Warning(resolved) is { } warning)
                Logging.Warn(warning);

            var run = SingleRun.Of(named.Instance, solver, resolved, seed);
            var row = new CellRow(
                Describe(named, options),
                Describe(solver, parameters, resolved),
                seed,
                CellState.Done,
                Attempts: 1,
                Worker: new($"{Environment.MachineName}/{Environment.ProcessId}", "", "", "", "", 0, 1),
                Result: Describe(named.Instance, run)
            );
            if (given.GetValue(json))
                WriteJson(row, named.Instance, run.Incumbent.Schedule);
            else
                Show(row, named.Instance, run.Incumbent.Schedule);
        });
        return command;
    }

    private static Solver DefaultSolver(Problem problem) =>
        problem.Solvers.FirstOrDefault(solver => solver.Name == "ig") ?? problem.FindSolver("auto");

    private static InstanceRow Describe(NamedInstance named, Settings options)
    {
        var group = named.Instance.Attributes is [var (name, value), ..] ? $"{name}={value}" : "all";
        return new(named.Name, options.ToDictionary(), [], group, named.Instance.Hash);
    }

    private static AlgorithmRow Describe(Solver solver, Settings given, Settings resolved) =>
        new(
            $"{solver.Name} {given}".Trim(),
            solver.Name,
            solver.Name,
            solver.Version,
            resolved.ToDictionary(),
            [],
            solver.UsesSeed(resolved),
            AlgorithmSource.Hash(solver, resolved, [])
        );

    private static StoredResult Describe(Instance instance, SingleRun run)
    {
        var objective = instance.ObjectiveScale.ToDouble(run.Evaluation.Objective);
        var measures = run.Evaluation.Named(instance.Problem);
        return new(0, objective, measures, run.Incumbent.Rounds, run.Incumbent.Seconds, null, []);
    }

    private static void WriteJson(CellRow row, Instance instance, Operation[] schedule)
    {
        var export = new Export(instance.Problem.AllMeasures.Select(measure => measure.Name), maximise: false);
        export.WriteJsonLines(Console.OpenStandardOutput(), [row], _ => new(instance, schedule));
    }

    private static void Show(CellRow row, Instance instance, Operation[] schedule)
    {
        var result = row.Result!;
        var objective = instance.ChosenObjective ?? instance.Problem.Objective;
        var measures = result.Measures.Select(pair => $"{pair.Key} {Say.Exact(Math.Round(pair.Value, 4))}");
        Output.Line($"{row.Instance.Name}, {row.Algorithm.Label}: {objective} {Say.Exact(result.Objective)}");
        Output.Line(string.Join(", ", measures));
        Output.Line($"{Say.Count(result.Rounds, "round")} in {Say.Seconds(result.Seconds)}");

        var lists = Schedule
            .InTimeOrder(schedule)
            .GroupBy(operation => operation.Machine, operation => instance.JobIds[operation.Job])
            .ToList();
        var isOneSequence = lists.TrueForAll(list => list.SequenceEqual(lists[0])) && lists[0].Count() == instance.Jobs;
        foreach (var list in isOneSequence ? lists[..1] : lists)
            Output.Line($"{(isOneSequence ? "sequence" : $"machine {list.Key + 1}")}: {string.Join(' ', list)}");
    }
}
