using System.CommandLine;
using System.Text.Json;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Tables;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.Custom;

namespace ExperimentGrid.Cli.Commands;

internal static class InspectCommand
{
    private const int MostSentences = 8;
    private const int MostInstances = 12;
    private const int MostJobs = 5;
    private const int MostTimes = 10;

    public static Command Create()
    {
        var input = new InspectArguments("The problem [default: each that can read the file]");
        var json = Arguments.Flag("--json", "Print the instance as native JSON");
        var command = input.Command("inspect", "Show how an instance file is read, without solving it", json);
        command.SetAction(given =>
        {
            var path = input.Path(given);
            var name = input.InstanceName(given);
            if (given.GetValue(json))
                WriteJson(input.Load(given, input.ProblemOrOwn(given)));
            else if (input.Problem(given) is { } problem)
                Show(Reading.Of(problem, path, input.Options(given, problem)), name);
            else
                ShowEach(input.Problems(given), path, each => input.Options(given, each), name);
        });
        return command;
    }

    private static void WriteJson(NamedInstance named)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(named.Instance.ToJson());
        output.WriteByte((byte)'\n');
    }

    private static void ShowEach(IEnumerable<Problem> all, string path, Func<Problem, Settings> options, string? name)
    {
        // A file that cannot be opened is refused once, and not for each problem.
        TextFile.ReadBytes(path);
        var readings = new List<Reading>();
        var refusals = new List<string>();
        foreach (var problem in all.Where(problem => problem is not CustomProblem))
        {
            try
            {
                readings.Add(Reading.Of(problem, path, options(problem)));
            }
            catch (InputException error)
            {
                refusals.Add($"Not read as {problem.Name}: {error.Message}");
            }
        }

        // The reading that needs the fewest assumptions is the likeliest.
        foreach (var reading in readings.OrderBy(reading => reading.Warnings.Count))
        {
            Show(reading, name);
            Output.Line();
        }
        refusals.ForEach(refusal => Output.Line(refusal));
        if (readings.Count == 0)
            throw new InputException(new Place(path), "no problem can read this file as it is.");
        if (readings.Count > 1)
            Output.Line("Several problems can read this file. Choose one with --problem.");
    }

    private static void Show(Reading reading, string? name)
    {
        var all = reading.Instances;
        var shown = name is null
            ? all[0]
            : InputException.At(new Place(reading.Path), () => Keys.Find("instance", name, all, each => each.Name));
        Output.Line($"{reading.Path}, read as {reading.Problem.Name}: {Say.Count(all.Count, "instance")}");
        foreach (var sentence in reading.Explanations.Take(MostSentences))
            Output.Line($"  {sentence}");
        if (reading.Explanations.Count > MostSentences)
            Output.Line("  ...");
        Logging.Warn(reading.Warnings);

        Output.Line();
        IReadOnlyList<NamedInstance> listed = name is null ? all : [shown];
        foreach (var each in listed.Take(MostInstances))
            Output.Line($"{each.Name}: {Size(each.Instance)}");
        if (listed.Count > MostInstances)
            Output.Line($"... and {listed.Count - MostInstances} more, up to {listed[^1].Name}");
        ShowContent(shown);
    }

    private static string Size(Instance instance)
    {
        var others = instance.Attributes.Where(pair => pair.Key is not ("jobs" or "machines"));
        var facts = others.Select(pair => $"{pair.Key} {pair.Value}").Append($"hash {instance.Hash[..12]}");
        var size = $"{Say.Count(instance.Jobs, "job")}, {Say.Count(instance.Machines, "machine")}";
        return string.Join(", ", instance.Jobs == 0 ? facts : facts.Prepend(size));
    }

    // The native JSON is the whole instance, so this shows just what a solver would be given.
    private static void ShowContent(NamedInstance named)
    {
        using var document = JsonDocument.Parse(named.Instance.ToJson());
        var root = document.RootElement;
        if (!root.TryGetProperty("jobs", out var list) || list.ValueKind != JsonValueKind.Array)
            return;
        var jobs = list.EnumerateArray().Take(MostJobs).Where(job => job.ValueKind == JsonValueKind.Object).ToList();
        if (jobs.Count == 0)
            return;

        Output.Line();
        var which = list.GetArrayLength() > MostJobs ? $"The first {MostJobs} jobs" : "The jobs";
        Output.Line($"{which} of {named.Name}:");
        var keys = jobs.SelectMany(job => job.EnumerateObject()).Select(value => value.Name).Distinct().ToList();
        Output.Table(
            keys.Select(key => new Column(key, IsText: true)),
            jobs.Select(job => keys.Select(key => job.TryGetProperty(key, out var value) ? Brief(value) : ""))
        );
        string[] shown = ["problem", "jobs", "machines", "links"];
        foreach (var value in root.EnumerateObject().Where(value => !shown.Contains(value.Name)))
            Output.Line($"{value.Name}: {Brief(value.Value)}");
    }

    private static string Brief(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Object && AsOperation(value) is { } operation)
            return operation;
        if (value.ValueKind != JsonValueKind.Array)
            return value.ToString();
        var count = value.GetArrayLength();
        if (count > 0 && value[0].ValueKind == JsonValueKind.Array)
            return $"[{Brief(value[0])}]{(count > 1 ? $" and {count - 1} more" : "")}";
        return string.Join(' ', value.EnumerateArray().Take(MostTimes).Select(Brief))
            + (count > MostTimes ? " ..." : "");
    }

    // An operation of a job shop, as "M2:54", or as "M1:3|M2:5" if it has a choice.
    private static string? AsOperation(JsonElement value)
    {
        if (value.TryGetProperty("options", out var options) && options.ValueKind == JsonValueKind.Array)
            return string.Join('|', options.EnumerateArray().Select(Brief));
        return value.TryGetProperty("machine", out var machine) && value.TryGetProperty("processing", out var time)
            ? $"M{machine}:{time}"
            : null;
    }
}
