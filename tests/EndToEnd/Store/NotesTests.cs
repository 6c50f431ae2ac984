using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;
using ExperimentGrid.Store.Sqlite;

namespace ExperimentGrid.Tests.Store;

public class NotesTests : StoreSandbox
{
    private const string Echo = "algorithms: {command: 'echo {seed}'}\nseeds: 2";

    [Fact]
    public void A_cell_without_a_solution_is_settled_and_has_no_objective()
    {
        Fill(Custom(Echo), Answer(5) with { Notes = new() { NoSolution = true } });
        var row = Exported()[0];
        Assert.Equal(("no-solution", null, 0.5), ((string)row["status"], row["objective"], (double)row["seconds"]));
        Assert.Equal(0L, Sql("SELECT count(objective) FROM results"));
        Assert.Equal(0, Run(Custom(Echo)));
        Assert.Equal(2, Tally.Of(Stored()).NoSolution);
    }

    [Fact]
    public void Notes_reach_the_export_and_the_totals()
    {
        var notes = new RunNotes
        {
            Stopped = true,
            ProcessorSeconds = 1.25,
            PeakMemory = 3000,
            Programs = new Dictionary<string, string> { ["python3"] = "3.11" },
            Answer = "1 2",
        };
        Fill(Custom(Echo), Answer(5) with { Notes = notes });
        var row = Exported()[0];
        Assert.Equal((true, false), ((bool)row["stopped"], (bool)row["suspended"]));
        Assert.Equal((1.25, 3000), ((double)row["processor_seconds"], (int)row["peak_memory"]));
        Assert.Equal(("3.11", "1 2"), ((string)row["programs"]["python3"], (string)row["answer"]));
        var tally = Tally.Of(Stored());
        Assert.Equal((2, 2.5, 3000), (tally.Stopped, tally.ProcessorSeconds, tally.PeakMemory));
        var hash = Stored()[0].Algorithm.Hash;
        var (results, latest) = StoredState.PeekSettings(At("out"), [hash, "other"]).Single().Value;
        Assert.Equal((2, "3.11"), (results, latest.Programs["python3"]));
    }

    [Fact]
    public void Results_that_are_written_together_each_keep_their_own_values()
    {
        var results = new List<NewResult>();
        Run(Custom("algorithms: {command: 'echo {seed}'}\nseeds: 70"), "out", (store, _, search) =>
        {
            var notes = search.Seed % 3 == 0 ? new RunNotes { PeakMemory = search.Seed } : null;
            var result = Answer(search.Seed) with { Measures = [new("twice", 2 * search.Seed)], Notes = notes };
            results.Add(new(search, 0, Worker, result));
            if (results.Count == 70)
                store.AddResults([.. results]);
        });
        Assert.Equal(
            Enumerable.Range(1, 70).Select(seed => (seed, 2 * seed, seed % 3 == 0 ? seed : (int?)null)),
            Exported().Select(row => ((int)row["objective"], (int)row["twice"], (int?)row["peak_memory"]))
        );
        Assert.Empty(Findings());
    }

    [Fact]
    public void A_reported_measure_keeps_its_column_beside_a_note_of_that_name()
    {
        Fill(Custom(Echo), Answer(5) with { Measures = [new("peak_memory", 12)], Notes = new() { PeakMemory = 3000 } });
        var row = Exported()[0];
        Assert.Equal((12, 3000), ((int)row["peak_memory"], (int)row["expgrid_peak_memory"]));
    }

    [Fact]
    public void A_reported_measure_keeps_its_column_beside_a_later_measure_of_the_checker()
    {
        const string WithSeeds = Shops + "algorithms: {command: 'echo {seed}'}\nseeds: ";
        var answer = Answer(5) with { Schedule = Schedule.Pack([]) };
        Fill(WithSeeds + 1, answer with { Measures = [new("flow_time", 1)] });
        KeyValuePair<string, double>[] both = [new("flow_time", 60), new("reported_flow_time", 10)];
        Fill(WithSeeds + 2, answer with { Measures = both, Notes = new() { PeakMemory = 1 } });
        var rows = Exported().Take(2).Select(row => ((int?)row["flow_time"], (int?)row["expgrid_flow_time"]));
        Assert.Equal([(1, null), (10, 60)], rows);
    }

    [Fact]
    public void A_measure_that_only_older_results_report_is_not_mixed_with_the_checkers()
    {
        const string WithSeeds = Shops + "algorithms: {command: 'echo {seed}'}\nseeds: ";
        var answer = Answer(5) with { Schedule = Schedule.Pack([]) };
        Fill(WithSeeds + 1, answer with { Measures = [new("flow_time", 1)] });
        Fill(WithSeeds + 2, answer with { Measures = [new("flow_time", 60)], Notes = new() { PeakMemory = 1 } });
        var rows = Exported().Take(2).Select(row => ((int?)row["flow_time"], (int?)row["expgrid_flow_time"]));
        Assert.Equal([(1, null), (null, 60)], rows);
    }

    // The cell has 6 jobs and 2 machines, which its attributes do not say, so the budget is 1.2 s.
    [Theory]
    [InlineData(1.3, false)]
    [InlineData(1.4, true)]
    public void A_result_has_overrun_if_it_is_late_for_its_own_instance(double seconds, bool overran)
    {
        Fill(
            "problem: flow-cell\n"
                + "instances: {generate: schaller, families: 2, machines: 2, family-size: 3..3, count: 1}\n"
                + "algorithms: {solver: ig, time: n*m*100ms}\n",
            Answer(5) with { Seconds = seconds, Schedule = Schedule.Pack([]) }
        );
        Assert.Equal(overran, (bool)Exported()[0]["overran"]);
    }

    [Fact]
    public void A_long_output_keeps_its_beginning_and_its_end()
    {
        var output = $"start\0{new string('x', 2 * KeptOutputs.MaxCharacters)}end";
        Run(Custom(Echo), "out", (store, _, search) =>
            store.AddFailure(search, 0, Worker, FailureKind.Error, "broke", true, search.Seed == 1 ? output : null)
        );
        using var reader = StoreReader.Open(At("out"));
        var kept = reader.FailedAttempts(reader.FindCell(Stored()[0].Cell[..8])).Single().Output;
        Assert.StartsWith("start\0x", kept, StringComparison.Ordinal);
        Assert.EndsWith("xend", kept, StringComparison.Ordinal);
        Assert.InRange(kept.Length, KeptOutputs.MaxCharacters, KeptOutputs.MaxCharacters + 50);
        Assert.Contains("several cells", Assert.Throws<InputException>(() => reader.FindCell("")).Message);
    }

    [Fact]
    public void The_oldest_outputs_make_room_for_new_ones_also_after_a_restart()
    {
        Run(Custom("algorithms: {command: 'echo {seed}'}\nseeds: 3"), "out", (store, _, search) =>
            store.AddFailure(search, 0, Worker, FailureKind.Error, "broke", true, search.Seed < 3 ? "1234" : null)
        );
        using (var store = new WriteAccess(At("out")))
        {
            store.Start();
            new KeptOutputs(store, limit: 10).Add(3, "5678");
            store.Commit();
        }
        Assert.Equal("- 1234 5678", Sql("SELECT group_concat(ifnull(output, '-'), ' ') FROM failures"));
    }
}
