namespace Ftp.Control;

/// <summary>Gathers lines into replies (RFC 959, section 4.2).</summary>
internal sealed class ReplyParser
{
    private List<string> lines = [];
    private int code, size;

    /// <summary>The most characters that one reply may have.</summary>
    public int Limit { get; set; } = Limits.ReplyBytes;

    /// <summary>The code that a line starts with, if a space, a hyphen or the end follows it.</summary>
    public static int? CodeOf(ReadOnlySpan<char> line) =>
        line is [>= '1' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..]
            && (line.Length == 3 || line[3] is ' ' or '-')
            ? int.Parse(line[..3])
            : null;

    /// <summary>Returns the reply that this line completes, if it does.</summary>
    /// <exception cref="InvalidDataException">The reply is past the limit.</exception>
    public FtpReply? Add(string line)
    {
        size += line.Length + 2;
        if (size > Limit)
            throw new InvalidDataException($"a reply is longer than {Limits.Spell(Limit)}");
        var found = CodeOf(line);
        if (lines.Count == 0)
        {
            // Some servers let a banner or a blank line out between replies.
            if (found is null)
                return null;
            code = found.Value;
        }
        lines.Add(line);
        if (found != code || line is [_, _, _, '-', ..])
            return null;
        var reply = new FtpReply(code, lines);
        (lines, size) = ([], 0);
        return reply;
    }
}
