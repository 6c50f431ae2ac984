using System.CommandLine;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;

namespace ExperimentGrid.Cli.Commands;

internal static class ListCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("PROBLEM")
        {
            Description = "Show this problem's parameters, options, generators and measures",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var plugins = Arguments.Pairs("--plugin", "DLL", "Load a plug-in, and show what it brings too");
        var command = new Command("list", "Show the problems, solvers and parameters") { name, plugins };
        command.SetAction(given =>
        {
            var registry = Registry.Load((given.GetValue(plugins) ?? []).Select(PluginFile.Read));
            if (given.GetValue(name) is { } chosen)
            {
                ShowInFull(registry.Find(chosen));
                return;
            }
            foreach (var problem in registry.Problems)
                ShowInShort(problem);
            Output.Line("For values, defaults and instance options: expgrid list PROBLEM");
        });
        return command;
    }

    private static void ShowInShort(Problem problem)
    {
        Output.Line($"{problem.Name}: {problem.Summary}");
        foreach (var solver in problem.Solvers.Where(solver => solver.Parameters.Count > 0))
            Output.Line($"  {solver.Name} ({string.Join(", ", solver.Parameters.Select(each => each.Name))})");
        var rules = problem.Solvers.Where(solver => solver.Parameters.Count == 0).Select(rule => rule.Name).ToList();
        if (rules.Count > 0)
            Output.Line($"  {string.Join(", ", rules)}");
        Output.Line();
    }

    private static void ShowInFull(Problem problem)
    {
        Output.Line($"{problem.Name}: {problem.Summary}\nObjective: {problem.Objective}\n");
        foreach (var solver in problem.Solvers)
            Section($"solver: {solver.Name}", solver.Summary, solver.Parameters);
        foreach (var generator in problem.Generators)
            Section($"generate: {generator.Name}", generator.Summary, [.. generator.Options, Generator.Count]);
        Section("files:", "paths or patterns", problem.Options);
        foreach (var measure in problem.AllMeasures)
            Output.Line($"measure {measure.Name}: {measure.Help}");
    }

    private static void Section(string title, string summary, IReadOnlyList<Parameter> parameters)
    {
        Output.Line($"{title}  # {summary}");
        foreach (var parameter in parameters)
            Output.Line($"    {parameter.Name,-20} {parameter.Help} [{parameter.Values}]");
    }
}
