namespace ExperimentGrid.Solvers.Plugins;

/// <summary>
/// The names that were built in when plug-ins began, and which no plug-in may take. Whatever has been built in since
/// gives way to a plug-in's part of the same name, so that the plug-in goes on working. Never add to this list.
/// </summary>
internal static class ReservedNames
{
    private static readonly string[] Problems =
        ["parallel-tardiness", "flow-cell", "flow-shop", "common-due-date", "custom"];

    private static readonly string[] Common =
        ["tabu", "sa", "ils", "command", "given", "random", "adjacent", "swap", "insertion"];

    private static readonly Dictionary<string, string[]> ByProblem = new()
    {
        ["parallel-tardiness"] =
            ["ig", "reeves", "press", "edd", "fcfs", "lcfs", "spt", "wspt", "lpt", "slack", "hodgson"],
        ["flow-cell"] = ["ig", "reeves", "schaller", "independent"],
        ["flow-shop"] = ["ig", "reeves", "taillard", "uniform", "blocks", "neh", "cds", "johnson"],
        ["common-due-date"] = ["ig", "reeves", "biskup", "v-shape"],
    };

    /// <param name="problem">The problem that has the built-in part; null for a common part, and for a problem.</param>
    public static bool Has(string? problem, string name) =>
        problem is null
            ? Problems.Contains(name) || Common.Contains(name)
            : ByProblem.TryGetValue(problem, out var names) && (names.Contains(name) || Common.Contains(name));
}
