using Ftp.Control;

namespace Ftp.Queries;

/// <summary>Sets a remote file's time by the first way that works: MFMT, SITE UTIME, or vsftpd's use of MDTM.</summary>
internal sealed class TimeSetter
{
    private readonly Connection connection;
    private readonly List<(string Name, Request Request)> ways;
    private Exchange? posted;

    private TimeSetter(Connection connection, string path, DateTimeOffset time)
    {
        this.connection = connection;
        var argument = $"{ReplyValues.Format(time)} {path}";
        // vsftpd reads the time in the zone in which it shows times.
        var zone = connection.Capabilities.MdtmIsUtc
            ? null
            : connection.Control.Options.ServerZone ?? connection.Capabilities.Zone;
        var shown = $"{ReplyValues.Format(time + (zone ?? TimeSpan.Zero))} {path}";
        ways = connection.Capabilities.Offers("MFMT")
            ? [("MFMT", Request.Of("MFMT", argument))]
            : [("MDTM time", Request.Of("MDTM", shown)), ("SITE UTIME", Request.Of("SITE", $"UTIME {argument}"))];
        ways.RemoveAll(way => connection.Capabilities.Works(way.Name) == false);
    }

    /// <summary>Posts the first way, so that it can share a round trip.</summary>
    public static async Task<TimeSetter> PostAsync(
        Connection connection, string path, DateTimeOffset time, CancellationToken cancel)
    {
        var setter = new TimeSetter(connection, path, time);
        if (setter.ways.Count > 0)
            setter.posted = await connection.Control.PostSafelyAsync(setter.ways[0].Request, cancel);
        return setter;
    }

    /// <summary>Whether the time was set.</summary>
    public async Task<bool> FinishAsync(CancellationToken cancel)
    {
        foreach (var (name, request) in ways)
        {
            var reply = await connection.Control.FinalAsync(posted ?? connection.Control.Post(request), cancel);
            posted = null;
            var worked = reply.Kind == FtpReplyKind.Completed && !reply.IsUnsupported;
            // MFMT may be refused for one file; the others are guesses, which get one chance.
            if (worked || (connection.Capabilities.Works(name) is null && (reply.IsUnsupported || name != "MFMT")))
                connection.Capabilities.Learn(name, worked);
            if (worked)
                return true;
        }
        return false;
    }
}
