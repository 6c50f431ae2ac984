using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Commands;

namespace ExperimentGrid.Solvers.Model;

/// <summary>One call of a solver.</summary>
/// <param name="Settings">The shared part that <see cref="Solver.Split"/> gave.</param>
/// <param name="Checkpoints">Ascending limits on the rounds or on the time, each of which gets a solution.</param>
internal readonly record struct SolveRequest(
    Instance Instance,
    Settings Settings,
    long Seed,
    long[] Checkpoints,
    CancellationToken Cancel
)
{
    public ICommandHost? Commands { get; init; }

    /// <summary>Told of each checkpoint as a search reaches it, on its thread but off its clock.</summary>
    public Action<Incumbent>? Reached { get; init; }
}

/// <summary>The best schedule at a checkpoint, with the rounds and the time it took to get there.</summary>
internal sealed record Incumbent(long Checkpoint, long Objective, Operation[] Schedule, long Rounds, double Seconds)
{
    public Improvement[] Improvements { get; init; } = [];

    /// <summary>Numbers that an outside solver printed, which nothing can check.</summary>
    public Dictionary<string, double>? Reported { get; init; }

    public RunNotes? Notes { get; init; }
}

internal abstract class Solver
{
    public const string Rounds = "rounds";
    public const string Time = "time";

    /// <summary>The checkpoint of a setting that has no <c>rounds</c>.</summary>
    public const long NoRoundLimit = long.MaxValue;

    protected static readonly Parameter Budget = new(Time, "stop after this long", "500ms, 2s, n*m*5ms", text =>
        TimeBudget.Parse(text).ToString()
    );

    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>Part of a cell's identity. Raise it with any change that can alter a schedule.</summary>
    public virtual int Version => 1;

    /// <summary>What <see cref="Method"/> says where neither the instance nor the setting matters.</summary>
    public virtual MethodNote? Note => null;

    public virtual IReadOnlyList<Parameter> Parameters => [];

    /// <summary>Whether it starts other programs, which a remote worker has to allow.</summary>
    public virtual bool RunsCommands => false;

    /// <param name="otherKeys">Further words to suggest for a name that is unknown.</param>
    public virtual Parameter FindParameter(string name, IEnumerable<string> otherKeys) =>
        Parameter.Find(Parameters, name, "parameter", otherKeys);

    /// <summary>
    /// Splits a setting into what one search shares and the checkpoint at which this setting leaves it.
    /// </summary>
    public virtual (Settings Shared, long Checkpoint) Split(Settings resolved) =>
        RunsCommands ? (resolved, NoRoundLimit) : (resolved.Without(Rounds), resolved.Whole(Rounds) ?? NoRoundLimit);

    /// <summary>Adds the defaults, and refuses parameters that contradict each other.</summary>
    public virtual Settings Resolve(Settings given) => given.WithDefaults(Parameters);

    /// <summary>Says why a legal setting is probably not what the user meant.</summary>
    public virtual string? Warning(Settings resolved) => null;

    /// <summary>Says, before anything runs, why this setting cannot solve an instance.</summary>
    public virtual string? WhyUnsupported(Instance instance, Settings resolved) => null;

    /// <summary>Names the algorithm that this setting runs on an instance. Null for an outside program.</summary>
    public virtual MethodNote? Method(Instance instance, Settings resolved) => Note;

    public abstract bool UsesSeed(Settings resolved);

    /// <summary>Gives a solution for each checkpoint; after a cancellation, for those that were reached.</summary>
    public abstract IReadOnlyList<Incumbent> Solve(SolveRequest request);
}
