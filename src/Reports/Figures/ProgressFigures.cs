using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Figures;

/// <summary>
/// Convergence and time-to-target curves, on a logarithmic grid of seconds. Each instance weighs the same.
/// </summary>
internal sealed class ProgressFigures
{
    /// <summary>The deviation that counts as having arrived.</summary>
    private const double Target = 1;

    private static readonly double[] Grid = [.. Enumerable.Range(0, 281).Select(step => Math.Pow(10, step / 20.0 - 7))];

    private readonly Scores _scores;
    private readonly Cast _cast;
    private readonly Dictionary<int, Tally[]> _distance = [];
    private readonly Dictionary<int, Tally[]> _arrived = [];
    private readonly Dictionary<int, double> _longest = [];
    private readonly HashSet<int> _searches;
    private readonly int _instances;

    /// <param name="runs">Of the cast's settings, instance by instance.</param>
    public ProgressFigures(Scores scores, Cast cast, List<List<Trajectory>> runs)
    {
        _scores = scores;
        _cast = cast;
        _instances = runs.Count;
        _searches = [.. runs.SelectMany(each => each).Where(run => run.Points.Count > 1).Select(run => run.Setting)];
        foreach (var ofInstance in runs)
        {
            AddArrivals(ofInstance);
            AddConvergence(ofInstance);
        }
    }

    private string Sample =>
        _instances < _scores.Study.Instances.Length ? $" Over a sample of {Say.Count(_instances, "instance")}." : "";

    /// <summary>For a table, which has only each setting's mean result and mean time.</summary>
    public static IEnumerable<List<Trajectory>> OfMeans(Results results, List<int> settings)
    {
        foreach (var row in FairSample.Rows(results))
        {
            var runs = new List<Trajectory>();
            foreach (var setting in settings)
            {
                var sample = results[row, setting];
                if (sample is { Mean: { } mean, Seconds.Mean: { } seconds })
                    runs.Add(new(row, setting, [(seconds, mean)], seconds));
                else if (sample.HasFailure)
                    runs.Add(new(row, setting, [], 0));
            }
            if (runs.Count > 0)
                yield return runs;
        }
    }

    public IEnumerable<Chart> Convergence()
    {
        if (_distance.Count == 0)
            yield break;
        var changes = _distance.Values.Select(curve =>
            Array.FindIndex(curve, tally => tally.Mean < curve[0].Mean - 0.5)
        );
        var from = From(changes, _distance.Keys.Min(setting => _longest[setting]));
        yield return new(
            "convergence",
            "Convergence",
            "The best objective so far, from each instance's worst start (100) to its best result (0), averaged over "
                + $"instances and seeds.{Sample}{_cast.Note}",
            new("Seconds") { Logarithmic = true },
            new("Distance left (%)")
        )
        {
            Marks = Lines(_distance, from),
        };
    }

    public IEnumerable<Chart> TimeToTarget(Summary summary)
    {
        if (_longest.Values.DefaultIfEmpty().Max() is not (> 0 and var longest))
            yield break;
        var from = From(_arrived.Values.Select(curve => Array.FindIndex(curve, tally => tally.Mean > 0)), longest);
        var target =
            summary.Deviation == "RPD" ? $"within {Target}% of the reference" : $"to an RDI of {Target} or less";
        yield return new(
            "time-to-target",
            "Time to target",
            $"The share of runs that have come {target} by each time. A line ends with its longest "
                + $"run.{Sample}{_cast.Note}",
            new("Seconds") { Logarithmic = true },
            new("Runs at the target (%)") { Minimum = -2, Maximum = 102 }
        )
        {
            Marks = Lines(_arrived, from),
        };
    }

    // A little before anything happens, and at least a decade before the end.
    private static double From(IEnumerable<int> firstSteps, double end)
    {
        var first = firstSteps.Where(step => step >= 0).DefaultIfEmpty(Grid.Length).Min();
        return Math.Max(Grid[0], Math.Min(Grid[Math.Clamp(first - 3, 0, Grid.Length - 1)], end / 10));
    }

    private static void Average(
        Dictionary<int, Tally[]> curves,
        IEnumerable<Trajectory> runs,
        Func<Trajectory, double[]> values
    )
    {
        foreach (var ofSetting in runs.GroupBy(run => run.Setting))
        {
            if (!curves.ContainsKey(ofSetting.Key))
                curves[ofSetting.Key] = new Tally[Grid.Length];
            var each = ofSetting.Select(values).ToList();
            var curve = curves[ofSetting.Key];
            for (var step = 0; step < Grid.Length; step++)
            {
                var sum = 0.0;
                foreach (var run in each)
                    sum += run[step];
                curve[step].Add(sum / each.Count);
            }
        }
    }

    // Until a run has its start, the start stands for it.
    private static double[] OnTheGrid(Trajectory run)
    {
        var objectives = new double[Grid.Length];
        var reached = 0;
        for (var step = 0; step < Grid.Length; step++)
        {
            while (reached + 1 < run.Points.Count && run.Points[reached + 1].Seconds <= Grid[step])
                reached++;
            objectives[step] = run.Points[reached].Objective;
        }
        return objectives;
    }

    private List<Mark> Lines(Dictionary<int, Tally[]> curves, double from)
    {
        var lines = new List<Mark>();
        foreach (var setting in _cast.Settings.Where(curves.ContainsKey))
        {
            var until = Math.Max(2 * from, _longest[setting] * Grid[1] / Grid[0]);
            var points = Grid.Zip(curves[setting], (seconds, tally) => new Point(seconds, tally.Mean!.Value));
            lines.Add(_cast.Line(setting, points.Where(point => point.X >= from && point.X <= until)));
        }
        return lines;
    }

    private void AddArrivals(List<Trajectory> runs)
    {
        foreach (var run in runs)
            _longest[run.Setting] = Math.Max(_longest.GetValueOrDefault(run.Setting), run.Seconds);
        Average(_arrived, runs, run =>
        {
            var arrival = run.Points.FindIndex(point => _scores.DeviationOf(run.Row, point.Objective) <= Target);
            return Array.ConvertAll(Grid, seconds =>
                arrival >= 0 && run.Points[arrival].Seconds <= seconds ? 100.0 : 0
            );
        });
    }

    private void AddConvergence(List<Trajectory> all)
    {
        // Lines over different instances would not be comparable.
        var runs = all.FindAll(run => _searches.Contains(run.Setting));
        var isWhole = runs.DistinctBy(run => run.Setting).Count() == _searches.Count;
        if (runs.Count == 0 || !isWhole || runs.Exists(run => run.Points.Count == 0))
            return;
        var sign = _scores.Study.Maximise ? -1 : 1;
        var worst = runs.Max(run => sign * run.Points[0].Objective);
        var best = runs.Min(run => sign * run.Points[^1].Objective);
        if (worst > best)
        {
            Average(_distance, runs, run =>
                Array.ConvertAll(OnTheGrid(run), value => 100 * (sign * value - best) / (worst - best))
            );
        }
    }
}
