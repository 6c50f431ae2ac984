using ExperimentGrid.Formats;

namespace ExperimentGrid.Solvers.Input;

/// <summary>
/// The due dates, weights and releases that stand in labelled lists beside a file's matrices, if they are asked for.
/// </summary>
internal sealed class TermLists(TextFile file, IEnumerable<Section> sections, int matrices)
{
    private readonly List<List<Section>> _kinds =
    [
        .. sections
            .Where(section => section.Meaning is Meaning.Due or Meaning.Weight or Meaning.Release)
            .GroupBy(section => section.Meaning, (_, lists) => lists.ToList()),
    ];

    /// <param name="own">What the matrix's own columns gave, if any.</param>
    /// <param name="matrix">Counts from 0.</param>
    public IReadOnlyList<JobTerms>? AddTo(IReadOnlyList<JobTerms>? own, int matrix, int jobs)
    {
        if (_kinds.Count == 0 || !JobTerms.AreAskedFor(file))
            return own;
        if (_kinds.Find(lists => lists.Count != matrices) is { } misfit)
        {
            throw new InputException(
                misfit[^1].Place,
                $"the file has {Counts.Of(misfit.Count, "list")} like {Numbers.Quote(misfit[^1].Label)} for "
                    + $"{Counts.Of(matrices, "instance")}. Give each instance one."
            );
        }
        var listed = JobTerms.Read(file, _kinds.ConvertAll(lists => lists[matrix]), jobs);
        return own is null ? listed : [.. listed.Zip(own, Merge)];
    }

    private static JobTerms Merge(JobTerms listed, JobTerms own) =>
        new(listed.Due ?? own.Due, listed.Weight ?? own.Weight, listed.Release ?? own.Release);
}
