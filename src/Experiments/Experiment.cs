using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>An experiment file, read and found valid.</summary>
/// <param name="InstanceHandles">One for each of the matrix's instance rows.</param>
/// <param name="Outline">The entries and their axes, a line each.</param>
internal sealed record Experiment(
    TextFile File,
    Problem Problem,
    Matrix Matrix,
    InstanceHandle[] InstanceHandles,
    Algorithm[] Algorithms,
    Limits Limits,
    IReadOnlyList<string> Outline,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The contents of the files that commands need, by hash.</summary>
    public Dictionary<string, byte[]> Files { get; init; } = [];

    /// <summary>Gives the experiment with one more batch of instances, if a race has left some unmade.</summary>
    public Func<Experiment>? Grow { get; init; }
}
