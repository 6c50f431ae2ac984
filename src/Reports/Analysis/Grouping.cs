using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>One way to divide the instances.</summary>
internal sealed record Grouping(string Name, List<(string Label, int[] Instances)> Groups)
{
    public const string Scenario = "group";

    /// <summary>Everything together, the instances' own groups, and then each attribute that divides them in yet another way.</summary>
    public static List<Grouping> Of(Study study)
    {
        var groupings = new List<Grouping> { By(study, Summary.Everything, _ => Summary.Everything) };
        var attributes = study.GroupBy ?? [.. study.Instances.SelectMany(instance => instance.Attributes.Keys).Distinct()];
        var candidates = attributes
            .Select(name => By(study, name, instance => $"{name}={instance.Attributes.GetValueOrDefault(name, "(unset)")}"))
            .Prepend(
                By(study, Scenario, instance => instance.Group == Summary.Everything ? $"{Scenario}={instance.Group}" : instance.Group)
            );
        foreach (var candidate in candidates)
        {
            if (
                !groupings.Exists(known =>
                    known.Groups.Count == candidate.Groups.Count
                    && known.Groups.Zip(candidate.Groups).All(pair => pair.First.Instances.SequenceEqual(pair.Second.Instances))
                )
            )
            {
                groupings.Add(candidate);
            }
        }
        return groupings;
    }

    private static Grouping By(Study study, string name, Func<StudyInstance, string> label) =>
        new(
            name,
            [
                .. Enumerable
                    .Range(0, study.Instances.Length)
                    .GroupBy(index => label(study.Instances[index]))
                    .Select(group => (group.Key, group.ToArray())),
            ]
        );
}
