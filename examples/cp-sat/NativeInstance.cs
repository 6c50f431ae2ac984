using System.Text.Json.Nodes;

namespace CpSat;

/// <summary>A native file with its times and weights scaled to the integers that CP-SAT needs.</summary>
internal sealed class NativeInstance
{
    public NativeInstance(JsonNode root)
    {
        Root = root;
        Jobs = [.. root["jobs"]!.AsArray().Select(job => job!)];
        var numbers = Numbers(root, "").ToLookup(
            each => each.Key.EndsWith("weight", StringComparison.Ordinal),
            each => each.Value
        );
        TimeScale = ScaleOf(numbers[false]);
        WeightScale = ScaleOf(numbers[true]);
        var longestSetup = Numbers(root, "")
            .Where(each => each.Key.EndsWith("setups", StringComparison.Ordinal))
            .Select(each => each.Value)
            .DefaultIfEmpty()
            .Max();
        var work = Numbers(root["jobs"], "").Where(each => each.Key == "processing").Sum(each => each.Value);
        var lastRelease = Jobs.Max(job => (decimal?)job["release"] ?? 0);
        Horizon = (long)(TimeScale * (lastRelease + Jobs.Length * longestSetup + work));
    }

    public JsonNode Root { get; }

    public JsonNode[] Jobs { get; }

    public string Problem => (string)Root["problem"]!;

    /// <summary>A file names it unless it is the problem's default.</summary>
    public string Objective =>
        (string?)Root["objective"]
        ?? (string?)Root["plugin"]?["objective"]
        ?? Problem switch
        {
            "parallel-tardiness" => "weighted-tardiness",
            "common-due-date" => "earliness-tardiness",
            _ => "makespan",
        };

    public decimal TimeScale { get; }

    public decimal WeightScale { get; }

    public decimal ObjectiveScale =>
        Objective is "weighted-tardiness" or "earliness-tardiness" ? TimeScale * WeightScale : TimeScale;

    /// <summary>All processing and setups, one after another, from the last release on.</summary>
    public long Horizon { get; }

    public long Time(JsonNode? value) => (long)(((decimal?)value ?? 0) * TimeScale);

    public long Release(int job) => Time(Jobs[job]["release"]);

    public long Weight(JsonNode? value) => (long)(((decimal?)value ?? 1) * WeightScale);

    public JsonArray Ids(IEnumerable<int> jobs) => [.. jobs.Select(job => Jobs[job]["id"]!.DeepClone())];

    private static decimal ScaleOf(IEnumerable<decimal> values)
    {
        var scale = 1m;
        while (values.Any(value => !decimal.IsInteger(value * scale)))
            scale *= 10;
        return scale;
    }

    private static IEnumerable<(string Key, decimal Value)> Numbers(JsonNode? node, string key) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => Numbers(field.Value, field.Key)),
            JsonArray items => items.SelectMany(item => Numbers(item, key)),
            _ => node?.GetValueKind() == System.Text.Json.JsonValueKind.Number ? [(key, (decimal)node)] : [],
        };
}
