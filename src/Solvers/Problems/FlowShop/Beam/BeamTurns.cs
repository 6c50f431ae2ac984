using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// Shares a run between ever wider beams and a local search. The turns go by counted work and not by the clock, so the
/// run takes the same course on every machine and under every budget.
/// </summary>
internal sealed class BeamTurns(ShopInstance instance)
{
    // After a beam, the local search gets so many times that beam's work: more with each beam that finds nothing new.
    private const double LeastRatio = 0.2;
    private const double MostRatio = 3;
    private const double Growth = 1.5;

    private readonly WideningBeam _beam = new(instance);
    private double _nextTurn;
    private double _ratio = LeastRatio;

    public bool HasProof => _beam.HasProof;

    /// <summary>Runs the next beam if it is its turn, and gives its sequence if that is better than the best.</summary>
    /// <param name="work">All that the local search has done, in the units of <see cref="Beam.CostOfANode"/>.</param>
    public (int[] Sequence, long Value)? RunIfDue(double work, long best, SearchClock clock)
    {
        if (work < _nextTurn || _beam.HasEnded)
            return null;
        var before = _beam.Work;
        var found = _beam.RunNext(best, clock);
        _ratio = found is null ? Math.Min(MostRatio, _ratio * Growth) : LeastRatio;
        _nextTurn = work + _ratio * (_beam.Work - before);
        return found;
    }
}
