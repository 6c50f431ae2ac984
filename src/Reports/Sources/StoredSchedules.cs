using System.Text;
using System.Text.Json.Nodes;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Figures;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Reports.Sources;

/// <summary>The schedules that a report shows: a few as Gantt charts, and all that beat a best known value.</summary>
internal sealed class StoredSchedules(IStoredResults store)
{
    private const int MaxCharts = 4;
    private const int MaxRecords = 2000;

    // For each group, the best run on the first instance that has one.
    private readonly OrderedDictionary<string, Run> _bestOfGroup = [];
    private readonly Dictionary<int, Run> _belowBestKnown = [];

    public void Add(CellRow row, int instance, int setting)
    {
        if (!store.Problem.IsChecked)
            return;
        var run = new Run(row, instance, setting);
        if (
            !_bestOfGroup.TryGetValue(row.Instance.Group, out var best)
            || (best.Instance == instance && run.Beats(best))
        )
        {
            _bestOfGroup[row.Instance.Group] = run;
        }
        if (
            row.Result!.Objective < row.Instance.BestKnown
            && (!_belowBestKnown.TryGetValue(instance, out var record) || run.Beats(record))
        )
        {
            _belowBestKnown[instance] = run;
        }
    }

    public List<Gantt> Charts(Results results)
    {
        var stride = (_bestOfGroup.Count - 1) / MaxCharts + 1;
        return
        [
            .. _bestOfGroup
                .Values.Where((_, index) => index % stride == 0)
                .Select(run => Chart(run, results))
                .OfType<Gantt>(),
        ];
    }

    public List<RecordSchedule> Records(Results results)
    {
        var runs = NewBest.All(results).Where(best => _belowBestKnown.ContainsKey(best.Row)).Take(MaxRecords);
        return [.. runs.Select(best => Record(_belowBestKnown[best.Row], results)).OfType<RecordSchedule>()];
    }

    private (Instance Instance, Operation[] Schedule)? Checked(Run run, Results results)
    {
        var instance = store.Instance(run.Row.Instance.Hash);
        try
        {
            var schedule = Schedule.Unpack(store.Schedule(run.Row.Result!));
            instance.Check(schedule);
            return (instance, schedule);
        }
        catch (InvalidScheduleException error)
        {
            results.Warnings.Add(
                $"{Cautions.Alarm} the stored schedule of {run.Row.Instance.Name} is invalid ({error.Message}). Run "
                    + $"'expgrid verify'."
            );
            return null;
        }
    }

    private Gantt? Chart(Run run, Results results)
    {
        if (Checked(run, results) is not var (instance, schedule))
            return null;
        if (schedule.Length is 0 or > GanttFigure.MaxOperations || instance.Machines > GanttFigure.MaxMachines)
            return null;
        var time = instance.TimeScale;

        // A due date is for the job's last operation.
        var last = schedule.OrderBy(each => (each.Start, each.End)).GroupBy(each => each.Job).Select(job => job.Last());
        var isLast = last.ToHashSet();
        var jobs = schedule.Select(each => new Bar(
            BarKind.Job,
            each.Machine,
            time.ToDouble(each.Start),
            time.ToDouble(each.End),
            instance.JobIds[each.Job],
            instance.Kin(each.Job),
            isLast.Contains(each) && instance.DueDate(each.Job) is { } due ? time.ToDouble(due) : null
        ));
        var pauses = instance
            .Pauses(schedule)
            .Select(each => new Bar(
                Enum.Parse<BarKind>($"{each.Kind}"),
                each.Machine,
                time.ToDouble(each.Start),
                time.ToDouble(each.End)
            ));
        var name = results.Study.Instances[run.Instance].Name;
        return new(
            name,
            results.Study.Settings[run.Setting].Label,
            run.Row.Result!.Objective,
            instance.Machines,
            [.. jobs, .. pauses]
        )
        {
            ObjectiveName = run.Row.Instance.Attributes.GetValueOrDefault(ProblemParts.ObjectiveKey)?.Replace('-', ' '),
        };
    }

    private RecordSchedule? Record(Run run, Results results)
    {
        if (Checked(run, results) is not var (instance, schedule))
            return null;
        var isNumbered = Schedule.IsNumbered(instance, schedule);
        var operations = schedule.Select(each => Row(instance, each, isNumbered));
        var json = new JsonObject
        {
            ["instance"] = results.Study.Instances[run.Instance].Name,
            ["instance_sha256"] = run.Row.Instance.Hash,
            ["best_known"] = run.Row.Instance.BestKnown,
            ["objective"] = run.Row.Result!.Objective,
            ["algorithm"] = results.Study.Settings[run.Setting].Label,
            ["seed"] = run.Row.Seed,
            ["schedule"] = new JsonArray([.. operations]),
        };
        return new(run.Instance, json.ToJsonString() + "\n", Encoding.UTF8.GetString(instance.ToJson()));
    }

    private static JsonObject Row(Instance instance, Operation operation, bool isNumbered)
    {
        var row = new JsonObject { ["job"] = instance.JobIds[operation.Job] };
        if (isNumbered)
            row["operation"] = operation.Index + 1;
        row["machine"] = operation.Machine + 1;
        row["start"] = instance.TimeScale.ToDecimal(operation.Start);
        row["end"] = instance.TimeScale.ToDecimal(operation.End);
        return row;
    }

    private readonly record struct Run(CellRow Row, int Instance, int Setting)
    {
        // Of equal runs, that of the first setting in the report, as in its table of new best solutions.
        public bool Beats(Run other) =>
            (Row.Result!.Objective, Setting).CompareTo((other.Row.Result!.Objective, other.Setting)) < 0;
    }
}
