using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Formats;
using ExperimentGrid.Store.Copying;

namespace ExperimentGrid.Store.Merging;

/// <summary>A store's matrix, with the folder by which messages name it.</summary>
internal sealed record Part(string Folder, Matrix Matrix);

/// <summary>
/// The matrix of all the instances, settings and seeds of several. No name may stand for two things, and nothing may
/// come in twice under two names, since a report would count it twice.
/// </summary>
internal sealed class MatrixUnion(List<Part> parts, Action<string> warn)
{
    private const string Advice = "Add --like-first to keep the first folder's matrix; other results then stay aside.";

    public Matrix Build()
    {
        var first = parts[0].Matrix;
        var instances = Instances();
        var algorithms = Algorithms();
        int[] seeds = [.. parts.SelectMany(part => part.Matrix.Seeds).Distinct().Order()];
        if ((double)instances.Length * algorithms.Length * seeds.Length > ExperimentFile.MaxCells)
            throw new InputException($"together they pass the limit of {ExperimentFile.MaxCells} cells. {Advice}");

        var union = first.Relabelled(algorithms) with { Instances = instances, Seeds = seeds };
        if (union.Race is not null && algorithms.Length > RaceRules.MaxSettings)
            throw new InputException($"they pass a race's limit of {RaceRules.MaxSettings} settings. {Advice}");
        if (union.Shown is null || algorithms.Length == first.Algorithms.Length)
            return union;
        warn($"the report shows every setting, since the choice made in {parts[0].Folder} covers only its own.");
        return union with { Shown = null };
    }

    private static HashSet<string> Varying(IEnumerable<Dictionary<string, string>> rows) =>
        [
            .. rows.SelectMany(row => row)
                .GroupBy(pair => pair.Key, pair => pair.Value)
                .Where(values => values.Distinct().Skip(1).Any())
                .Select(values => values.Key),
        ];

    // As for an experiment file: the first attribute, and those that vary.
    private static string DefaultGroup(InstanceRow row, HashSet<string> varying)
    {
        var named = row.Attributes.Where((pair, index) => index == 0 || varying.Contains(pair.Key));
        return row.Attributes.Count == 0 ? "all" : string.Join(' ', named.Select(pair => $"{pair.Key}={pair.Value}"));
    }

    private static AlgorithmRow Labelled(AlgorithmRow row, IEnumerable<string> differing)
    {
        var added = differing.Except(row.Varied).Where(row.Parameters.ContainsKey).ToList();
        var label = string.Join(' ', added.Select(name => $"{name}={row.Parameters[name]}").Prepend(row.Label));
        return row with { Label = label, Varied = [.. row.Varied, .. added] };
    }

    private InstanceRow[] Instances()
    {
        var rows = NewRows(matrix => matrix.Instances, row => row.Hash, row => row.FullName, "instance");
        RefuseNamesakes(rows, row => row.FullName, "instances");
        var varying = Varying(rows.Select(each => each.Row.Attributes));
        var varyingInPart = parts.ToDictionary(
            part => part.Folder,
            part => Varying(part.Matrix.Instances.Select(row => row.Attributes))
        );
        var known = parts
            .SelectMany(part => part.Matrix.Instances)
            .Where(row => row.BestKnown is not null)
            .ToLookup(row => row.Hash);
        var units = JoinedUnits();
        return
        [
            .. rows.Select(each => Regrouped(each.Row, each.Part))
                .Select(row => units.TryGetValue(row.Unit ?? row.Name, out var unit) ? row with { Unit = unit } : row)
                .Select(row => WithBestKnown(row, known[row.Hash])),
        ];

        InstanceRow Regrouped(InstanceRow row, Part part) =>
            row.Group == DefaultGroup(row, varyingInPart[part.Folder])
                ? row with { Group = DefaultGroup(row, varying) }
                : row;
    }

