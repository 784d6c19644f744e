using System.Text;

namespace Ftp.Testing;

/// <summary>The commands of a scripted server that use the data connection.</summary>
internal static class TransferVerbs
{
    public static async Task<string> AnswerAsync(Talk talk)
    {
        try
        {
            return await StartAsync(talk, int.MaxValue) ?? "226 Transfer complete";
        }
        catch (Exception failure) when (Connection.IsOver(failure))
        {
            return "426 The data connection failed";
        }
        finally
        {
            talk.CloseData();
            talk.Offset = 0;
        }
    }

    /// <summary>Moves the bytes that come before a position. Returns null, or the reply that refuses.</summary>
    public static async Task<string?> StartAsync(Talk talk, int end)
    {
        if (!talk.CanOpenData)
            return "425 Send PASV or PORT first";
        if (talk.Verb is "STOR" or "STOU" or "APPE")
            return await ReceiveAsync(talk, end);
        if (Outgoing(talk) is not { } bytes)
            return UsualVerbs.Missing;
        await talk.SayAsync(talk.Verb == "RETR" ? $"150 Sending ({bytes.Length} bytes)" : "150 Sending the listing");
        var data = await talk.OpenDataAsync();
        end = Math.Min(end, bytes.Length);
        await data.WriteAsync(bytes.AsMemory(Math.Min(talk.Offset, end)..end), talk.Stopping);
        return null;
    }

    /// <summary>The file that the argument names, which may be a planted one.</summary>
    public static Node? FileOf(Talk talk) =>
        ListingVerbs.Planted(talk).FirstOrDefault(
            node => $"/{talk.Argument}".EndsWith($"/{node.Name}", StringComparison.Ordinal))
        ?? (talk.Files.Find(talk.Path) is { Kind: NodeKind.File } file ? file : null);

    private static byte[]? Outgoing(Talk talk)
    {
        if (talk.Verb != "RETR")
            return ListingVerbs.Lines(talk) is { } lines ? talk.Encode(lines) : null;
        var content = FileOf(talk)?.Content;
        return content is null || talk.IsBinary ? content : Replace(content, "\n", "\r\n");
    }

    private static async Task<string?> ReceiveAsync(Talk talk, int end)
    {
        var name = talk.Verb == "STOU" ? UnusedName(talk) : talk.Argument;
        var path = talk.PathOf(name);
        var old = talk.Files.Find(path);
        if (old is { Kind: not NodeKind.File } || !UsualVerbs.HasFolder(talk.Files, path))
            return "553 Cannot write there";
        byte[] kept = [.. (old?.Content ?? []).Take(talk.Verb == "APPE" ? int.MaxValue : talk.Offset)];
        await talk.SayAsync(talk.Verb == "STOU" ? $"150 FILE: {name}" : "150 Send the data");
        var data = await talk.OpenDataAsync();
        using var received = new MemoryStream();
        var buffer = new byte[64 << 10];
        try
        {
            for (int room = end - kept.Length, count = 1; room > 0 && count > 0; room -= count)
            {
                count = await data.ReadAsync(buffer.AsMemory(0, Math.Min(room, buffer.Length)), talk.Stopping);
                received.Write(buffer, 0, count);
            }
        }
        finally
        {
            // As on a real server, a broken upload leaves what has arrived.
            var added = talk.IsBinary ? received.ToArray() : Replace(received.ToArray(), "\r\n", "\n");
            talk.Files.Write(path, [.. kept, .. added], DateTimeOffset.UtcNow);
        }
        return null;
    }

    private static string UnusedName(Talk talk)
    {
        var wish = talk.Argument == "" ? "unique" : talk.Argument;
        return Enumerable.InfiniteSequence(1, 1).Select(number => $"{wish}.{number}").Prepend(wish)
            .First(name => !talk.Files.Exists(talk.PathOf(name)));
    }

    private static byte[] Replace(byte[] bytes, string from, string to) =>
        Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(bytes).Replace(from, to));
}
