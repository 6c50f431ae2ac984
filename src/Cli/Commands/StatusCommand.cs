using System.CommandLine;
using System.Text.Json.Nodes;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats;
using ExperimentGrid.Reports;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Sources;
using ExperimentGrid.Store;

namespace ExperimentGrid.Cli.Commands;

internal static class StatusCommand
{
    private const int MaxShown = 10;

    // More than the reasons that are listed one by one.
    private const int MaxExamples = 1000;

    public static Command Create()
    {
        var folder = Arguments.Folder();
        var json = Arguments.Flag("--json", "Print one JSON object");
        var output = Arguments.Flag("--output", "Add what a failed program printed, for each reason of failure");
        var cell = Arguments.Text("--cell", "ID", "Show one cell, with the output of each failed attempt");
        var command = new Command("status", "Count the cells, and say why some failed; works during a run")
        {
            folder,
            json,
            output,
            cell,
        };
        command.SetAction(given =>
        {
            using var store = StoreReader.Open(given.GetRequiredValue(folder));
            if (given.GetValue(cell) is { } id)
            {
                var row = InputException.At(new Place(cell.Name), () => store.FindCell(id));
                StatusOfCell.Show(store, row, given.GetValue(json));
                return;
            }
            var (tally, reasons) = Count(store, given.GetValue(output));
            if (given.GetValue(json))
                Output.Json(ToJson(store.Matrix.Name, tally, reasons));
            else
                Show(store, tally, reasons, given.GetValue(output));
        });
        return command;
    }

    private static (Tally, List<Reason>) Count(StoreReader store, bool withOutput)
    {
        var tally = new Tally();
        var failures = new FailureTally();
        var examples = new Dictionary<(string Error, bool Final), CellRow>();
        foreach (var row in store.Rows())
        {
            tally.Add(row);
            failures.Add(row);
            if (row.Error is not null && examples.Count < MaxExamples)
                examples.TryAdd((row.Error, row.State == CellState.Failed), row);
        }
        return (tally, failures.Groups().ConvertAll(Describe));

        Reason Describe(FailureGroup group)
        {
            var example = examples.GetValueOrDefault((group.Reason, group.Final));
            var attempt = example is not null && withOutput ? store.FailedAttempts(example).LastOrDefault() : null;
            return new(group, example?.Cell, attempt?.Output);
        }
    }

    private static JsonObject ToJson(string name, Tally tally, List<Reason> reasons) =>
        new()
        {
            ["name"] = name,
            ["total"] = tally.Total,
            ["done"] = tally.Done,
            ["failed"] = tally.Failed,
            ["pending"] = tally.Pending,
            ["skipped"] = tally.Skipped,
            ["no_solution"] = tally.NoSolution,
            ["overran"] = tally.Overran,
            ["stopped"] = tally.Stopped,
            ["suspended"] = tally.Suspended,
            ["processor_seconds"] = tally.ProcessorSeconds,
            ["peak_memory"] = tally.PeakMemory,
            ["failures"] = new JsonArray([.. reasons.Select(ToJson)]),
        };

    private static JsonObject ToJson(Reason reason) =>
        new()
        {
            ["reason"] = reason.Group.Reason,
            ["final"] = reason.Group.Final,
            ["cells"] = reason.Group.Cells,
            ["example"] = reason.Group.Example,
            ["cell"] = reason.Cell,
            ["output"] = reason.Output,
        };

    private static void Show(StoreReader store, Tally tally, List<Reason> reasons, bool withOutput)
    {
        Output.Line($"{store.Matrix.Name}: {tally}");
        ShowNotes(tally);
        ShowRace(store, tally);
        foreach (var (group, cell, output) in reasons.Take(MaxShown))
        {
            var state = group.Final ? "failed" : "to be retried";
            var id = cell is null ? "" : $" (cell {cell[..StatusOfCell.ShortId]})";
            Output.Line($"\n{Say.Count(group.Cells, "cell")} {state}, such as {group.Example}{id}:");
            Output.Line($"  {group.Reason.Replace("\n", "\n    ")}");
            if (withOutput)
                StatusOfCell.ShowOutput(output);
        }
        if (reasons.Count > MaxShown)
            Output.Line($"\n--json lists {Say.Count(reasons.Count - MaxShown, "more reason")}.");
        if (!withOutput && reasons.Count > 0 && store.KeepsOutput)
            Output.Line("\n--output adds all that the programs printed.");
    }

    private static void ShowRace(StoreReader store, Tally tally)
    {
        if (store.Race is not { } race)
            return;
        var entrants = RaceField.Entrants(store.Matrix);
        var named = race.BestFirst().Take(MaxShown).Select(setting => entrants[setting].Label).ToList();
        if (named.Count < race.Survivors.Count)
            named.Add($"{race.Survivors.Count - named.Count} more");
        var state = race.IsOver ? "ended after" : "has judged";
        Output.Line($"The race {state} {Say.Count(race.Judged, "instance")}, leaving {Say.List(named)}.");
        if (tally.Spare > 0)
            Output.Line($"The store has a result for {tally.Spare} of the skipped cells, which a later run can use.");
    }

    private static void ShowNotes(Tally tally)
    {
        (long Count, string Words)[] marks =
        [
            (tally.NoSolution, "found no solution"),
            (tally.Overran, "overran the time"),
            (tally.Stopped, "had to be stopped at the time"),
            (tally.Suspended, "stood still for a part of the time"),
        ];
        var found = marks.Where(mark => mark.Count > 0).Select(mark => $"{mark.Count} {mark.Words}").ToList();
        if (found.Count > 0)
            Output.Line($"Of those done, {string.Join(", ", found)}.");
        if (StatusOfCell.Usage(tally.ProcessorSeconds, tally.PeakMemory) is { } usage)
            Output.Line($"The commands took {usage}.");
    }

    /// <summary>Cells that failed alike, with one of them and what its last attempt printed.</summary>
    private sealed record Reason(FailureGroup Group, string? Cell, string? Output);
}
