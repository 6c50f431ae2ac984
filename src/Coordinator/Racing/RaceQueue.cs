using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Experiments.Planning;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Messages;
using Serilog;

namespace ExperimentGrid.Coordinator.Racing;

/// <summary>
/// Gives the lease book the instances that a race needs next, and withdraws what it no longer needs. Instances beyond
/// the next are a gamble, so they are released only a few at a time, or for a thread that would otherwise idle.
/// </summary>
internal sealed class RaceQueue
{
    // So many judged instances allow one more in advance, which saves short cells a round trip for each instance.
    private const int JudgedForEachSpare = 20;

    // And so many allow one more for idle threads, while a slow search holds up the next decision.
    private const int JudgedForEachGamble = 4;
    private const int SearchesAThread = 2;

    private readonly CellRace _cells;
    private readonly LeaseBook _book;
    private int _released;
    private int _searchesAnInstance = 1;

    private RaceQueue(CellRace cells, LeaseBook book)
    {
        _cells = cells;
        _book = book;
        _released = cells.Race.Judged;
        ReleaseWhatIsDue();
    }

    public Race Race => _cells.Race;

    private bool CanRelease => !Race.IsOver && _released < Race.Field.Order.Instances.Length;

    /// <summary>Null, and the book is left as it is, if the experiment has no race.</summary>
    /// <param name="objectiveOf">Of a search's checkpoint that is done; null if it has no solution.</param>
    public static RaceQueue? Start(Cells cells, LeaseBook book, Func<Search, int, double?> objectiveOf) =>
        CellRace.Replay(cells, objectiveOf) is { } race ? new(race, book) : null;

    /// <summary>To be called when a search is settled.</summary>
    public void Advance(Search settled)
    {
        if (_cells.PlaceOf(settled) != Race.Judged)
            return;
        var dropped = Race.Drops.Count;
        _cells.Advance(unneeded => _book.Close(unneeded.Number));
        foreach (var drop in Race.Drops.Skip(dropped))
        {
            Log.Information(
                "{Setting:l} is out after {Instances} instances, beaten by {Winner:l}; {Left} left",
                _cells.Entrants[drop.Setting].Label,
                drop.After,
                _cells.Entrants[drop.By].Label,
                Race.Survivors.Count
            );
        }
        ReleaseWhatIsDue();
    }

    /// <summary>Releases more for a worker's idle threads. False if it has none, or too much is out.</summary>
    public bool RunAheadFor(Holder holder)
    {
        var idle = holder.Info.Threads - (holder.Searches.Count - holder.Undelivered.Count);
        if (idle <= 0)
            return false;
        var before = _book.OpenSearches;
        var threads = _book.Holders.Sum(each => (long)each.Info.Threads);
        var forThreads = (SearchesAThread * threads - 1) / _searchesAnInstance + 1;
        var furthest = Race.Judged + 1 + Race.Judged / JudgedForEachGamble + forThreads;
        while (_book.OpenSearches < before + idle && _released < furthest && CanRelease)
            ReleaseNext();
        return _book.OpenSearches > before;
    }

    /// <summary>Lets a worker go on with what an earlier coordinator had released to it.</summary>
    public void Readmit(Holdings holdings)
    {
        var running = holdings.Running.Select(each => _book.Keys.Find(each.Search)).OfType<Search>();
        foreach (var search in running.Where(_cells.IsPending))
            ReleaseUpTo(_cells.PlaceOf(search) + 1);
    }

    private void ReleaseWhatIsDue()
    {
        var certain = Race.Field.Order.FirstLook;
        var spare = Math.Max(0, Race.Judged - certain) / JudgedForEachSpare;
        ReleaseUpTo(Math.Max(certain, Race.Judged + 1 + spare));
    }

    private void ReleaseUpTo(int instances)
    {
        while (_released < instances && CanRelease)
            ReleaseNext();
    }

    private void ReleaseNext()
    {
        var searches = _cells.PendingAt(_released);
        _released++;
        if (searches.Length == 0)
            return;
        _searchesAnInstance = searches.Length;
        _book.Append(searches);
    }
}
