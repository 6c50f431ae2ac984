using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Model;

/// <summary>
/// A solution as an outside solver states it, with every job exactly once unless
/// <see cref="Instance.AnswersRepeatJobs"/>. Jobs count from 0.
/// </summary>
/// <param name="Lists">One list for each machine if PerMachine, else the one sequence.</param>
internal sealed record Answer(int[][] Lists, bool PerMachine, decimal? Start = null)
{
    public int[] Sequence
    {
        get
        {
            if (PerMachine)
                throw new InvalidScheduleException("this problem takes a \"sequence\", not a list for each machine");
            return Lists[0];
        }
    }

    /// <exception cref="InvalidScheduleException">A job is unknown, missing or listed twice.</exception>
    public static Answer Of(
        Instance instance,
        IEnumerable<IEnumerable<string>> lists,
        bool perMachine,
        decimal? start = null
    )
    {
        var unseen = Sequences.Identity(instance.Jobs).ToDictionary(job => instance.JobIds[job]);
        var repeats = instance.AnswersRepeatJobs;
        int[][] jobs = [.. lists.Select(list => list.Select(Take).ToArray())];
        if (unseen.Count > 0 && !repeats)
            throw new InvalidScheduleException($"job {unseen.Keys.First()} is missing");
        return new(jobs, perMachine, start);

        int Take(string id)
        {
            if (repeats ? unseen.TryGetValue(id, out var job) : unseen.Remove(id, out job))
                return job;
            if (instance.JobIds.Contains(id))
                throw new InvalidScheduleException($"job {id} is listed twice");
            throw new InvalidScheduleException($"the instance has no job with the id {Numbers.Quote(id)}");
        }
    }
}
