using System.Globalization;
using Ftp.Sftp.Packets;
using Ftp.Sftp.Session;
using Ftp.Transfers;

namespace Ftp.Sftp.Files;

/// <summary>
/// Lists one directory: a small one in two round trips, and a large one with many requests in flight.
/// </summary>
internal sealed class DirectoryReader(Channel channel, RemotePath path, CancellationToken cancel)
{
    // About two million entries. It ends a listing that would never end, even one of empty packets.
    private const int MostBytes = 256 << 20, LeastPacketCost = 128;
    private const int MostRequests = 32;

    private readonly List<FileEntry> entries = [];
    private readonly Dictionary<uint, string> numbers = [];
    private bool hasSeenAny;

    /// <summary>If given, receives the server's line for each entry.</summary>
    public List<string>? Lines { get; init; }

    public async Task<DirectoryListing> ReadAsync()
    {
        await channel.Directories.WaitAsync(cancel);
        var resolving = channel.Send(new Request(PacketType.RealPath, path.Full));
        byte[]? handle = null;
        try
        {
            handle = (await channel.OpenAsync(new Request(PacketType.OpenDir, path.Full), cancel)).AsHandle(path.Given);
            await ReadNamesAsync(handle);
        }
        finally
        {
            if (handle is not null)
                _ = channel.Send(new Request(PacketType.Close, handle));
            channel.Directories.Release();
        }
        // OpenSSH leaves out what it cannot look at, so a directory that may be read but not entered seems empty.
        if (!hasSeenAny && await channel.AskAsync(new Request(PacketType.Stat, path.Below(".").Full), cancel)
            is { Status: StatusCode.PermissionDenied } refusal)
        {
            throw refusal.Failure(path.Given);
        }
        await ReadLinksAsync();
        var resolved = await resolving.WaitAsync(cancel);
        return new DirectoryListing(entries) { Tag = resolved.Status is null ? resolved.AsPath(path.Given) : null };
    }

    private async Task ReadNamesAsync(byte[] handle)
    {
        Queue<Task<Reply>> requested = new();
        long bytes = 0;
        for (var ahead = 2; ; ahead = Math.Min(ahead + 1, MostRequests))
        {
            while (requested.Count < ahead && !requested.Any(IsEnd))
                requested.Enqueue(channel.Send(new Request(PacketType.ReadDir, handle)));
            var reply = await requested.Dequeue().WaitAsync(cancel);
            if (reply.Status == StatusCode.EndOfFile)
                break;
            Add(reply);
            if ((bytes += Math.Max(reply.Length, LeastPacketCost)) > MostBytes)
                throw new StoreException(StoreError.Refused, $"{path.Given}: the listing is over {MostBytes >> 20} MB");
        }
        // A server that works out of order may have given the last names to a later request.
        while (channel.Reorders && requested.TryDequeue(out var late))
        {
            if (await late.WaitAsync(cancel) is { Type: PacketType.Name } names)
                Add(names);
        }

        static bool IsEnd(Task<Reply> reply) =>
            reply is { IsCompletedSuccessfully: true, Result.Type: PacketType.Status };
    }

    private void Add(Reply reply)
    {
        foreach (var (name, line, attributes) in reply.AsNames(path.Given))
        {
            hasSeenAny = true;
            if (name is "." or "..")
                continue;
            var kind = line is ['d', ..] ? EntryKind.Directory : line is ['-', ..] ? EntryKind.File : EntryKind.Link;
            var entry = attributes.ToEntry(name, kind);
            entries.Add(attributes.Owner is var (user, group)
                ? entry with { Owner = Spell(user), Group = Spell(group) }
                : entry);
            Lines?.Add(line);
        }
        reply.Release();
    }

    private string Spell(uint id) =>
        numbers.TryGetValue(id, out var text) ? text : numbers[id] = id.ToString(CultureInfo.InvariantCulture);

    private async Task ReadLinksAsync()
    {
        var links = Enumerable.Range(0, entries.Count)
            .Where(i => entries[i].Kind == EntryKind.Link && StorePath.IsSafeName(entries[i].Name));
        foreach (var batch in links.Chunk(8 * MostRequests))
        {
            var replies = await Task.WhenAll(batch.Select(
                i => channel.AskAsync(new Request(PacketType.ReadLink, path.Below(entries[i].Name).Full), cancel)));
            foreach (var (i, reply) in batch.Zip(replies).Where(link => link.Second.Status is null))
                entries[i] = entries[i] with { LinkTarget = reply.AsPath(path.Given) };
        }
    }
}
