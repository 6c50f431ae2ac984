using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;

namespace ExperimentGrid.Tests.Coordinator;

public class PipelinedLogTests
{
    private const int Count = 10 * PipelinedLog.BatchSize + 1;

    private readonly ListLog _beneath = new();

    [Fact]
    public void A_commit_comes_after_every_result_and_those_come_in_order()
    {
        AddAndCommit();
        Assert.Equal(Enumerable.Range(0, Count), _beneath.Committed);
    }

    [Fact]
    public void A_write_that_fails_on_the_second_thread_fails_the_commit()
    {
        _beneath.FailsAt = 1;
        Assert.Throws<IOException>(AddAndCommit);
        Assert.Empty(_beneath.Committed);
    }

    private void AddAndCommit()
    {
        using var log = new PipelinedLog(_beneath);
        for (var number = 0; number < Count; number++)
            log.AddResult(new Search { Number = number }, 0, null, null);
        log.Commit();
    }

    private sealed class ListLog : IResultLog
    {
        private readonly List<int> _added = [];

        public List<int> Committed { get; } = [];

        public int FailsAt { get; set; } = -1;

        public void AddResults(params ReadOnlySpan<NewResult> results)
        {
            foreach (var (search, _, _, _) in results)
                _added.Add(search.Number == FailsAt ? throw new IOException("the disk is full") : search.Number);
        }

        public void AddFailure(
            Search search,
            int checkpoint,
            StoredWorker worker,
            FailureKind kind,
            string message,
            bool final,
            string output
        ) => throw new NotSupportedException();

        public void Commit() => Committed.AddRange(_added);
    }
}
