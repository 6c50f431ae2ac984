using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Solvers.Commands;

namespace ExperimentGrid.Reports.Sources;

/// <summary>Turns a store into what a report needs, in one pass over its rows.</summary>
internal sealed class StoredStudy
{
    private readonly IStoredResults _store;
    private readonly Dictionary<string, int> _shown;
    private readonly RunConditions _conditions = new();
    private readonly StoredSchedules _schedules;

    public StoredStudy(IStoredResults store)
    {
        _store = store;
        _schedules = new(store);
        var shown = store.Matrix.Shown
            ?? Array.ConvertAll(store.Matrix.Algorithms, row => new ShownSetting(row.Label, row.Label));
        _shown = shown.Index().ToDictionary(each => each.Item.Label, each => each.Index);
        Results = new(Describe(shown)) { Race = store.Race };
        foreach (var (instance, setting, row) in Cells())
            Add(row, instance, setting);
        Results.Warnings.AddRange(_conditions.Warnings());
        if (!Results.Study.IsChecked)
            Results.Warnings.Add("These results are unchecked: they are what the programs printed.");
    }

    public Results Results { get; }

    public FailureTally Failures { get; } = new();

    private IEnumerable<AlgorithmRow> Algorithms =>
        _store.Matrix.Algorithms.Where(row => _shown.ContainsKey(row.Label));

    private bool HasOwnChecker =>
        !_store.Problem.IsChecked && Algorithms.All(row => CommandSolver.HasChecker(row.Parameters));

    /// <summary>Adds a warning to the results for any stored schedule that turns out to be invalid.</summary>
    public Evidence Evidence()
    {
        var runs = _store.Runs();
        var named = Algorithms.Select(row => (Results.Study.Settings[_shown[row.Label]].Name, row));
        var provenance = new Provenance(
            _store.Problem.Name,
            _store.Problem.Summary,
            _store.Problem.Citation,
            _store.Matrix.Seeds,
            runs[^1].FileName,
            runs[^1].FileText,
            runs.ConvertAll(run => new RunRecord(run.Started, run.ToolVersion, run.Host)),
            _conditions.Workers(),
            Array.ConvertAll(_store.Matrix.Instances, instance => instance.Hash)
        )
        {
            Methods = StoredMethods.Of(_store, [.. named]),
            Programs = [.. _conditions.Programs.Descriptions],
            Stopped = _conditions.Stopped,
            HasOwnChecker = HasOwnChecker,
        };
        return new(
            provenance,
            Failures.Groups(),
            _schedules.Charts(Results),
            _schedules.Records(Results),
            Trajectories
        );
    }

    // The rows of the settings that are shown, with their numbers in the study.
    private IEnumerable<(int Instance, int Setting, CellRow Row)> Cells()
    {
        var settings = Array.ConvertAll(_store.Matrix.Algorithms, row => _shown.GetValueOrDefault(row.Label, -1));
        var number = 0L;
        foreach (var row in _store.Rows())
        {
            var (instance, algorithm) = Math.DivRem(number / _store.Matrix.Seeds.Length, settings.Length);
            number++;
            if (settings[algorithm] >= 0)
                yield return ((int)instance, settings[algorithm], row);
        }
    }

    private Study Describe(ShownSetting[] shown)
    {
        var matrix = _store.Matrix;
        var namesakes = matrix.Instances.CountBy(instance => instance.Name).ToDictionary();
        var algorithms = matrix.Algorithms.ToDictionary(row => row.Label);
        return new(
            matrix.Name,
            _store.Problem.Objective,
            Array.ConvertAll(matrix.Instances, InstanceOf),
            Array.ConvertAll(shown, SettingOf)
        )
        {
            Baseline = _shown[matrix.Baseline],
            Maximise = matrix.Maximise,
            Measure = ImprovementMeasures.Parse(matrix.Measure),
            Margin = matrix.Margin,
            Along = matrix.Along,
            GroupBy = matrix.GroupBy,
            IsChecked = _store.Problem.IsChecked || HasOwnChecker,
        };

        StudyInstance InstanceOf(InstanceRow row) =>
            new(
                namesakes[row.Name] > 1 ? row.FullName : row.Name,
                row.Group,
                row.Attributes,
                row.BestKnown,
                row.Optimal
            )
            {
                Unit = row.Unit ?? row.Name,
            };

        Setting SettingOf(ShownSetting each)
        {
            var row = algorithms[each.Label];
            var setting = new Setting(row.Label, row.Name, row.Parameters, row.Varied)
            {
                Solver = row.Solver,
                UsesSeed = row.UsesSeed,
                Search = matrix.Race is null ? row.Label : StoredMethods.SearchOf(_store.Problem, row),
            };
            return setting.Renamed(each.As);
        }
    }

    private void Add(CellRow row, int instance, int setting)
    {
        Failures.Add(row);
        _conditions.Add(row);
        ref var sample = ref Results[instance, setting];
        if (row.Result is { } result)
        {
            Results.Add(instance, setting, result.Objective, result.Seconds, result.Measures);
            sample.Overran += row.Overran ? 1 : 0;
            _schedules.Add(row, instance, setting);
        }
        else if (row.NoSolution)
        {
            sample.Unsolved++;
        }
        else if (row.State == CellState.Failed)
        {
            sample.Failed++;
        }
        else if (row.State == CellState.Skipped)
        {
            sample.Skipped++;
        }
        else
        {
            sample.Pending++;
        }
    }

    // A second pass, since which settings are drawn depends on how they did.
    private List<List<Trajectory>> Trajectories(List<int> settings)
    {
        var algorithms = Algorithms.Where(row => settings.Contains(_shown[row.Label])).ToList();
        return [.. FairSample.Rows(Results).Select(RunsOn).Where(runs => runs.Count > 0)];

        List<Trajectory> RunsOn(int instance)
        {
            var runs =
                from algorithm in algorithms
                from row in _store.Rows(_store.Matrix.Instances[instance], algorithm).Take(FairSample.MaxSeeds)
                where row is { Repeated: false, State: not CellState.Pending }
                select (_shown[algorithm.Label], row);
            return runs.ToList() is { Count: > 0 } ended ? StoredTrajectories.Of(instance, ended) : [];
        }
    }
}
