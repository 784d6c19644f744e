using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Ftp.Cli;
using Ftp.Transfers;

namespace Ftp.Shell.Output;

/// <summary>The JSON that scripts read, an object a line. Every field is there, and null if it is unknown.</summary>
internal static class JsonLines
{
    private const string UtcFormat = "yyyy-MM-ddTHH:mm:ssZ";

    public static string Of(FileEntry entry) => Write(json =>
    {
        Text(json, "name", entry.Name);
        Text(json, "type", entry.Kind.ToString().ToLowerInvariant());
        Number(json, "size", entry.Size);
        // Without a Z, it is what the server's clock showed.
        Text(json, "modified", entry.Modified?.UtcDateTime.ToString(entry.IsWallClock ? "s" : UtcFormat));
        Text(json, "precision", entry.Modified is null ? null : entry.Precision.ToString().ToLowerInvariant());
        Text(json, "mode", entry.Mode is { } mode ? Convert.ToString((int)mode, 8).PadLeft(4, '0') : null);
        Text(json, "owner", entry.Owner);
        Text(json, "group", entry.Group);
        Text(json, "target", entry.LinkTarget);
    });

    public static string Of(
        CopyRequest request, bool isUpload, CopyOutcome outcome, long bytes, string host, DateTimeOffset now) =>
            Write(json =>
    {
        var target = outcome.Result?.Target ?? request.Target;
        Text(json, "time", now.UtcDateTime.ToString(UtcFormat));
        Text(json, "host", host);
        Text(json, "direction", isUpload ? "put" : "get");
        Text(json, "remote", isUpload ? target : request.Source);
        Text(json, "local", isUpload ? request.Source : target);
        Number(json, "bytes", bytes);
        json.WriteNumber("seconds", Math.Round(outcome.Elapsed.TotalSeconds, 3));
        Text(json, "outcome", outcome.Failure switch
        {
            null => "ok",
            OperationCanceledException => "interrupted",
            _ => "failed",
        });
        Text(json, "reply", outcome.Result?.Reply?.Split('\n')[^1] ?? Failure.ReplyOf(outcome.Failure)?.Lines[^1]);
        Text(json, "error", outcome.Failure is null ? null : Printer.Describe(outcome.Failure));
    });

    private static string Write(Action<Utf8JsonWriter> fields)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    // JSON cannot hold bytes that are not UTF-8, so they are spelt as in a local name.
    private static void Text(Utf8JsonWriter json, string name, string? value) =>
        json.WriteString(name, value is null ? null : StorePath.ToText(value));

    private static void Number(Utf8JsonWriter json, string name, long? value)
    {
        if (value is null)
            json.WriteNull(name);
        else
            json.WriteNumber(name, value.Value);
    }
}
