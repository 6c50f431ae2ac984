using System.Text;
using System.Text.Json.Nodes;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Checking;
using ExperimentGrid.Store.Exports;

namespace ExperimentGrid.Tests.Store;

/// <summary>Fills real stores in this process, without a coordinator.</summary>
public abstract class StoreSandbox : Sandbox
{
    internal const string Shops = "problem: flow-shop\ninstances: {generate: uniform, jobs: 6, count: 2}\n";
    internal const string Random3 = Shops + "algorithms: random\nseeds: 3\n";

    internal static StoredWorker Worker { get; } = new("pc/1", "pc", "Z80", ".NET", "0.1.0", 2, 2);

    internal static CheckedResult Answer(double objective) => new(objective, [], 0, 0.5, null, [], []);

    internal static CheckedResult Solved(Instance instance, PlannedMethod method, int seed)
    {
        var settings = Settings.Of(method.Checkpoints[0].Setting.Parameters);
        var (found, evaluation) = SingleRun.Of(instance, method.Solver, settings, seed);
        var objective = instance.ObjectiveScale.ToDouble(evaluation.Objective);
        return new(objective, [], found.Rounds, found.Seconds, null, [], Schedule.Pack(found.Schedule));
    }

    internal Plan PlanOf(string yaml) => new(ExperimentFile.Read(Write("experiment.yaml", yaml)));

    /// <summary>A custom problem of one instance, with these algorithms and so on.</summary>
    internal string Custom(string rest)
    {
        Write("seven.txt", "7");
        return $"problem: custom\ninstances: seven.txt\n{rest}\n";
    }

    /// <summary>Solves what is open, and gives the number of those searches.</summary>
    internal int Run(string yaml, string folder = "out") =>
        Run(yaml, folder, (store, plan, search) =>
        {
            var instance = plan.Instances[search.Instance].Instance.Load();
            store.AddResult(search, 0, Worker, Solved(instance, plan.Methods[search.Method], search.Seed));
        });

    internal int Run(string yaml, string folder, Action<StoreWriter, Plan, Search> settle)
    {
        var plan = PlanOf(yaml);
        Directory.CreateDirectory(At(folder));
        using var store = new StoreWriter(At(folder));
        var cells = store.Begin(plan, retryFailed: false).Cells;
        var open = Enumerable.Range(0, plan.Searches).Select(number => plan[number]).Where(cells.HasPending).ToList();
        open.ForEach(search => settle(store, plan, search));
        store.Commit();
        return open.Count;
    }

    /// <summary>Stores the same result for every open cell.</summary>
    internal void Fill(string yaml, CheckedResult result, string folder = "out") =>
        Run(yaml, folder, (store, _, search) => store.AddResult(search, 0, Worker, result));

    internal List<JsonObject> Exported(string folder = "out")
    {
        using var store = StoreReader.Open(At(folder));
        using var output = new MemoryStream();
        Export.Of(store).WriteJsonLines(output, store.Rows(), row => ExportedSchedule.Of(store, row));
        var lines = Encoding.UTF8.GetString(output.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(line => JsonNode.Parse(line).AsObject())];
    }

    internal List<Finding> Findings(string folder = "out", int sample = 0)
    {
        using var store = StoreReader.Open(At(folder));
        var audit = new Audit(store);
        return [.. audit.Check().Concat(audit.Repeat(sample))];
    }

    internal byte[] Bytes(string folder = "out") => File.ReadAllBytes(Database.PathIn(At(folder)));

    internal string[] Files(string folder = "out") =>
        [.. Directory.GetFileSystemEntries(At(folder)).Select(Path.GetFileName).Order(StringComparer.Ordinal)];
}
