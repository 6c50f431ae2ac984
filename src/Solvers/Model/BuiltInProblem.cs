using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;

namespace ExperimentGrid.Solvers.Model;

/// <summary>A problem that also reads workbooks and tables, and whose instances have a native JSON form.</summary>
internal abstract class BuiltInProblem : Problem
{
    /// <summary>The choices of a problem whose instances are <see cref="DatedInstance"/>s.</summary>
    public static IReadOnlyList<Objective> ShopObjectives { get; } =
    [
        Model.Objective.Makespan,
        Model.Objective.FlowTime,
        Model.Objective.Tardiness,
        Model.Objective.WeightedTardiness,
    ];

    /// <summary>Adds its neighbourhoods, rules, generators and special solvers.</summary>
    public virtual void AddParts(Registry registry) { }

    internal abstract override IReadOnlyList<NamedInstance> Read(TextFile file);

    protected sealed override IEnumerable<Instance> Parse(string text, Settings options) =>
        Read(new TextFile("instance", text) { Options = options }).Select(each => each.Instance);

    /// <summary>
    /// Reads a native file, after making sure that it is meant for this problem. The option <c>objective</c> overrules
    /// the file's own.
    /// </summary>
    protected Instance ReadNative(TextFile file, Func<JsonField, Instance> read) =>
        JsonField.Read(file, root =>
        {
            if (root.Optional("problem") is { } named && named.Text != Name)
                throw named.Error($"this is a '{Spelling.Shorten(named.Text)}' instance, but the problem is '{Name}'.");
            var instance = read(root);
            if (file.Options.Has(ProblemParts.ObjectiveKey))
                return instance;
            return root.Optional(ProblemParts.ObjectiveKey)?.Parse(name =>
                instance.Under(Keys.Find(ProblemParts.ObjectiveKey, name, Objectives, each => each.Name))
            ) ?? instance;
        });
}
