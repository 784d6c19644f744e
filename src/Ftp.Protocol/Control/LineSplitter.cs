using System.Buffers;

namespace Ftp.Control;

/// <summary>
/// Cuts bytes into lines, wherever the reads fall. A line ends in LF, with or without a CR before it.
/// </summary>
internal sealed class LineSplitter(int limit = Limits.LineBytes)
{
    private readonly ArrayBufferWriter<byte> partial = new();

    /// <summary>The start of a line whose end has not come.</summary>
    public ReadOnlySpan<byte> Rest => partial.WrittenSpan;

    /// <summary>
    /// Takes bytes off the input up to the end of a line, and returns that line, or null if it goes on.
    /// </summary>
    /// <exception cref="InvalidDataException">The line is past the limit.</exception>
    public byte[]? Next(ref ReadOnlyMemory<byte> input)
    {
        var end = input.Span.IndexOf((byte)'\n');
        var piece = end < 0 ? input.Span : input.Span[..end];
        if (partial.WrittenCount + piece.Length > limit)
            throw new InvalidDataException($"a line is longer than {Limits.Spell(limit)}");
        partial.Write(piece);
        input = end < 0 ? default : input[(end + 1)..];
        if (end < 0)
            return null;
        var line = (Rest is [.. var text, (byte)'\r'] ? text : Rest).ToArray();
        partial.ResetWrittenCount();
        return line;
    }
}