    // Two parts may have the same jobs under different names. All rows that rest on those jobs are one sample.
    private Dictionary<string, string> JoinedUnits()
    {
        var joined = new Dictionary<string, string>();
        foreach (var same in parts.SelectMany(part => part.Matrix.Instances).GroupBy(row => row.Hash))
        {
            var units = same.Select(row => Leader(row.Unit ?? row.Name)).Distinct().ToList();
            foreach (var unit in units.Skip(1))
                joined[unit] = units[0];
        }
        return joined.Keys.ToDictionary(unit => unit, Leader);

        string Leader(string unit) => joined.TryGetValue(unit, out var earlier) ? Leader(earlier) : unit;
    }

    private InstanceRow WithBestKnown(InstanceRow row, IEnumerable<InstanceRow> stated)
    {
        var chosen = row.BestKnown is null ? stated.FirstOrDefault() ?? row : row;
        if (stated.Any(other => other.BestKnown != chosen.BestKnown))
            warn($"the folders have different best known values for {row.FullName}. The first is used.");
        return row with { BestKnown = chosen.BestKnown, Optimal = chosen.Optimal };
    }

    // A label names only what varies in its own file, so it may have to name more now.
    private AlgorithmRow[] Algorithms()
    {
        var rows = NewRows(matrix => matrix.Algorithms, row => row.Hash, row => row.Label, "setting");
        var differing = rows.GroupBy(each => each.Row.Name)
            .Where(namesakes => namesakes.DistinctBy(each => each.Part.Folder).Skip(1).Any())
            .ToDictionary(namesakes => namesakes.Key, namesakes => Differing([.. namesakes.Select(each => each.Row)]));
        rows = rows.ConvertAll(each => (each.Part, Labelled(each.Row, differing.GetValueOrDefault(each.Row.Name, []))));
        RefuseNamesakes(rows, row => row.Label, "settings");
        return [.. rows.Select(each => each.Row)];

        static List<string> Differing(List<AlgorithmRow> namesakes) =>
            [
                .. namesakes
                    .SelectMany(row => row.Parameters.Keys)
                    .Distinct()
                    .Where(name => namesakes.DistinctBy(row => row.Parameters.GetValueOrDefault(name)).Skip(1).Any()),
            ];
    }

    /// <summary>Each part's rows, without those whose content an earlier part has.</summary>
    private List<(Part Part, T Row)> NewRows<T>(
        Func<Matrix, T[]> axis,
        Func<T, string> hash,
        Func<T, string> name,
        string noun
    )
    {
        var rows = new List<(Part Part, T Row)>();
        foreach (var part in parts)
        {
            var earlier = rows.ToLookup(each => hash(each.Row), each => name(each.Row));
            var own = axis(part.Matrix);
            var known = own.Where(row => earlier.Contains(hash(row)));
            var renamed = known.Where(row => !earlier[hash(row)].Contains(name(row))).ToList();
            if (renamed is [var example, ..])
            {
                var others = renamed.Count > 1 ? $" So do {renamed.Count - 1} more." : "";
                warn(
                    $"the {noun} '{name(example)}' of {part.Folder} is the same as '{earlier[hash(example)].First()}', "
                        + $"and counts once, under that name.{others}"
                );
            }
            rows.AddRange(own.Where(row => !earlier.Contains(hash(row))).Select(row => (part, row)));
        }
        return rows;
    }

    private static void RefuseNamesakes<T>(List<(Part Part, T Row)> rows, Func<T, string> name, string noun)
    {
        var folders = rows.GroupBy(each => name(each.Row), each => each.Part.Folder);
        var clash = folders.FirstOrDefault(same => same.Count() > 1);
        if (clash is null)
            return;
        var cause = noun == "settings" ? "the solver's version or its files differ" : "their contents differ";
        throw new InputException(
            $"{clash.First()} and {clash.Last()} have different {noun} called '{clash.Key}': {cause}. {Advice}"
        );
    }
}
