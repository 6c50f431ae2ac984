using System.Text.Json;
using System.Text.Json.Nodes;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Solvers;
using ExperimentGrid.Store.Copying;
using ExperimentGrid.Store.Exports;

namespace ExperimentGrid.Store.Archives;

/// <summary>The files in which an archive describes itself.</summary>
internal static class ArchiveNotes
{
    public static string Readme(StoreReader store, string experimentFile, List<string> plugins, ArchiveReport report)
    {
        var matrix = store.Matrix;
        var cells = report.Cells;
        return $"""
            # {Literal(matrix.Name)}

            The data of a computational experiment on the problem {Literal(matrix.Problem)}, archived by ExperimentGrid
            {Tool.Version}. Open `report/index.html` for the findings.

            A *cell* is one run: an instance, a setting (an algorithm with its parameters) and a seed.

            | Instances | Settings | Seeds | Cells | Solved | No solution | Failed | Not run |
            | --- | --- | --- | --- | --- | --- | --- | --- |
            | {matrix.Instances.Length} | {matrix.Algorithms.Length} | {matrix.Seeds.Length} | {Counts(cells)} |
            {Skipped(cells)}
            ## Files

            | File | Content |
            | --- | --- |
            | `results.csv` | A row for each cell, with its status, objective and time in seconds |
            | `schedules.jsonl` | The same rows as JSON lines, each with its schedule. Machines count from 1 |
            | `instances/` | Each instance as it was solved. `instances.csv` lists them with their options and groups |
            | `experiment/` | The experiment file, and the files that its own solvers were given |
            | `versions.json` | The versions of the tool, the solvers and outside programs, and the machines used |
            | `report/` | The tables, the figures and the tests |
            | `results.db` | All of the data in one SQLite file, which is what the tool reads |
            | `{ZipWriter.Checksums}` | A checksum of every other file |

            ## Checking it

            In this folder:

                sha256sum -c {ZipWriter.Checksums}
                expgrid verify .    # checks every schedule, and solves a sample of the cells again
                expgrid report .    # writes the report again from the results
            {Plugins(plugins)}
            To solve everything again, give {Literal(experimentFile)} to `expgrid run` with `--out again`. Where that
            file names instance files, point it at those in `instances/` and drop their options, which are part of
            them. Tables of best known values are not included, but their values are in `instances.csv`. Only runs of
            built-in solvers without a time budget are sure to give the same schedules.

            ## Left out

            Logs, the output of failed attempts, and programs that were installed on the machines.
            {Withheld(report.Withheld)}
            """.ReplaceLineEndings("\n");
    }

    public static string Versions(StoreReader store)
    {
        var solvers = store.Matrix.Algorithms.Select(row => (row.Solver, row.Version)).Distinct();
        var programs = store.Rows().SelectMany(row => row.Notes?.Programs ?? NoPrograms).Distinct();
        var versions = new JsonObject
        {
            ["archived_by"] = Tool.Version,
            ["store_format"] = Schema.Format,
            ["runs"] = new JsonArray([.. store.Runs().Select(Describe)]),
            ["solvers"] = new JsonArray([.. solvers.Select(each => Describe(each.Solver, each.Version))]),
            ["programs"] = new JsonArray([.. programs.Select(each => Describe(each.Key, each.Value))]),
            ["workers"] = new JsonArray([.. WorkerEntry.All(store.Database).Select(entry => Describe(entry.Worker))]),
        };
        var options = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = ExportValues.Readable.Encoder,
        };
        return versions.ToJsonString(options) + "\n";
    }

    public static void WriteInstanceList(Stream output, InstanceRow[] instances, string[] paths)
    {
        using var csv = Export.Csv(output);
        WriteRow("instance", "options", "group", "best_known", "optimal", "file");
        foreach (var (row, path) in instances.Zip(paths))
            WriteRow(row.Name, row.Options, row.Group, row.BestKnown, row.Optimal, path);

        void WriteRow(params object?[] values)
        {
            foreach (var value in values)
                csv.WriteField(ExportValues.Text(value));
            csv.NextRecord();
        }
    }

    private static IReadOnlyDictionary<string, string> NoPrograms { get; } = new Dictionary<string, string>();

    private static string Counts(Tally cells) =>
        $"{cells.Total} | {cells.Done - cells.NoSolution} | {cells.NoSolution} | {cells.Failed} | {cells.Pending}";

    private static string Skipped(Tally cells) =>
        cells.Skipped == 0
            ? ""
            : $"\nThe experiment was a race, which did not need the other {cells.Skipped} cells. "
                + "Their status is `skipped`.\n";

    private static string Plugins(List<string> paths) =>
        paths.Count == 0
            ? ""
            : "\nThe experiment used plug-ins, which are in `plugins/`. These commands do not load them.\n"
                + "If you trust their code, check their schedules with\n\n    expgrid verify ."
                + $"{string.Concat(paths.Select(path => $" --plugin '{path.Replace("'", "'\\''")}'"))}\n";

    private static string Withheld(IReadOnlyCollection<string> names) =>
        names.Count == 0
            ? ""
            : "\nThese may be secret, so the files are missing and the values read `withheld-1` and so on: "
                + $"{string.Join(", ", names.Select(Literal))}.\n";

    // In Markdown, a backslash makes any punctuation stand for itself.
    private static string Literal(string text) => string.Concat(text.ReplaceLineEndings(" ").Select(Literal));

    private static string Literal(char letter) => @"\`*_[]<>|#&!~".Contains(letter) ? $@"\{letter}" : $"{letter}";

    private static JsonObject Describe(string name, JsonNode version) =>
        new() { ["name"] = name, ["version"] = version };

    private static JsonObject Describe(StoredRun run) =>
        new()
        {
            ["started"] = run.Started,
            ["tool_version"] = run.ToolVersion,
            ["host"] = run.Host,
        };

    private static JsonObject Describe(StoredWorker worker) =>
        new()
        {
            ["name"] = worker.Name,
            ["processor"] = worker.Processor,
            ["runtime"] = worker.Runtime,
            ["tool_version"] = worker.ToolVersion,
            ["cores"] = worker.Cores,
            ["threads"] = worker.Threads,
        };
}
