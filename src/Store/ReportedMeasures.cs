using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Store;

/// <summary>The names of measures that a program reported, and that must not pass for checked ones.</summary>
internal static class ReportedMeasures
{
    /// <summary>For one whose own name is taken.</summary>
    public static string NameFor(string taken) => $"reported_{taken}";

    /// <summary>
    /// A program's measures from format 1, named as they would be today. The checker had no further objectives then, so
    /// a value with such a name is the program's.
    /// </summary>
    public static KeyValuePair<string, double>[] FromFormat1(Problem problem, KeyValuePair<string, double>[] stored)
    {
        var taken = problem.AllMeasures.Skip(problem.Measures.Count).Select(measure => measure.Name);
        return Array.ConvertAll(stored, pair => taken.Contains(pair.Key) ? new(NameFor(pair.Key), pair.Value) : pair);
    }
}
