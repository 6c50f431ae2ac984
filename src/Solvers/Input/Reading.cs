using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.Custom;

namespace ExperimentGrid.Solvers.Input;

/// <summary>A file's instances, with all that the reader had to say about it.</summary>
/// <param name="Explanations">How it was read.</param>
/// <param name="Warnings">What had to be assumed, or was left out.</param>
internal sealed record Reading(
    Problem Problem,
    string Path,
    IReadOnlyList<NamedInstance> Instances,
    List<string> Explanations,
    List<string> Warnings
)
{
    public static Reading Of(Problem problem, string path, Settings options)
    {
        var explanations = new List<string>();
        var warnings = new List<string>();

        // Only the reading of a text explains itself. A custom problem reads none.
        var instances = problem is CustomProblem
            ? problem.Read(path, options, warnings.Add)
            : problem.ReadWithObjective(TextFile.Read(path, options, warnings.Add, explanations.Add));
        return new(problem, path, instances, [.. explanations.Distinct()], [.. warnings.Distinct()]);
    }
}
