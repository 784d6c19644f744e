using Ftp.Server.Options;
using static Ftp.Server.Logging.LogText;

namespace Ftp.Server.Logging;

/// <summary>Which way a file went. Each value is its letter in the extended format.</summary>
internal enum Direction
{
    Download = 'o',
    Upload = 'i',
    Append = 'a',
}

/// <summary>One transfer, whole or not, and its line in each format of xferlog(5).</summary>
internal sealed record TransferRecord(Direction Direction, string Path, string Argument)
{
    public string Host { get; init; } = "";
    public string User { get; init; } = "";
    public bool IsGuest { get; init; }
    public bool IsConfined { get; init; }
    public string Folder { get; init; } = "/";
    public bool IsAscii { get; init; }
    public bool IsProtected { get; init; }
    public long Restart { get; init; }
    public long Bytes { get; init; }
    public long FileSize { get; init; }
    public TimeSpan Duration { get; init; }
    public bool IsComplete { get; init; }

    // Readers of these logs divide by it.
    private long Seconds => Math.Max(1, (long)Math.Round(Duration.TotalSeconds));

    public string FileLine(TransferFormat format, DateTimeOffset now) => format == TransferFormat.Anonymous
        ? $"{Time(now)} {now.Year}!{Field(User, '!')}!{Host}!{Field(Path, '!')}!{Bytes}!{Seconds}"
        : $"{now:ddd} {Time(now)} {now.Year} {WuFields(format)}";

    public string SyslogLine(TransferFormat format)
    {
        var keyword = (format, Direction) switch
        {
            (TransferFormat.Extended, _) => Verb,
            (_, Direction.Download) => "send",
            _ => "recv",
        };
        return $"xferlog ({keyword}): {WuFields(format)}";
    }

    public string PlainLine() => $"{Verb} {Path} = {Bytes} bytes{(IsComplete ? "" : ", incomplete")}";

    private string Verb => Direction switch
    {
        Direction.Download => "get",
        Direction.Upload => "put",
        _ => "append",
    };

    private string WuFields(TransferFormat format)
    {
        var isExtended = format == TransferFormat.Extended;
        var direction = (char)(Direction == Direction.Append && !isExtended ? Direction.Upload : Direction);
        var access = IsGuest ? 'a' : IsConfined ? 'g' : 'r';
        var fields = $"{Seconds} {Host} {Bytes} {Field(Path)} {(IsAscii ? 'a' : 'b')} _ {direction} {access} "
            + $"{Field(User)} ftp 0 * {(IsComplete ? 'c' : 'i')}";
        return isExtended
            ? $"{fields} {Restart} {FileSize} {Field(Folder)} {Field(Argument)} {(IsProtected ? 'P' : 'C')}"
            : fields;
    }
}
