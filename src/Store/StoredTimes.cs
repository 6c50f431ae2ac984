using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Store;

/// <summary>How long a plan's stored searches took.</summary>
internal static class StoredTimes
{
    private const string Totals = """
        SELECT instances.hash, settings.hash, seconds, searches
        FROM (SELECT instance, setting, sum(seconds) AS seconds, count(*) AS searches FROM results GROUP BY 1, 2)
        JOIN instances ON instances.id = instance JOIN settings ON settings.id = setting
        """;

    /// <summary>Changes nothing, and needs no store.</summary>
    public static Forecast Forecast(string folder, Cells cells)
    {
        var forecast = new Forecast(cells);
        using var database = ReadAccess.OpenIfStarted(folder);
        if (database is null)
            return forecast;

        // A search lasts until its last checkpoint.
        var plan = cells.Plan;
        var instances = plan.Instances.Index().ToDictionary(each => each.Item.Instance.Hash, each => each.Index);
        var methods = plan.Methods.Index().ToDictionary(each => LastSetting(each.Item), each => each.Index);
        var totals = database.Query(Totals, row => (row.Text(0), row.Text(1), row.Real(2), row.Whole(3)));
        foreach (var (instanceHash, settingHash, seconds, searches) in totals)
        {
            if (!instances.TryGetValue(instanceHash, out var instance))
                continue;
            if (methods.TryGetValue(settingHash, out var method))
                forecast.Observe(instance, method, seconds, searches);
        }
        return forecast;
    }

    private static string LastSetting(PlannedMethod method) => method.Checkpoints[^1].Setting.Hash;
}
