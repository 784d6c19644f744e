using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Ftp.Transfers;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;

namespace Ftp.Shell.Output;

/// <summary>The JSON that scripts read, an object a line. Every field is there, and null if it is unknown.</summary>
internal static class JsonLines
{
    private const string UtcFormat = "yyyy-MM-ddTHH:mm:ssZ";

    public static string Of(FtpEntry entry) => Write(json =>
    {
        Text(json, "name", entry.Name);
        Text(json, "type", entry.Kind.ToString().ToLowerInvariant());
        Number(json, "size", entry.Size);
        // Without a Z, it is what the server's clock showed.
        Text(json, "modified", entry.Modified?.UtcDateTime.ToString(entry.IsServerLocalTime ? "s" : UtcFormat));
        Text(json, "precision", entry.Modified is null ? null : entry.Precision.ToString().ToLowerInvariant());
        Text(json, "mode", entry.Mode is { } mode ? Convert.ToString((int)mode, 8).PadLeft(4, '0') : null);
        Text(json, "owner", entry.Owner);
        Text(json, "group", entry.Group);
        Text(json, "target", entry.LinkTarget);
    });

    public static string Of(
        FileMove move, MoveOutcome outcome, long bytes, string host, DateTimeOffset now) => Write(json =>
    {
        Text(json, "time", now.UtcDateTime.ToString(UtcFormat));
        Text(json, "host", host);
        Text(json, "direction", move.IsUpload ? "put" : "get");
        Text(json, "remote", (move.IsUpload ? outcome.Result?.UniqueName : null) ?? move.Remote);
        Text(json, "local", (move.IsUpload ? null : outcome.Result?.UniqueName) ?? move.Local);
        Number(json, "bytes", bytes);
        json.WriteNumber("seconds", Math.Round(outcome.Elapsed.TotalSeconds, 3));
        Text(json, "outcome", outcome.Failure switch
        {
            null => "ok",
            OperationCanceledException => "interrupted",
            _ => "failed",
        });
        Text(json, "reply", (outcome.Result?.Reply ?? Failure.ReplyOf(outcome.Failure))?.Lines[^1]);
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
        json.WriteString(name, value is null ? null : LocalNames.For(value));

    private static void Number(Utf8JsonWriter json, string name, long? value)
    {
        if (value is null)
            json.WriteNull(name);
        else
            json.WriteNumber(name, value.Value);
    }
}
