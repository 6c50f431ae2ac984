using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>An instance with where it came from.</summary>
/// <param name="Name">As reports show it: with its folder, if another file gives the same name.</param>
/// <param name="Origin">The file's path, or the place of the entry that generates it.</param>
/// <param name="ReadWith">Gives the instance of the same name under other options, if there is one.</param>
internal sealed record LoadedInstance(
    string Name,
    InstanceHandle Instance,
    Settings Options,
    InstanceSource Source,
    string Origin,
    Func<Settings, Instance?> ReadWith
)
{
    /// <summary>The name that its reader or generator gave it, which never has a folder.</summary>
    public string PlainName { get; init; } = Name;

    /// <summary>
    /// Its file's stem, followed by <c>_k</c> if it is the k-th of several there; null if it is generated. This is
    /// not its name if the file names it, or if it is one of Taillard's.
    /// </summary>
    public string? NameByFile { get; init; }

    /// <summary>Among the instances of its file, from 0.</summary>
    public int Position { get; init; }

    /// <summary>See <see cref="Racing.Batches"/>.</summary>
    public int Batch { get; init; }
}
