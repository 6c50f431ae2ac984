using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Store.Exports;

/// <summary>How the value of an <see cref="ExportColumn"/> is written in CSV and in JSON.</summary>
internal static class ExportValues
{
    public static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text(object? value) =>
        value switch
        {
            string text => SpreadsheetText.Harmless(text),
            bool flag => flag ? "true" : "false",
            Dictionary<string, string> settings => Pairs(settings, " "),
            Versions versions => Pairs(versions.ByProgram, "; "),
            ExportedSchedule => Json(value),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(text);
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case Dictionary<string, string> settings:
                WriteSettings(json, settings);
                break;
            case Versions versions:
                json.WriteStartObject();
                foreach (var (program, version) in versions.ByProgram)
                    json.WriteString(program, version);
                json.WriteEndObject();
                break;
            case ExportedSchedule schedule:
                WriteSchedule(json, schedule);
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }

    private static string Pairs(IEnumerable<KeyValuePair<string, string>> pairs, string separator) =>
        SpreadsheetText.Harmless(string.Join(separator, pairs.Select(pair => $"{pair.Key}={pair.Value}")));

    private static string Json(object value)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Readable))
            Write(json, value);
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static void WriteSettings(Utf8JsonWriter json, Dictionary<string, string> settings)
    {
        json.WriteStartObject();
        foreach (var (name, text) in settings)
        {
            if (Numbers.TryParse(text, out var number) && Numbers.Format(number) == text)
                json.WriteNumber(name, number);
            else
                json.WriteString(name, text);
        }
        json.WriteEndObject();
    }

    private static void WriteSchedule(Utf8JsonWriter json, ExportedSchedule schedule)
    {
        var instance = schedule.Instance;
        var isNumbered = Schedule.IsNumbered(instance, schedule.Operations);
        json.WriteStartArray();
        foreach (var operation in schedule.Operations)
        {
            json.WriteStartObject();
            json.WriteString("job", instance.JobIds[operation.Job]);
            if (isNumbered)
                json.WriteNumber("operation", operation.Index + 1);
            json.WriteNumber("machine", operation.Machine + 1);
            json.WriteNumber("start", instance.TimeScale.ToDecimal(operation.Start));
            json.WriteNumber("end", instance.TimeScale.ToDecimal(operation.End));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
