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

    /// <summary>The share of the cost that was not spent.</summary>
    /// <param name="cost">Of a setting on the instance at a place in the order.</param>
    public double Saved(int instances, Func<int, int, double> cost)
    {
        return 1 - Ran.Select(Spent).Sum() / Ran.Select((_, setting) => Spent(instances, setting)).Sum();

        double Spent(int ran, int setting) => Enumerable.Range(0, ran).Sum(place => cost(place, setting));
    }

    private static Course Parse(string line)
    {
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var signed = Array.ConvertAll(words, word => int.Parse(word, CultureInfo.InvariantCulture));
        return new(Array.ConvertAll(signed, Math.Abs), Array.ConvertAll(signed, ran => ran > 0));
    }
}
