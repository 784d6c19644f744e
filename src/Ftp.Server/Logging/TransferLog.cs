using System.Text;
using Ftp.Server.Login;
using Ftp.Server.Options;

namespace Ftp.Server.Logging;

/// <summary>Sends the record of a transfer wherever -S, -X and -ll ask for it.</summary>
internal sealed class TransferLog(ServerOptions options, string path, string remoteHost, EventLog log) : IDisposable
{
    private readonly LogFile? file = options.FileLogFormat is null ? null : LogFile.OpenIfPresent(path, log);

    public bool IsOn => file is not null || options.SyslogFormat is not null || log.LogsActions;

    public void Write(TransferRecord record, Visitor visitor)
    {
        record = record with
        {
            Host = remoteHost,
            User = visitor.Identity,
            IsGuest = visitor.IsGuest,
            IsConfined = visitor.RealRoot is not null,
            Folder = visitor.Folder.Path,
        };
        var real = record with { Path = visitor.RealPath(record.Path), Folder = visitor.RealPath(record.Folder) };

        if (options.SyslogFormat is { } syslogFormat)
            log.Info(For(syslogFormat).SyslogLine(syslogFormat));
        else
            log.Action(real.PlainLine());

        var isGuestDownload = record is { IsGuest: true, Direction: Direction.Download, IsComplete: true };
        if (options.FileLogFormat is { } format && (format != TransferFormat.Anonymous || isGuestDownload))
            file?.Append(Encoding.UTF8.GetBytes(For(format).FileLine(format, DateTimeOffset.Now) + "\n"), log);

        TransferRecord For(TransferFormat format) =>
            (format == TransferFormat.Anonymous ? options.RealPathsInAnonymousLog : options.RealPathsInWuLog)
                ? real
                : record;
    }

    public void Dispose() => file?.Dispose();
}
