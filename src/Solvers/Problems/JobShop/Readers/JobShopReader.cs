using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>Reads one file, in any of the problem's formats.</summary>
internal static class JobShopReader
{
    public static IReadOnlyList<Parameter> Options { get; } =
    [
        JobOptions.DueFactor,
        JobOptions.Weights,
        JobOptions.FirstJobs,
        InputOptions.Format(["json", "csv", .. BenchmarkText.Formats]),
        .. InputOptions.Common,
        .. Calendar.Options,
    ];

    public static IReadOnlyList<NamedInstance> Read(TextFile file, NativeReader native)
    {
        var format = file.Options.Find("format");
        if (format == "json" || (format is null && file.IsJson))
            return [FromJson(file, native)];
        if (format == "csv" || TableOrText.IsTable(file, needsHeader: true))
            return [OperationTable.Read(file)];
        return BenchmarkText.Read(file);
    }

    private static NamedInstance FromJson(TextFile file, NativeReader native)
    {
        var name = file.Stem;
        var instance = native(file, root =>
        {
            var named = FromJson(file, root);
            name = named.Name;
            return named.Instance;
        });
        return new(name, instance);
    }

    private static NamedInstance FromJson(TextFile file, JsonField root)
    {
        root.WithKeys("problem", "objective", "machines", "jobs");
        var stated = root.Optional("machines")?.Whole(1, Instance.MaxMachines);
        var ids = new JobIds(file.Place);
        var jobs = new List<RoutedJob>();
        foreach (var job in root.Required("jobs").Items())
        {
            job.WithKeys(["id", "operations", .. JobTerms.Keys]);
            MachineOption[][] route = [.. job.Required("operations").Items().Select(each => OptionsOf(each, stated))];
            jobs.Add(new(ids.Next(job.Optional("id")), route, JobTerms.Read(job, file.Options)));
        }
        var used = jobs.SelectMany(job => job.Route).SelectMany(options => options);
        var machines = stated ?? used.Select(option => option.Machine + 1).DefaultIfEmpty(1).Max();
        return InputException.At(file.Place, () => JobOptions.Build(file.Stem, machines, jobs, file.Options));
    }

    private static MachineOption[] OptionsOf(JsonField operation, int? machines)
    {
        operation.WithKeys("machine", "processing", "options");
        if (operation.Optional("options") is not { } options)
            return [OptionOf(operation, machines)];
        if (operation.Optional("machine") is not null || operation.Optional("processing") is not null)
            throw operation.Error("give either 'options', or 'machine' and 'processing'.");
        return [.. options.Items().Select(option => OptionOf(option.WithKeys("machine", "processing"), machines))];
    }

    private static MachineOption OptionOf(JsonField option, int? machines) =>
        new(
            option.Required("machine").Whole(1, machines ?? Instance.MaxMachines) - 1,
            option.Required("processing").Amount()
        );
}
