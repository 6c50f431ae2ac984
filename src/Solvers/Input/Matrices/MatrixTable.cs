using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Tables;

namespace ExperimentGrid.Solvers.Input;

/// <summary>
/// Reads the times of a flow line from a table with a row for each job, each machine or each operation.
/// </summary>
internal sealed class MatrixTable(TextFile file, Table table, Recogniser recognise)
{
    private readonly JobIds _ids = new(file.Place);
    private readonly bool? _rowsAreJobs = file.Options.Find("rows") is { } rows ? rows == "jobs" : null;

    /// <summary>Whether due dates, weights and releases are read, and not left out with a warning.</summary>
    public bool ReadsTerms { get; init; }

    /// <summary>Each job's, once the table has been read with them.</summary>
    public List<JobTerms>? Terms { get; private set; }

    // Whether the first column names the rows.
    private bool IsNamed =>
        table.HasHeader
            ? table.Header[0].Length == 0 || !Notation.IsNumber(table.Rows[0][0].Text) || IsHeadedMachine
            : table.MeaningOf(0) is not null;

    private bool IsHeadedMachine =>
        table.Column("machine") == 0
        || ColumnNames.Plain(table.Header[0]) is "machines" or "machineid" or "stage" or "stages" or "machinejob";

    public List<(string Id, decimal[] Times)> Read()
    {
        if (OperationColumns() is var (machine, time))
            return Reviewed(ByOperation(machine, time), machine);
        var rowsAreJobs = _rowsAreJobs ?? (table.HasHeader ? !LabelsSayMachines() : Recognised());
        if (!table.HasHeader)
            WarnOfSizes();
        file.Explain($"A table with a row for each {(rowsAreJobs ? "job" : "machine")}.");
        return rowsAreJobs ? Reviewed(ByJob(), null) : Reviewed(ByMachine(), IsNamed ? 0 : null);
    }

    private List<(string, decimal[])> Reviewed(List<(string, decimal[])> jobs, int? machineColumn)
    {
        JobTable.Review(file, table, machineColumn);
        return jobs;
    }

    private bool LabelsSayMachines()
    {
        var headsJobs = table.Header.Skip(1).Take(2).Count(name => Meanings.Numbered(name) == Meaning.Job) == 2;
        var headsMachines = table.Header.Any(name => Meanings.Numbered(name) == Meaning.Machine);
        var labels = table.Rows.ConvertAll(row => row[0].Text);
        labels.RemoveAll(label => MachineColumns.IsNoMachine(label, lettersAreNames: true));
        var listsMachines = labels.Count > 0 && labels.TrueForAll(label => Meanings.Numbered(label) == Meaning.Machine);
        return IsHeadedMachine || headsJobs || (listsMachines && !headsMachines && table.Column("id") != 0);
    }

    private bool Recognised()
    {
        // A column that is a job's id, its due date or its time on a machine makes the rows jobs.
        if (ColumnMap.Of(file).Exists(pair => pair.Meaning is not (ColumnMap.Ignore or "machine")))
            return true;
        var rows = table.Rows.Count;
        var columns = table.Header.Length;
        if (recognise(rows, columns, (job, machine) => table.Rows[job][machine].Amount()) is not null)
            return true;
        if (recognise(columns, rows, (job, machine) => table.Rows[machine][job].Amount()) is not null)
            return false;
        var sizes = CouldBeginWithSizes() ? " If its first row gives the sizes, give 'format: benchmark' instead." : "";
        throw new InputException(
            file.Place,
            $"the table has no header, so its rows could be the jobs or the machines. {Orientation.Advice}{sizes}"
        );
    }

    // With more than two columns, a row of sizes would be shorter than the others.
    private bool CouldBeginWithSizes()
    {
        var below = Numbers.Format(table.Rows.Count - 1);
        var first = (table.Rows[0][0].Text, table.Header.Length == 2 ? table.Rows[0][1].Text : "");
        return first == (below, "2") || first == ("2", below);
    }

    private void WarnOfSizes()
    {
        if (CouldBeginWithSizes() && !file.Options.Has("format"))
        {
            file.Warn(
                $"{file.Path}: the first row was read as times. If it gives the sizes, give the option 'format: "
                    + "benchmark'."
            );
        }
    }

