using System.Globalization;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>The 120 instances of Taillard (Eur. J. Oper. Res. 64, 1993), from his published seeds.</summary>
internal sealed class TaillardGenerator : Generator
{
    private static readonly (int Jobs, int Machines)[] Sizes =
    [
        (20, 5), (20, 10), (20, 20), (50, 5), (50, 10), (50, 20),
        (100, 5), (100, 10), (100, 20), (200, 10), (200, 20), (500, 20),
    ];

    // Ten for each size, on two lines.
    private static readonly int[] Seeds =
    [
        873654221, 379008056, 1866992158, 216771124, 495070989,
        402959317, 1369363414, 2021925980, 573109518, 88325120,
        587595453, 1401007982, 873136276, 268827376, 1634173168,
        691823909, 73807235, 1273398721, 2065119309, 1672900551,
        479340445, 268827376, 1958948863, 918272953, 555010963,
        2010851491, 1519833303, 1748670931, 1923497586, 1829909967,
        1328042058, 200382020, 496319842, 1203030903, 1730708564,
        450926852, 1303135678, 1273398721, 587288402, 248421594,
        1958948863, 575633267, 655816003, 1977864101, 93805469,
        1803345551, 49612559, 1899802599, 2013025619, 578962478,
        1539989115, 691823909, 655816003, 1315102446, 1949668355,
        1923497586, 1805594913, 1861070898, 715643788, 464843328,
        896678084, 1179439976, 1122278347, 416756875, 267829958,
        1835213917, 1328833962, 1418570761, 161033112, 304212574,
        1539989115, 655816003, 960914243, 1915696806, 2013025619,
        1168140026, 1923497586, 167698528, 1528387973, 993794175,
        450926852, 1462772409, 1021685265, 83696007, 508154254,
        1861070898, 26482542, 444956424, 2115448041, 118254244,
        471503978, 1215892992, 135346136, 1602504050, 160037322,
        551454346, 519485142, 383947510, 1968171878, 540872513,
        2013025619, 475051709, 914834335, 810642687, 1019331795,
        2056065863, 1342855162, 1325809384, 1988803007, 765656702,
        1368624604, 450181436, 1927888393, 1759567256, 606425239,
        19268348, 1298201670, 2041736264, 379756761, 28837162,
    ];

    public override string Name => "taillard";

    public override string Summary => "Taillard's ta001 to ta120: all of them, or those of the sizes given";

    public override IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Choice("jobs", "only this many jobs", ["20", "50", "100", "200", "500"]),
        Parameter.Choice("machines", "only this many machines", ["5", "10", "20"]),
        .. ShopExtras.Options,
    ];

    /// <summary>The name of the instance that has these times, if it is one of Taillard's.</summary>
    /// <param name="time">Of a job on a machine, both from 0.</param>
    public static string? NameOf(int jobs, int machines, Func<int, int, decimal> time)
    {
        var size = Array.IndexOf(Sizes, (jobs, machines));
        if (size < 0)
            return null;
        return Enumerable.Range(10 * size, 10).Where(Fits).Select(NameOf).FirstOrDefault();

        bool Fits(int index) =>
            Draws(index).Index().All(each => each.Item == time(each.Index % jobs, each.Index / jobs));
    }

    public override int DefaultCount(Settings options) => Matching(options).Count();

    public override NamedInstance Generate(Settings options, int number, Action<string> warn)
    {
        var matching = Matching(options).ToList();
        if (number > matching.Count)
        {
            throw new InputException(
                $"Taillard has {matching.Count} instances of that size. For others like them, use 'generate: uniform'."
            );
        }

        var index = matching[number - 1];
        return new(NameOf(index), ShopExtras.Build(Times(index), options, NameOf(index)));
    }

    private static string NameOf(int index) => "ta" + (index + 1).ToString("000", CultureInfo.InvariantCulture);

    private static IEnumerable<int> Matching(Settings options) =>
        from index in Enumerable.Range(0, Seeds.Length)
        let size = Sizes[index / 10]
        where (options.Whole("jobs") ?? size.Jobs) == size.Jobs
        where (options.Whole("machines") ?? size.Machines) == size.Machines
        select index;

    private static decimal[][] Times(int index)
    {
        var (jobs, machines) = Sizes[index / 10];
        return new MatrixOrder(jobs, machines, IsByJob: false).Arrange([.. Draws(index)]);
    }

    // Machine by machine, and job by job on each.
    private static IEnumerable<decimal> Draws(int index)
    {
        var (jobs, machines) = Sizes[index / 10];
        long state = Seeds[index];
        for (var drawn = 0; drawn < jobs * machines; drawn++)
        {
            state = 16807 * state % int.MaxValue;
            yield return 1 + 99 * state / int.MaxValue;
        }
    }
}
