using System.Buffers;
using System.Globalization;
using System.Text.Json;
using CsvHelper;
using CsvHelper.Configuration;
using ExperimentGrid.Experiments.Results;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Store.Exports;

/// <summary>A schedule with the instance that gives its job ids and its time unit.</summary>
internal sealed record ExportedSchedule(Instance Instance, Operation[] Operations)
{
    /// <summary>Null for a cell without one.</summary>
    public static ExportedSchedule? Of(StoreReader store, CellRow row)
    {
        if (row.Result is null || !store.Problem.IsChecked)
            return null;
        try
        {
            var instance = store.Instance(row.Instance.Hash);
            var operations = Schedule.Unpack(store.Schedule(row.Result));

            // It refuses a job or a machine that the instance does not have.
            _ = new Checker(instance, operations);
            return new(instance, operations);
        }
        catch (InvalidScheduleException error)
        {
            throw new FaultException(
                $"a stored schedule of {row.Instance.Name} is damaged ({error.Message}). Run 'expgrid verify'.",
                error
            );
        }
    }
}

/// <summary>One row a cell, with the same fields in every format.</summary>
internal sealed class Export(IEnumerable<string> measures, bool maximise)
{
    private const int BufferSize = 1 << 16;

    private readonly List<string> _measures = [.. measures];

    public static Export Of(StoreReader store) => new(store.MeasureNames(), store.Matrix.Maximise);

    /// <summary>Whether no measure may have this name.</summary>
    public static bool IsColumn(string name) => ExportColumns.IsReserved(name);

    public static CsvWriter Csv(Stream output) =>
        new(
            new StreamWriter(output, bufferSize: BufferSize, leaveOpen: true),
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }
        );

    /// <param name="schedule">Null to leave the schedules out.</param>
    public void WriteJsonLines(Stream output, IEnumerable<CellRow> rows, Func<CellRow, ExportedSchedule?>? schedule)
    {
        var columns = Columns(schedule);
        var buffered = new BufferedStream(output, BufferSize);
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line, ExportValues.Readable);
        foreach (var row in rows)
        {
            json.WriteStartObject();
            foreach (var (name, value) in columns)
            {
                json.WritePropertyName(name);
                ExportValues.Write(json, value(row));
            }
            json.WriteEndObject();
            json.Flush();
            buffered.Write(line.WrittenSpan);
            buffered.WriteByte((byte)'\n');
            line.ResetWrittenCount();
            json.Reset();
        }
        buffered.Flush();
    }

    /// <param name="schedule">Null to leave the schedules out.</param>
    public void WriteCsv(Stream output, IEnumerable<CellRow> rows, Func<CellRow, ExportedSchedule?>? schedule)
    {
        using var csv = Csv(output);
        var columns = Columns(schedule);
        foreach (var column in columns)
            csv.WriteField(SpreadsheetText.Harmless(column.Name));
        csv.NextRecord();
        foreach (var row in rows)
        {
            foreach (var column in columns)
                csv.WriteField(ExportValues.Text(column.Value(row)));
            csv.NextRecord();
        }
    }

    private ExportColumn[] Columns(Func<CellRow, ExportedSchedule?>? schedule)
    {
        var columns = ExportColumns.For(_measures, maximise);
        return schedule is null
            ? columns
            : [.. columns, ExportColumns.Answer(_measures), new(ExportColumns.Schedule, schedule)];
    }
}
