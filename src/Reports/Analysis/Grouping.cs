using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Analysis;

/// <param name="Units">For each distinct instance of the group, its rows in the group.</param>
internal sealed record Group(string Label, int[][] Units);

/// <summary>One way to divide the instances.</summary>
internal sealed record Grouping(string Name, List<Group> Groups)
{
    public const string Scenario = "group";
    public const string Objective = "objective";

    private static readonly string[] SizeAttributes = ["jobs", "families", "machines", "size"];

    /// <summary>
    /// Everything together, the instances' own groups, and each attribute that divides them in a new way.
    /// </summary>
    /// <param name="rows">The numbers of the instances to divide.</param>
    public static List<Grouping> Of(Study study, List<int> rows)
    {
        List<Grouping> groupings = [By(study, rows, Summary.Everything, _ => Summary.Everything)];
        var attributes = study.GroupBy ?? [.. study.Instances.SelectMany(each => each.Attributes.Keys).Distinct()];
        var candidates = attributes
            .Union([Objective])
            .Select(name => By(study, rows, name, instance => Describe(instance, name)))
            .Prepend(By(study, rows, Scenario, OwnGroup));
        foreach (var candidate in candidates)
        {
            if (!groupings.Exists(candidate.DividesLike))
                groupings.Add(candidate);
        }
        return groupings;
    }

    /// <summary>
    /// By the sizes that vary, or else by the instances' own groups. No instance is in two of these groups.
    /// </summary>
    public static Grouping BySize(Study study, int[][] units)
    {
        var sizes = Array.FindAll(SizeAttributes, name => Divides(instance => Describe(instance, name)));
        Func<StudyInstance, string> size =
            sizes.Length > 0 ? instance => string.Join(' ', sizes.Select(name => Describe(instance, name)))
            : Divides(OwnGroup) ? OwnGroup
            : _ => Summary.Everything;
        var groups = units.GroupBy(unit => size(study.Instances[unit[0]]));
        return new("size", [.. groups.Select(group => new Group(group.Key, [.. group]))]);

        bool Divides(Func<StudyInstance, string> label) =>
            units.DistinctBy(unit => label(study.Instances[unit[0]])).Skip(1).Any()
            && units.All(unit => unit.DistinctBy(row => label(study.Instances[row])).Count() == 1);
    }

    private static string OwnGroup(StudyInstance instance) =>
        instance.Group == Summary.Everything ? $"{Scenario}={instance.Group}" : instance.Group;

    private static string Describe(StudyInstance instance, string attribute) =>
        $"{attribute}={instance.Attributes.GetValueOrDefault(attribute, "(unset)")}";

    private static Grouping By(Study study, List<int> rows, string name, Func<StudyInstance, string> label)
    {
        var groups = rows.GroupBy(row => label(study.Instances[row]));
        return new(name, [.. groups.Select(group => new Group(group.Key, UnitsOf(study, group)))]);
    }

    private static int[][] UnitsOf(Study study, IEnumerable<int> rows) =>
        [.. rows.GroupBy(row => study.Instances[row].Unit).Select(unit => unit.ToArray())];

    private bool DividesLike(Grouping other) =>
        Groups.Count == other.Groups.Count
        && Groups.Zip(other.Groups).All(pair => Rows(pair.First).SequenceEqual(Rows(pair.Second)));

    private static IEnumerable<int> Rows(Group group) => group.Units.SelectMany(unit => unit);
}
