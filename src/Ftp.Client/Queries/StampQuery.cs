using Ftp.Control;

namespace Ftp.Queries;

/// <summary>SIZE and MDTM for one file. Once a server has shown that it lacks either, it is not asked again.</summary>
internal sealed class StampQuery(Connection connection, string path, bool withSize)
{
    // Enough to hide the round trip, without holding the replies of a whole tree.
    private const int MostAtOnce = 4096;

    private static readonly string[] Verbs = ["SIZE", "MDTM"];

    private Exchange? size, time;

    /// <summary>What has been answered so far. The replies have come once a later command's has.</summary>
    public FileStamp Answer => new(
        Last(size) is { } sizeReply ? ReadSize(connection, sizeReply) : null,
        Last(time) is { } timeReply ? ReadTime(connection, timeReply) : null);

    public static async Task<FileStamp> AskAsync(Connection connection, string path, CancellationToken cancel) =>
        (await AskAllAsync(connection, [path], cancel))[0];

    public static async Task<List<FileStamp>> AskAllAsync(
        Connection connection, IReadOnlyList<string> paths, CancellationToken cancel)
    {
        await connection.PrepareAsync(cancel);
        await connection.EnsureTypeAsync(Connection.Binary, cancel);
        List<FileStamp> stamps = [];
        foreach (var group in paths.Chunk(MostAtOnce))
        {
            string[] verbs = [.. Verbs.Where(verb => connection.Capabilities.Works(verb) != false)];
            var replies = await connection.Control.SendAllAsync([.. group.SelectMany(path =>
                verbs.Select(verb => verb == "SIZE" ? Request.Of(verb, path) : TimeRequest(path)))], cancel);
            stamps.AddRange(group.Select((_, i) => new FileStamp(
                verbs is ["SIZE", ..] ? ReadSize(connection, replies[i * verbs.Length]) : null,
                verbs is [.., "MDTM"] ? ReadTime(connection, replies[((i + 1) * verbs.Length) - 1]) : null)));
        }
        return stamps;
    }

    /// <summary>The exact times of many files, in a few round trips if the server pipelines.</summary>
    public static async Task<DateTimeOffset?[]> AskTimesAsync(
        Connection connection, IReadOnlyList<string> paths, CancellationToken cancel)
    {
        var times = new DateTimeOffset?[paths.Count];
        // The first alone, in case the server lacks the command.
        for (var done = 0; done < paths.Count && connection.Capabilities.Works("MDTM") != false;)
        {
            var count = connection.Capabilities.Works("MDTM") == true || done > 0
                || connection.Capabilities.Offers("MDTM")
                ? MostAtOnce
                : 1;
            var requests = paths.Skip(done).Take(count).Select(TimeRequest).ToList();
            foreach (var reply in await connection.Control.SendAllAsync(requests, cancel))
                times[done++] = ReadTime(connection, reply);
        }
        return times;
    }

    /// <summary>vsftpd reads "MDTM 20200101120000 name" as an order to set the time of "name".</summary>
    public static Request TimeRequest(string path) =>
        Request.Of("MDTM", path.Length > 0 && char.IsAsciiDigit(path[0]) && path.Contains(' ') ? "./" + path : path);

    public static long? ReadSize(Connection connection, FtpReply reply) =>
        ReplyValues.Size(Note(connection, "SIZE", reply));

    public async Task PostAsync(CancellationToken cancel)
    {
        if (withSize && connection.Capabilities.Works("SIZE") != false)
            size = await connection.Control.PostSafelyAsync(Request.Of("SIZE", path), cancel);
        if (connection.Capabilities.Works("MDTM") != false)
            time = await connection.Control.PostSafelyAsync(TimeRequest(path), cancel);
    }

    private static DateTimeOffset? ReadTime(Connection connection, FtpReply reply) =>
        ReplyValues.Time(Note(connection, "MDTM", reply));

    private static FtpReply? Last(Exchange? exchange) => exchange?.Replies.LastOrDefault();

    private static FtpReply Note(Connection connection, string verb, FtpReply reply)
    {
        if (reply.Code == 213 || (reply.IsUnsupported && connection.Capabilities.Works(verb) is null))
            connection.Capabilities.Learn(verb, reply.Code == 213);
        return reply;
    }
}
