using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Tables;

namespace ExperimentGrid.Solvers.Input;

/// <summary>The due dates, weights and releases in a table whose rows are not the jobs.</summary>
internal static class TableTerms
{
    public static bool NamesTerm(string label) =>
        Meanings.OfHeader(label) is Meaning.Due or Meaning.Weight or Meaning.Release;

    /// <summary>From rows that are labelled in the first column, where each job has a column.</summary>
    public static List<JobTerms> ByColumn(TextFile file, List<Table.Row> rows, IEnumerable<int> jobColumns)
    {
        var dues = Labelled(Meaning.Due);
        var weights = Labelled(Meaning.Weight);
        var releases = Labelled(Meaning.Release);
        return
        [
            .. jobColumns.Select(column => new JobTerms(
                dues?[column].Moment(file.Options),
                weights?[column].Amount(),
                releases?[column].Moment(file.Options)
            )),
        ];

        Table.Row? Labelled(Meaning meaning)
        {
            var found = rows.FindAll(row => Meanings.OfHeader(row[0].Text) == meaning);
            return found.Count > 1
                ? throw found[1][0].Error($"this row means the same as {Numbers.Quote(found[0][0].Text)}. Remove one.")
                : found.FirstOrDefault();
        }
    }

    /// <summary>From the rows of one job's operations, any of which may give a value.</summary>
    public static JobTerms OfOperations(TextFile file, List<Table.Row> rows)
    {
        return new(
            Agreed("due", field => field.Moment(file.Options)),
            Agreed("weight", field => field.Amount()),
            Agreed("release", field => field.Moment(file.Options))
        );

        decimal? Agreed(string name, Func<Field, decimal> read)
        {
            var fields = rows.Select(row => row.Optional(name)).OfType<Field>().DistinctBy(read).ToList();
            if (fields.Count > 1)
                throw fields[1].Error($"a job has one '{name}', and an earlier row gave {fields[0].Text}.");
            return fields.Count == 0 ? null : read(fields[0]);
        }
    }
}
