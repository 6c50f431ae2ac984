using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Store;
using Serilog;
using Serilog.Events;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>Checks outcomes, and enters results and failures in the store and the lease book.</summary>
internal sealed class Ledger(Cells cells, LeaseBook book, IResultLog log, InstanceCache instances)
{
    private const int LongestMessage = 4000;
    private const int MaxShown = 5;
    private static readonly Failure Died = new(FailureKind.Lost, "its worker died or fell silent");
    private static readonly Failure DiedOnTrial =
        new(FailureKind.Lost, "its worker died each time within a second of starting this search");

    private readonly Plan _plan = cells.Plan;
    private readonly ProgramVersions _versions = new();
    private readonly HashSet<(int Method, FailureKind Kind)> _shown = [];

    /// <summary>
    /// Raised when a search's last pending cell is done or has failed. A handler may append to the lease book and
    /// withdraw from it, and does so before the sweep asks whether anything is left.
    /// </summary>
    public event Action<Search>? Settled;

    /// <summary>The first valid result for a cell counts, whoever holds the lease. A failure needs the lease.</summary>
    public void Enter(Holder holder, Outcome outcome)
    {
        if (book.Keys.Find(outcome.Search) is not { } search)
            return;
        var wasPending = cells.HasPending(search);
        var failure = outcome.Failure;
        foreach (var result in outcome.Results)
            failure = EnterResult(holder, search, result) ?? failure;

        if (cells.HasPending(search))
        {
            if (failure is not null && Enum.IsDefined(failure.Kind) && holder.Searches.Contains(search.Number))
                EnterFailure(holder, search, failure, book.Fail(holder, search, failure.Kind));
        }
        else if (wasPending)
        {
            book.Succeed(holder, search, outcome.Seconds);
            Close(search);
        }
    }

    /// <summary>Notes the loss of a worker with each search that it had not finished.</summary>
    public void EnterLoss(Holder holder)
    {
        foreach (var search in holder.Searches.Except(holder.Undelivered).Select(number => _plan[number]).ToList())
        {
            var before = book.PrecautionFor(search);
            if (book.Lose(holder, search))
            {
                EnterFailure(holder, search, DiedOnTrial, isFinal: true);
                continue;
            }
            Store(holder, search, Died, isFinal: false);
            if (before != Precaution.Trial && book.PrecautionFor(search) == Precaution.Trial)
                WarnOfLosses(search);
        }
    }

    private void WarnOfLosses(Search search) =>
        Log.Warning(
            "{Setting:l} on {Instance:l} keeps losing its workers, and now runs after the other cells. Check that "
                + "they are given enough time for it, and enough memory",
            _plan.Methods[search.Method].Label,
            _plan.Instances[search.Instance].Name
        );

    /// <summary>Gives the failure that a false result amounts to.</summary>
    private Failure? EnterResult(Holder holder, Search search, CellResult result)
    {
        var method = _plan.Methods[search.Method];
        var checkpoint = Array.IndexOf(method.Limits, result.Checkpoint);
        if (checkpoint < 0 || cells[search, checkpoint] == CellState.Done)
            return null;
        try
        {
            var problem = _plan.Experiment.Problem;
            var instance = problem.IsChecked ? instances.Parsed(_plan.Instances[search.Instance]) : null;
            var accepted = ResultCheck.Of(problem, instance, result, method.RunsCommands);
            log.AddResult(search, checkpoint, holder.Stored, accepted);
            cells[search, checkpoint] = CellState.Done;
            if (_versions.Add(holder.Info.Host, accepted.Notes) is { } warning)
                Log.Warning("{Warning:l}", warning);
            return null;
        }
        catch (InvalidScheduleException error)
        {
            return new(FailureKind.Invalid, error.Message);
        }
    }

    private void EnterFailure(Holder holder, Search search, Failure failure, bool isFinal)
    {
        failure = failure with
        {
            Message = failure.Message[..Math.Min(failure.Message.Length, LongestMessage)],
            Output = failure.Output?[..Math.Min(failure.Output.Length, SolverException.MaxOutput)],
        };
        Store(holder, search, failure, isFinal);

        // The first failure of each kind is shown at once, since it is usually a mistake that all cells share.
        var isShown = _shown.Count < MaxShown && _shown.Add((search.Method, failure.Kind));
        Log.Write(
            isShown ? LogEventLevel.Warning : LogEventLevel.Debug,
            "{Setting:l} failed on {Instance:l} ({Worker:l}; {Next:l}): {Message:l}",
            _plan.Methods[search.Method].Label,
            _plan.Instances[search.Instance].Name,
            holder.Info.Name,
            isFinal ? "no attempt is left" : "it will be tried again",
            failure.Message
        );
        if (isFinal)
            Close(search);
    }

    private void Store(Holder holder, Search search, Failure failure, bool isFinal)
    {
        // Only a command has output, and it has one checkpoint.
        foreach (var checkpoint in cells.Pending(search))
        {
            log.AddFailure(search, checkpoint, holder.Stored, failure.Kind, failure.Message, isFinal, failure.Output);
            if (isFinal)
                cells[search, checkpoint] = CellState.Failed;
        }
    }

    private void Close(Search search)
    {
        book.Close(search.Number);
        Settled?.Invoke(search);
    }
}
