using System.Globalization;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>The 80 job shops of Taillard (Eur. J. Oper. Res. 64, 1993), from his published seeds.</summary>
internal sealed class TaillardShops : Generator
{
    private static readonly (int Jobs, int Machines)[] Sizes =
        [(15, 15), (20, 15), (20, 20), (30, 15), (30, 20), (50, 15), (50, 20), (100, 20)];

    // Ten for each size, on two lines.
    private static readonly int[] TimeSeeds =
    [
        840612802, 1314640371, 1227221349, 342269428, 1603221416,
        1357584978, 44531661, 302545136, 1153780144, 73896786,
        533484900, 1894307698, 874340513, 1124986343, 1463788335,
        1056908795, 195672285, 961965583, 1610169733, 532794656,
        1035939303, 5997802, 1357503601, 806159563, 1902815253,
        1503184031, 1032645967, 229894219, 823349822, 1297900341,
        98640593, 1839268120, 573875290, 1670898570, 1118914567,
        178750207, 1549372605, 798174738, 553410952, 1661531649,
        1841414609, 2116959593, 796392706, 532496463, 2020525633,
        524444252, 1569394691, 1460267840, 198324822, 38071822,
        17271, 660481279, 352229765, 1197518780, 1376020303,
        2106639239, 1765352082, 1105092880, 907248070, 2011630757,
        8493988, 1991925010, 342093237, 1634043183, 341706507,
        320167954, 1089696753, 433032965, 615974477, 236150141,
        302034063, 1437643198, 1792475497, 1647273132, 696480901,
        1785569423, 117806902, 1639154709, 2007423389, 682761130,
    ];

    private static readonly int[] MachineSeeds =
    [
        398197754, 386720536, 316176388, 1806358582, 1501949241,
        1734077082, 1374316395, 2092186050, 1393392374, 1544979948,
        317419073, 1474268163, 509669280, 1209573668, 529048107,
        25321885, 1717580117, 1353003786, 1734469503, 998486810,
        773961798, 1872541150, 722225039, 1166962073, 1879990068,
        1850351876, 99711329, 1158117804, 108033225, 489486403,
        1981283465, 248890888, 2081512253, 788294565, 1074349202,
        294279708, 596993084, 151685779, 1329272528, 1173386294,
        1357882888, 1546338557, 1230864158, 254174057, 978943053,
        185526083, 487269855, 1631446539, 1937476577, 1541985579,
        718939, 449650254, 949737911, 166840558, 483922052,
        955932362, 1209982549, 1349003108, 919544535, 1845447001,
        2738939, 709517751, 786960785, 973178279, 286513148,
        1411193018, 298068750, 1589656152, 331205412, 592292984,
        1203569070, 1692025209, 1039908559, 1012841433, 1689682358,
        1092647459, 739059626, 1319962509, 749368241, 262763021,
    ];

    public override string Name => "taillard";

    public override string Summary => "Taillard's ta01 to ta80: all of them, or those of the sizes given";

    public override IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Choice("jobs", "only this many jobs", ["15", "20", "30", "50", "100"]),
        Parameter.Choice("machines", "only this many machines", ["15", "20"]),
        JobOptions.DueFactor,
        JobOptions.Weights,
    ];

    /// <summary>The name of the instance that has these routes and times, if it is one of Taillard's.</summary>
    public static string? NameOf(List<RoutedJob> jobs, int machines)
    {
        var size = Array.IndexOf(Sizes, (jobs.Count, machines));
        if (size < 0 || jobs.Exists(job => job.Route.Length != machines))
            return null;
        return Enumerable.Range(10 * size, 10).Where(Fits).Select(NameOf).FirstOrDefault();

        bool Fits(int index) => Jobs(index).SelectMany(AllOptions).SequenceEqual(jobs.SelectMany(AllOptions));

        static IEnumerable<MachineOption> AllOptions(RoutedJob job) => job.Route.SelectMany(options => options);
    }

    public override int DefaultCount(Settings options) => Matching(options).Count();

    public override NamedInstance Generate(Settings options, int number, Action<string> warn)
    {
        var matching = Matching(options).ToList();
        if (number > matching.Count)
        {
            throw new InputException(
                $"Taillard has {matching.Count} job shops of that size. For others like them, use 'generate: uniform'."
            );
        }
        var index = matching[number - 1];
        return JobOptions.Build(NameOf(index), Sizes[index / 10].Machines, [.. Jobs(index)], options);
    }

    private static string NameOf(int index) => "ta" + (index + 1).ToString("00", CultureInfo.InvariantCulture);

    private static IEnumerable<int> Matching(Settings options) =>
        from index in Enumerable.Range(0, TimeSeeds.Length)
        let size = Sizes[index / 10]
        where (options.Whole("jobs") ?? size.Jobs) == size.Jobs
        where (options.Whole("machines") ?? size.Machines) == size.Machines
        select index;

    private static IEnumerable<RoutedJob> Jobs(int index)
    {
        var (jobs, machines) = Sizes[index / 10];
        long timeState = TimeSeeds[index];
        long machineState = MachineSeeds[index];
        for (var job = 1; job <= jobs; job++)
        {
            int[] visits = [.. Enumerable.Range(0, machines)];
            var route = new MachineOption[machines][];
            for (var place = 0; place < machines; place++)
            {
                var drawn = Draw(ref machineState, place, machines - 1);
                (visits[place], visits[drawn]) = (visits[drawn], visits[place]);
                route[place] = [new(visits[place], Draw(ref timeState, 1, 99))];
            }
            yield return new(Numbers.Format(job), route);
        }
    }

    private static int Draw(ref long state, int least, int most)
    {
        state = 16807 * state % int.MaxValue;
        return least + (int)((most - least + 1) * state / int.MaxValue);
    }
}
