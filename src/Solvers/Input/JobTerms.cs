using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Input;

/// <summary>A job's due date, weight and release date, as far as its file gives them.</summary>
internal readonly record struct JobTerms(decimal? Due = null, decimal? Weight = null, decimal? Release = null)
{
    /// <summary>Their keys in native JSON, which are also their columns' meanings.</summary>
    public static readonly string[] Keys = ["due", "weight", "release"];

    /// <summary>
    /// Whether a flow line's table or text is to be read with these. Without the option <c>objective</c> they are left
    /// out, so that a file stays the instance under which its results were stored.
    /// </summary>
    public static bool AreAskedFor(TextFile file) => file.Options.Has(ProblemParts.ObjectiveKey);

    public static JobTerms Read(IRecord job, Settings options) =>
        new(
            job.Optional("due")?.Moment(options),
            job.Optional("weight")?.Amount(),
            job.Optional("release")?.Moment(options)
        );

    /// <summary>Those of a table with a row for each job.</summary>
    public static List<JobTerms> Read(TextFile file, Table table)
    {
        RefuseMachineLetters(table);
        JobTable.WarnOfEmptyWeights(file, table, "weight");
        if (table.Has("due") && table.Rows.Find(row => row.Optional("due") is null) is { } empty)
            file.Warn($"{empty.Required("due").Place}: a job without a due date is never late.");
        return table.Rows.ConvertAll(row => Read(row, file.Options));
    }

    /// <summary>Those of a text file's labelled lists, such as <c>due: 4 9 7</c>.</summary>
    public static List<JobTerms> Read(TextFile file, IEnumerable<Section> sections, int jobs)
    {
        var due = Values(Meaning.Due);
        var weights = Values(Meaning.Weight);
        var releases = Values(Meaning.Release);
        return [.. Enumerable.Range(0, jobs).Select(Of)];

        List<Field>? Values(Meaning meaning) =>
            sections.LastOrDefault(section => section.Meaning == meaning)?.ValuesFor(jobs);

        JobTerms Of(int job) =>
            new(due?[job].Moment(file.Options), weights?[job].Amount(), releases?[job].Moment(file.Options));
    }

    /// <summary>The dates, which must share the scale of the instance's other times.</summary>
    public static IEnumerable<decimal> TimesOf(IEnumerable<JobTerms>? terms) =>
        (terms ?? []).SelectMany(job => new[] { job.Due ?? 0, job.Release ?? 0 });

    // Beside machines called A, B and C, a column D may be either a machine or the due dates.
    private static void RefuseMachineLetters(Table table)
    {
        var letters = table.Header.Select(name => name.ToUpperInvariant()).ToList();
        var column = letters.IndexOf("D");
        var isInDoubt = column >= 0 && letters.Contains("C") && table.MeaningOf(column) is null;
        if (!isInDoubt || table.Column("due") != column)
            return;
        throw new InputException(
            table.HeaderPlace,
            $"the column '{table.Header[column]}' could be a machine or the due dates. Say which with the option "
                + $"'columns', as in due={table.Header[column]} or m1=A, m2=B, m3=C, m4=D."
        );
    }
}
