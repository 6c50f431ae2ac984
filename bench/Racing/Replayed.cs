using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Sources;
using ExperimentGrid.Store;
using ExperimentGrid.Tests.Racing;

namespace ExperimentGrid.Bench.Racing;

/// <summary>Races on the store of a full matrix, each in another order of its instances.</summary>
internal sealed class Replayed
{
    public const string Heading = """
        | Study | Method | Races | Best lost | Best by rank lost | Survivors | Cells saved | Time saved | Least |
        | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
        """;

    private readonly Results _results;
    private readonly List<int[]> _searches;

    public Replayed(string folder)
    {
        using var store = StoreReader.Open(folder);
        _results = new StoredStudy(store).Results;
        _searches =
        [
            .. store
                .Matrix.Algorithms.Index()
                .GroupBy(each => StoredMethods.SearchOf(store.Problem, each.Item), each => each.Index)
                .Select(Enumerable.ToArray),
        ];
    }

    /// <param name="fRaces">In how many of the orders F-Race runs too.</param>
    public void Print(int races, int fRaces)
    {
        var objectives = Table(sample => sample.Mean!.Value);
        var own = Enumerable
            .Range(1, races)
            .Select(seed => TableRace.Run(_results, MadeRaces.Usual with { Seed = seed }))
            .ToList();
        var fields = own.ConvertAll(race => race.Field);
        Print("Race", own.ConvertAll(Course.Of), fields);
        if (fRaces > 0)
            Print("F-Race", Course.OfFRace([.. fields.Take(fRaces).Select(InOrder)]), fields);

        double[][] InOrder(RaceField field) => Course.InOrder(objectives, field);
    }

    private void Print(string method, List<Course> courses, List<RaceField> fields)
    {
        var seconds = Table(sample => sample.Seconds.Mean!.Value);
        var best = Best((row, own, other) => fields[0].Difference(row, own, other));
        var bestByRank = Best((_, own, other) => Math.Sign(own - other));
        var time = courses.Zip(fields, TimeSaved).ToList();
        Console.WriteLine(
            $"| {_results.Study.Title} | {method} | {courses.Count} | {Lost(best):F1} | {Lost(bestByRank):F1} | "
                + $"{courses.Average(course => course.Survived.Count(isIn => isIn)):F1} | "
                + $"{100 * courses.Average(course => course.CellsSaved(seconds.Length)):F0} | "
                + $"{100 * time.Average():F0} | {100 * time.Min():F0} |"
        );

        double Lost(int setting) => 100.0 * courses.Count(course => !course.Survived[setting]) / courses.Count;

        double TimeSaved(Course course, RaceField field) => course.TimeSaved(Course.InOrder(seconds, field), _searches);
    }

    // The setting that is least behind the others, over the whole table.
    private int Best(Func<int, double, double, double> behind)
    {
        var table = Table(sample => sample.Mean!.Value);
        return Enumerable.Range(0, table[0].Length).MinBy(Total);

        double Total(int setting) =>
            table.Select((results, row) => results.Sum(other => behind(row, results[setting], other))).Sum();
    }

    private double[][] Table(Func<Sample, double> value)
    {
        var study = _results.Study;
        return [.. study.Instances.Select((_, row) => Row(row))];

        double[] Row(int row) => [.. study.Settings.Select((_, setting) => value(_results[row, setting]))];
    }
}
