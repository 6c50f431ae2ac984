using System.Text.Json.Serialization;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Racing;

/// <summary>The shares of the full matrix that a race did not need.</summary>
/// <param name="Time">Of the solver time; null without times.</param>
/// <param name="IsEstimate">Whether the times of the skipped cells were estimated from those that ran.</param>
internal sealed record Savings(double Cells, double? Time, bool IsEstimate)
{
    /// <summary>Kept out of the verdict, since times differ from run to run. Null if there is nothing to say.</summary>
    [JsonIgnore]
    public string? Sentence =>
        Cells > 0 && Time is { } time
            ? $"The race saved {(IsEstimate ? "about " : "")}{Percent(time)} of the solver time."
            : null;

    public static Savings Of(Results results)
    {
        var study = results.Study;
        var rows = Enumerable.Range(0, study.Instances.Length).ToList();
        var settings = Enumerable.Range(0, study.Settings.Length).ToList();
        var samples = rows.SelectMany(row => settings.Select(setting => results[row, setting]));
        var cells = samples.Sum(sample => (double)sample.Skipped) / samples.Sum(sample => (double)sample.Runs);

        var timed = results.Unraced ?? results;
        var seconds = settings.ConvertAll(setting => SecondsOf(timed, setting));
        if (seconds.Contains(null))
            return new(cells, null, results.Unraced is null);

        // Settings that share a search cost what the longest of them does.
        var whole = 0.0;
        var needed = 0.0;
        foreach (var search in settings.GroupBy(setting => study.Settings[setting].Search))
        {
            foreach (var row in rows)
            {
                whole += search.Max(setting => seconds[setting]![row]);
                needed += search.Max(setting => results[row, setting].Skipped > 0 ? 0 : seconds[setting]![row]);
            }
        }
        return new(cells, whole > 0 ? 1 - needed / whole : null, results.Unraced is null);
    }

    public static string Percent(double share) => $"{Say.Fixed(Math.Floor(100 * share + 1e-9), 0)}%";

    // A setting's time on each row. Where it has none, it gets its mean in the group, or else over all.
    private static double[]? SecondsOf(Results results, int setting)
    {
        var instances = results.Study.Instances;
        var known = instances.Select((_, row) => results[row, setting].Seconds.Mean).ToList();
        if (Tally.MeanOf(known) is not { } overall)
            return null;
        var ofGroup = instances
            .Zip(known)
            .GroupBy(each => each.First.Group, each => each.Second)
            .ToDictionary(group => group.Key, Tally.MeanOf);
        var usesSeed = results.Study.Settings[setting].UsesSeed;
        return [.. instances.Select((instance, row) => Runs(row) * (known[row] ?? ofGroup[instance.Group] ?? overall))];

        int Runs(int row) => usesSeed ? results[row, setting].Runs : 1;
    }
}
