using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Reports;
using ExperimentGrid.Store;

namespace ExperimentGrid.Cli.Commands;

/// <summary>What <c>run --dry-run</c> and <c>run --estimate</c> say of the work that is left.</summary>
internal static class RunPreview
{
    public static void Outline(Cells cells, string folder, int threads)
    {
        var plan = cells.Plan;
        var matrix = plan.Experiment.Matrix;
        Output.Line($"{matrix.Name} ({matrix.Problem}), into {folder}");
        foreach (var line in plan.Experiment.Outline)
            Output.Line($"  {line}");
        Output.Line(
            $"{Say.Count(matrix.Instances.Length, "instance")} x {Say.Count(matrix.Algorithms.Length, "setting")} x "
                + $"{Say.Count(matrix.Seeds.Length, "seed")}"
        );
        Output.Line($"cells: {matrix.Cells}");
        Output.Line($"searches: {plan.Searches}");
        ShowCounts(cells);

        var budgets = Budgets.Of(cells);
        if (budgets.Timed > 0)
        {
            var cost = Cost(budgets.Seconds, budgets.Longest, threads);
            Output.Line($"time budgets: up to {cost}, for {Say.Searches(budgets.Timed)}");
        }
        if (budgets.Untimed > 0)
            Output.Line($"no time budget: {Say.Searches(budgets.Untimed)}. --estimate times a sample of them");
    }

    public static void Estimate(Cells cells, string folder, int threads)
    {
        ShowCounts(cells);
        if (cells.Counts.Pending == 0)
            return;
        var forecast = StoredTimes.Forecast(folder, cells);
        var (total, longest) = forecast.Pending();
        Output.Line(
            double.IsNaN(total)
                ? "estimate: none, since no search has been timed"
                : $"estimate: {Cost(total, longest, threads)}"
        );
        if (cells.Plan.Experiment.Matrix.Race?.MostRows is { } most)
            Output.Line($"That is for the instances made so far. The race may go on to {Say.Whole(most)}.");
        foreach (var method in forecast.GuessedMethods())
            Logging.Warn($"no search of '{method.Label}' was timed, so it counts as an average one.");
    }

    private static void ShowCounts(Cells cells)
    {
        Output.Line($"already stored: {cells.Counts.Done} cells done, {cells.Counts.Failed} failed");
        Output.Line($"to run: {cells.Counts.Pending} cells, in {cells.PendingSearches()} searches");
        if (cells.Plan.Experiment.Matrix.Race is not null)
            Output.Line($"race: {cells.Counts.Skipped} cells skipped so far. It may skip most of those to run, too");
    }

    private static string Cost(double total, double longest, int threads)
    {
        var processorTime = $"{Say.Seconds(total)} of processor time";
        if (threads < 2)
            return processorTime;
        return $"{processorTime} ({Say.Seconds(Math.Max(total / threads, longest))} on {threads} threads)";
    }
}
