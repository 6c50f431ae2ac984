using ExperimentGrid.Tests.Racing;

namespace ExperimentGrid.Bench.Racing;

/// <summary>Races on made-up tables, in which no setting is better than the first.</summary>
/// <param name="fRaces">On how many of the tables F-Race runs too.</param>
internal sealed class Simulated(int races, int fRaces)
{
    private const int Instances = 300;
    private const int Many = 12;

    // Neighbours differ by about a seventh of the standard deviation of their differences.
    private static readonly Dictionary<Scatter, double> Steps = new()
    {
        [Scatter.Normal] = 0.01,
        [Scatter.Lognormal] = 0.2,
        [Scatter.ZeroHeavy] = 0.5,
        [Scatter.Groups] = 0.01,
        [Scatter.Failures] = 0.01,
        [Scatter.Skewed] = 0.003,
        [Scatter.RareGains] = 0.003,
    };

    /// <summary>False if the race errs too often on results for which it promises not to.</summary>
    public bool Print(IEnumerable<Scatter> scatters)
    {
        Console.WriteLine(
            "| Results | Two equal: split | F-Race | Twelve equal: first lost | F-Race | Twelve unequal: best lost "
                + "| F-Race | Cells saved | F-Race |"
        );
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        var holds = true;
        foreach (var scatter in scatters)
        {
            var two = Run(scatter, 2, step: 0);
            var equal = Run(scatter, Many, step: 0);
            var unequal = Run(scatter, Many, Steps[scatter]);
            Console.WriteLine(
                $"| {scatter} | {Both(two, Split)} | {Both(equal, Lost)} | {Both(unequal, Lost)} | "
                    + $"{Both(unequal, course => course.CellsSaved(Instances))} |"
            );
            double[] errors = [two.Own.Average(Split), equal.Own.Average(Lost), unequal.Own.Average(Lost)];
            holds &= scatter == Scatter.RareGains || errors.Max() <= MadeRaces.Usual.Alpha;
        }
        return holds;
    }

    private static double Split(Course course) => course.Survived.Contains(false) ? 1 : 0;

    private static double Lost(Course course) => course.Survived[0] ? 0 : 1;

    private static string Both((List<Course> Own, List<Course> FRace) courses, Func<Course, double> share) =>
        $"{100 * courses.Own.Average(share):F1} | "
        + (courses.FRace.Count == 0 ? "" : $"{100 * courses.FRace.Average(share):F0}");

    private (List<Course> Own, List<Course> FRace) Run(Scatter scatter, int settings, double step)
    {
        var random = new Random(1000 * (int)scatter + 10 * settings + Math.Sign(step));
        var field = MadeRaces.Field(Instances, settings);
        var own = new List<Course>();
        var shared = new List<double[][]>();
        for (var race = 0; race < races; race++)
        {
            var table = MadeRaces.Table(scatter, Instances, settings, step, random);
            own.Add(Course.Of(MadeRaces.Run(field, table)));
            if (race < fRaces)
                shared.Add(Course.InOrder(table, field));
        }
        return (own, Course.OfFRace(shared));
    }
}
