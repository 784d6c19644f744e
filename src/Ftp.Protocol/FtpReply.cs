namespace Ftp;

/// <summary>What the first digit of a reply's code says.</summary>
public enum FtpReplyKind
{
    /// <summary>Not a kind that RFC 959 knows.</summary>
    Unknown = 0,

    /// <summary>1xx: the work has begun, and another reply will follow.</summary>
    Preliminary = 1,

    /// <summary>2xx: done.</summary>
    Completed = 2,

    /// <summary>3xx: the server waits for the next command of a sequence.</summary>
    Intermediate = 3,

    /// <summary>4xx: refused, but trying again may work.</summary>
    TransientFailure = 4,

    /// <summary>5xx: refused.</summary>
    PermanentFailure = 5,
}

/// <summary>One whole reply of a server.</summary>
public sealed class FtpReply
{
    internal FtpReply(int code, IReadOnlyList<string> lines) => (Code, Lines) = (code, lines);

    /// <summary>The three-digit code.</summary>
    public int Code { get; }

    /// <summary>The lines as they came, with their codes and without their line ends.</summary>
    public IReadOnlyList<string> Lines { get; }

    /// <summary>The kind that the code belongs to.</summary>
    public FtpReplyKind Kind => Code is >= 100 and < 600 ? (FtpReplyKind)(Code / 100) : FtpReplyKind.Unknown;

    /// <summary>Whether the server refused.</summary>
    public bool IsFailure => Code is < 100 or >= 400;

    /// <summary>The last line without its code.</summary>
    public string Text => WithoutCode(Lines[^1]);

    /// <summary>The server does not know the command, or this form of it.</summary>
    internal bool IsUnsupported => Code is 500 or 502 or 504 or 202;

    /// <summary>The lines between the first and the last, where FEAT, STAT and MLST put their answers.</summary>
    internal IEnumerable<string> Body => Lines.Skip(1).SkipLast(1).Select(WithoutCode);

    internal static FtpReply Of(int code, string text) => new(code, [$"{code} {text}"]);

    internal string WithoutCode(string line) =>
        Control.ReplyParser.CodeOf(line) == Code ? line[Math.Min(4, line.Length)..] : line;

    /// <summary>The lines, joined by line feeds.</summary>
    public override string ToString() => string.Join('\n', Lines);
}
