using System.Globalization;
using CsvHelper;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Store.Exports;

/// <summary>Every run's best objective by round, as IOHanalyzer's CSV import wants it.</summary>
internal static class Trajectories
{
    private const int StepsADecade = 10;
    private const int Decades = 20;

    /// <summary>It takes its columns by position, and needs every run on one grid. A start is evaluation 1.</summary>
    public static void Write(Stream output, StoreReader store)
    {
        var grid = Grid(store.Rows().Max(row => row.Result?.Rounds ?? 0) + 1);
        var namesakes = store.Matrix.Instances.CountBy(instance => instance.Name).ToDictionary();
        using var csv = Export.Csv(output);
        WriteRow(csv, "evaluations", "value", "function", "algorithm", "dimension", "run");
        foreach (var row in store.Rows())
        {
            if (row is not { Result: { } result, Repeated: false })
                continue;
            var instance = store.Instance(row.Instance.Hash);
            var points = Convergence.Unpack(result.Improvements);
            var isAmbiguous = namesakes[row.Instance.Name] > 1;
            var name = SpreadsheetText.Harmless(isAmbiguous ? row.Instance.FullName : row.Instance.Name);
            var label = SpreadsheetText.Harmless(row.Algorithm.Label);
            foreach (var evaluations in grid)
            {
                var value = BestAfter(evaluations, result, points, instance.ObjectiveScale);
                WriteRow(csv, evaluations, value, name, label, Math.Max(1, instance.Jobs), row.Seed);
            }
        }
    }

    private static List<long> Grid(long last) =>
        [
            .. Enumerable
                .Range(0, Decades * StepsADecade)
                .Select(step => Math.Round(Math.Pow(10, (double)step / StepsADecade)))
                .Select(evaluations => (long)Math.Min(last, evaluations))
                .Distinct(),
        ];

    private static double BestAfter(long evaluations, StoredResult result, List<Improvement> points, Scale scale)
    {
        var reached = points.FindLastIndex(point => point.Round < evaluations);
        if (reached < 0 || evaluations > result.Rounds)
            return result.Objective;
        return scale.ToDouble(points[reached].Objective);
    }

    private static void WriteRow(CsvWriter csv, params object[] values)
    {
        foreach (var value in values)
            csv.WriteField(Convert.ToString(value, CultureInfo.InvariantCulture));
        csv.NextRecord();
    }
}
