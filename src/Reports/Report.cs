using System.Text;
using ExperimentGrid.Reports.Analysis;
using ExperimentGrid.Reports.Charts;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Html;
using ExperimentGrid.Reports.Latex;
using ExperimentGrid.Reports.Tables;

namespace ExperimentGrid.Reports;

/// <summary>Writes a report's folder: one offline page, a draft chapter, and each table and figure as a file.</summary>
internal sealed class Report
{
    private readonly string _folder;
    private readonly List<string> _written = [];

    private Report(string folder) => _folder = folder;

    /// <summary>Gives the page's path.</summary>
    /// <param name="evidence">Null for a table of results.</param>
    public static string Write(string folder, Analyst analyst, Summary summary, Evidence? evidence)
    {
        var contents = new Contents(analyst, summary, evidence);
        var report = new Report(Directory.CreateDirectory(folder).FullName);
        var drawings = Task.Run(() => Draw(contents));
        report.Replace("summary.json", summary.WriteJson);
        report.WriteTables(contents);
        report.WritePaper(contents);
        report.WriteRecords(contents);
        report.WritePage(contents, drawings.GetAwaiter().GetResult());
        report.RemoveStaleFiles();
        return Path.Combine(folder, "index.html");
    }

    private static Dictionary<string, string> Draw(Contents contents) =>
        contents
            .Sections.SelectMany(section => section.Charts)
            .ToDictionary(chart => chart.Name, chart => SvgChart.Of(chart, contents.PageLabels));

    private void WriteTables(Contents contents)
    {
        var key = RunTables.Key(contents.PaperLabels);
        List<ReportTable> tables = [.. contents.Sections.SelectMany(section => section.Tables)];
        if (key.Rows.Count > 0)
            tables.Insert(0, key);
        foreach (var table in tables)
        {
            Write($"tables/{table.Name}.csv", CsvFile.Of(table));
            Write($"tables/{table.Name}.tex", LatexTable.Of(table, contents.PaperLabels));
        }
        if (contents.Summary.Standings.Exists(standing => standing.Seconds is not null))
            Write($"tables/{contents.SecondsTable.Name}.csv", CsvFile.Of(contents.SecondsTable));
        Write("tables.tex", Paper.AllTables(tables.Except(contents.Provenance.Tables)));
    }

    private void WritePaper(Contents contents)
    {
        foreach (var chart in contents.Sections.SelectMany(section => section.Charts))
            Write($"pgfplots/{chart.Name}.tex", PgfChart.Of(chart, contents.PaperLabels));
        Write("methods.txt", string.Join("\n\n", contents.Methods) + "\n");
        Write("methods.tex", string.Join("\n\n", contents.Methods.Select(text => Tex.Escape(text.ToString()))) + "\n");
        Write("paper.tex", Paper.Chapter(contents));
        Write("paper.bib", Paper.Bibliography(contents));
        Write("paper.bbl", Paper.References(contents));
    }

    private void WriteRecords(Contents contents)
    {
        var files = contents.RecordFiles();
        foreach (var record in contents.Evidence?.Records ?? [])
        {
            Write(files[record.Row], record.Schedule);
            Write(Path.ChangeExtension(files[record.Row], "instance.json"), record.Instance);
        }
    }

    private void WritePage(Contents contents, Dictionary<string, string> drawings)
    {
        foreach (var (name, svg) in drawings)
            Write($"figures/{name}.svg", svg);
        Write("index.html", new ReportPage(contents, drawings).Write());
    }

    // A table from an earlier matrix must not pass for a current one, and what the user put here must stay.
    private void RemoveStaleFiles()
    {
        var ownList = Path.Combine(_folder, ".written");
        foreach (var stale in (File.Exists(ownList) ? File.ReadAllLines(ownList) : []).Except(_written))
        {
            var isOurs =
                stale.Split('/') is ["tables" or "figures" or "pgfplots" or "new-best", var name]
                && name == Path.GetFileName(name);
            if (isOurs && File.Exists(Path.Combine(_folder, stale)))
                File.Delete(Path.Combine(_folder, stale));
        }
        Write(".written", string.Join('\n', _written) + "\n");
    }

    private void Write(string name, string text) => Replace(name, file => file.Write(Encoding.UTF8.GetBytes(text)));

    private void Replace(string name, Action<Stream> write)
    {
        var path = Path.Combine(_folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using (var file = File.Create(path + ".new"))
            write(file);
        File.Move(path + ".new", path, overwrite: true);
        _written.Add(name);
    }
}
