using System.Buffers;
using System.Text;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Terminal;

namespace Ftp.Shell.Output;

/// <summary>Passes text on to a terminal with its control characters made visible. Line ends and tabs stay.</summary>
internal sealed class PrintableStream(Stream terminal) : SequentialStream
{
    private byte[] held = [];

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        byte[] bytes = [.. held, .. buffer.Span];
        // Half a character, or a CR that may be half a line end, waits for the next piece.
        var isCut = Rune.DecodeLastFromUtf8(bytes, out _, out var last) == OperationStatus.NeedMoreData
            || bytes is [.., (byte)'\r'];
        held = isCut ? bytes[^last..] : [];
        return terminal.WriteAsync(Escape(bytes.AsSpan(..^held.Length)), cancel);
    }

    public override void Flush()
    {
        terminal.Write(Escape(held));
        held = [];
        terminal.Flush();
    }

    protected override void Dispose(bool disposing)
    {
        terminal.Dispose();
        base.Dispose(disposing);
    }

    private static byte[] Escape(ReadOnlySpan<byte> bytes)
    {
        var lines = WireEncoding.Default.Decode(bytes).Replace("\r\n", "\n").Split('\n');
        return Encoding.UTF8.GetBytes(string.Join('\n', lines.Select(Printable.Escape)));
    }
}
