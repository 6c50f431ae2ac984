using System.Diagnostics;
using System.Globalization;
using ExperimentGrid.Experiments.Racing;

namespace ExperimentGrid.Bench.Racing;

/// <summary>How one race went.</summary>
/// <param name="Ran">For each setting, the number of instances.</param>
internal sealed record Course(int[] Ran, bool[] Survived)
{
    public static Course Of(Race race)
    {
        var settings = Enumerable.Range(0, race.Field.Settings).ToList();
        return new([.. settings.Select(race.Needed)], [.. settings.Select(race.Survivors.Contains)]);
    }

    /// <summary>A table's rows in the order of a race.</summary>
    public static double[][] InOrder(double[][] table, RaceField field) =>
        Array.ConvertAll(field.Order.Instances, rows => table[rows.Single()]);

    /// <summary>Runs irace's F-Race on each table, which takes the rows as they come.</summary>
    public static List<Course> OfFRace(List<double[][]> tables)
    {
        if (tables.Count == 0)
            return [];
        var path = Path.GetTempFileName();
        try
        {
            // A failed run ranks last.
            using (var file = new BinaryWriter(File.Create(path)))
            {
                foreach (var value in tables.SelectMany(table => table).SelectMany(row => row))
                    file.Write(Math.Min(value, 1e12));
            }
            var script = Path.Combine(AppContext.BaseDirectory, "f-race.R");
            string[] words = [script, path, $"{tables[0].Length}", $"{tables[0][0].Length}"];
            using var r = Process.Start(new ProcessStartInfo("Rscript", words) { RedirectStandardOutput = true })!;
            var lines = r.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
            r.WaitForExit();
            return r.ExitCode == 0 ? [.. lines.Select(Parse)] : throw new InvalidOperationException("Rscript failed.");
        }
        finally
        {
            File.Delete(path);
        }
    }

    public double CellsSaved(int instances) => 1 - Ran.Average() / instances;

    /// <param name="seconds">For each place in the order, the time of each setting.</param>
    /// <param name="searches">The settings that share each search, which takes as long as the longest of them.</param>
    public double TimeSaved(double[][] seconds, List<int[]> searches)
    {
        return 1 - Spent((place, setting) => place < Ran[setting]) / Spent((_, _) => true);

        double Spent(Func<int, int, bool> runs) =>
            searches.Sum(search =>
                seconds.Select((times, place) => search.Max(each => runs(place, each) ? times[each] : 0)).Sum()
            );
    }

    private static Course Parse(string line)
    {
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var signed = Array.ConvertAll(words, word => int.Parse(word, CultureInfo.InvariantCulture));
        return new(Array.ConvertAll(signed, Math.Abs), Array.ConvertAll(signed, ran => ran > 0));
    }
}