    private List<(string, decimal[])> ByJob()
    {
        if (ReadsTerms)
            Terms = JobTerms.Read(file, table);
        var times = MachineColumns.Find(table, file.Warn, "id");
        var idIsFirst = IsNamed && table.HasHeader && !table.Has("id");
        return table.Rows.ConvertAll(row => (_ids.Next(idIsFirst ? row[0] : row.Optional("id")), times(row)));
    }

    private List<(string, decimal[])> ByMachine()
    {
        var isNamed = IsNamed;
        var lettersAreNames = isNamed && MachineColumns.AreLetters(table.Rows.Select(row => row[0].Text));
        var rows = table.Rows.FindAll(row => !isNamed || !MachineColumns.IsNoMachine(row[0].Text, lettersAreNames));
        var termRows = table.Rows.Except(rows).Where(row => ReadsTerms && TableTerms.NamesTerm(row[0].Text)).ToList();
        foreach (var other in table.Rows.Except(rows).Except(termRows))
            file.Warn($"{other[0].Place with { Field = null }}: not used: the row {Numbers.Quote(other[0].Text)}.");

        var jobs = Enumerable
            .Range(0, table.Header.Length)
            .Skip(isNamed ? 1 : 0)
            .Where(column => table.Header[column].Length > 0 && !table.IsIgnored(column))
            .Where(column => Meanings.Of(table.Header[column]) != Meaning.Other);
        if (termRows.Count > 0)
            Terms = TableTerms.ByColumn(file, termRows, jobs);
        return [.. jobs.Select(column => (IdOf(column), rows.Select(row => row[column].Amount()).ToArray()))];

        string IdOf(int column) => _ids.Next(new TextField(table.HeaderPlace, table.Header[column], Notation.Plain));
    }

    /// <summary>The columns of a table in which a job has a row for each machine, or null if this is none.</summary>
    private (int Machine, int Time)? OperationColumns()
    {
        if (!table.HasHeader && !file.Options.Has(ColumnMap.Option.Name))
            return null;
        var machine = Mapped("machine") ?? Headed(name => name is "machine" or "machineid" or "stage" or "stageid");
        var time = Mapped("processing")
            ?? Headed(name => Meanings.Of(name) == Meaning.Processing && !Meanings.HasDigit(name));
        if (machine is null || time is null || !table.Has("id"))
            return null;
        var isLong = table.Rows.DistinctBy(row => row.Required("id").Text).Count() < table.Rows.Count;
        return isLong ? (machine.Value, time.Value) : null;

        int? Mapped(string name) => ColumnMap.Of(file).Exists(pair => pair.Meaning == name) ? table.Column(name) : null;

        int? Headed(Func<string, bool> fits) =>
            Array.FindIndex(table.Header, name => fits(ColumnNames.Plain(name))) is >= 0 and var column ? column : null;
    }

    // The machines are visited in the order in which each job lists them.
    private List<(string, decimal[])> ByOperation(int machine, int time)
    {
        file.Explain($"A table with a row for each operation, and machines in {Numbers.Quote(table.Header[machine])}.");
        var jobs = table.Rows.GroupBy(row => row.Required("id").Label()).Select(rows => rows.ToList()).ToList();
        var route = jobs[0].ConvertAll(row => row[machine].Label());
        foreach (var rows in jobs)
        {
            var visited = rows.ConvertAll(row => row[machine].Label());
            if (visited.SequenceEqual(route) && visited.Distinct().Count() == visited.Count)
                continue;
            throw rows[0][machine].Error(
                $"job {rows[0].Required("id").Text} lists the machines {string.Join(", ", visited.Take(20))}. "
                    + "In a flow shop every job visits each machine once, in the same order."
            );
        }
        if (ReadsTerms)
            Terms = jobs.ConvertAll(rows => TableTerms.OfOperations(file, rows));
        return jobs.ConvertAll(rows => (_ids.Next(rows[0].Required("id")), Times(rows)));

        decimal[] Times(List<Table.Row> rows) => [.. rows.Select(row => row[time].Amount())];
    }
}
