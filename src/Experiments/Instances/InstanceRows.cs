using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments;

/// <summary>Gives loaded instances their attributes and groups.</summary>
internal static class InstanceRows
{
    public static InstanceRow[] From(List<LoadedInstance> instances)
    {
        var attributes = instances.ConvertAll(Attributes);

        // A native file may name its own objective, and an entry that names none has one all the same.
        if (instances.Exists(each => !each.Instance.HasDefaultObjective))
        {
            foreach (var (loaded, own) in instances.Zip(attributes))
                own[ProblemParts.ObjectiveKey] = loaded.Instance.Objective!;
        }
        var varying = attributes
            .SelectMany(each => each)
            .GroupBy(pair => pair.Key, pair => pair.Value)
            .Where(values => values.Distinct().Skip(1).Any())
            .Select(values => values.Key)
            .ToHashSet();
        var units = Units.Of(instances);
        return [.. instances.Select(Row)];

        InstanceRow Row(LoadedInstance each, int index)
        {
            var group = each.Source.Group ?? Group(attributes[index], varying);
            if (each.Source.Group is not null && varying.Contains(ProblemParts.ObjectiveKey))
                group += $" {ProblemParts.ObjectiveKey}={each.Instance.Objective}";
            return new(each.Name, each.Options.ToDictionary(), attributes[index], group, each.Instance.Hash)
            {
                Unit = units[index] == each.Name ? null : units[index],
                Batch = each.Batch,
            };
        }
    }

    private static Dictionary<string, string> Attributes(LoadedInstance loaded)
    {
        var attributes = new Dictionary<string, string>(loaded.Instance.Attributes);
        foreach (var (name, value) in loaded.Options)
        {
            if (name != "seed" && !ReadOptions.IsLayout(name))
                attributes.TryAdd(name, value);
        }
        return attributes;
    }

    // The first attribute is always named, and the others where they vary.
    private static string Group(Dictionary<string, string> attributes, HashSet<string> varying)
    {
        var named = attributes.Where((pair, index) => index == 0 || varying.Contains(pair.Key));
        return attributes.Count == 0 ? "all" : string.Join(' ', named.Select(pair => $"{pair.Key}={pair.Value}"));
    }
}
