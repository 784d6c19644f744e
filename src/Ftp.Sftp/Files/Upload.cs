using Ftp.Platform;
using Ftp.Sftp.Packets;
using Ftp.Sftp.Session;
using Ftp.Transfers;

namespace Ftp.Sftp.Files;

/// <summary>
/// Writes a file with many blocks in flight. A small one takes two round trips: one to open it, and one to write it,
/// close it, set its time and read back its size.
/// </summary>
internal sealed class Upload(Channel channel, RemotePath path, WriteOptions options, CancellationToken cancel)
{
    private readonly Queue<(Task<Reply> Reply, int Bytes)> unconfirmed = new();
    private RemotePath path = path;

    // The size that the file had once it was open, and where our bytes begin.
    private long oldSize, start;
    private long sent, confirmed;
    private bool wasRefused;

    public async Task<WriteResult> RunAsync(Stream content)
    {
        // Nothing tells what system the server has, and most have Unix.
        if (options.IsText && LocalSystem.HasCrLfText)
            content = new TextStream(content, toCrLf: false);
        var handle = await OpenAsync();
        Task<Reply>? closing = null;
        using var window = new Window(channel, channel.Limits.WriteBytes);
        try
        {
            options.OnAccepted?.Invoke();
            await FindStartAsync(handle);
            options.OnReply?.Invoke(FtpReplies.Opening(path.Given, options.IsText));
            await SendAsync(content, handle, window);
            closing = channel.Send(new Request(PacketType.Close, handle));
            if (Attributes.OfTime(options.Modified) is { } time)
                _ = channel.Send(new Request(PacketType.SetStat, path.Full).Add(time));
            var looking = channel.Send(new Request(PacketType.Stat, path.Full));
            while (unconfirmed.Count > 0)
                await ConfirmAsync(window);
            (await closing.WaitAsync(cancel)).ExpectOk(path.Given);
            return new WriteResult(sent)
            {
                StoredSize = (await looking.WaitAsync(cancel)).TryAttributes() is { Kind: null or EntryKind.File } file
                    ? file.Size
                    : null,
                UniquePath = options.Mode == WriteMode.Unique ? path.Given : null,
                Reply = FtpReplies.Complete,
            };
        }
        catch (StoreException failure) when (wasRefused || (channel.Reorders && unconfirmed.Count > 1))
        {
            if (await TryCutHoleAsync())
                throw;
            var message = $"{failure.Message}; {path.Given} may have a gap after byte {start + confirmed}";
            throw new StoreException(StoreError.RestartRequired, message, failure) { IsTransient = !wasRefused };
        }
        finally
        {
            if (closing is null)
                _ = channel.Send(new Request(PacketType.Close, handle));
        }
    }

    private async Task<byte[]> OpenAsync()
    {
        if (options.Mode != WriteMode.Unique)
        {
            var flags = options.Offset > 0 ? 0
                : OpenFlags.Create | (options.Mode == WriteMode.Append ? OpenFlags.Append : OpenFlags.Truncate);
            var reply = await OpenAsync(flags);
            if (reply.Status == StatusCode.Failure && (await LookAsync())?.Kind == EntryKind.Directory)
                throw new StoreException(StoreError.Refused, $"{path.Given}: Is a directory");
            return reply.AsHandle(path.Given);
        }
        var wanted = path;
        foreach (var (given, full) in StorePath.Numbered(wanted.Given, 9999).Zip(StorePath.Numbered(wanted.Full, 9999)))
        {
            path = new RemotePath(given, full);
            // Version 3 has no code for a name that is taken.
            var reply = await OpenAsync(OpenFlags.Create | OpenFlags.Exclusive);
            if (reply.Type == PacketType.Handle || await LookAsync() is null)
                return reply.AsHandle(path.Given);
        }
        throw new StoreException(StoreError.Refused, $"{wanted.Given}: no unique name is left");
    }

    private Task<Reply> OpenAsync(OpenFlags flags) => channel.OpenAsync(
        new Request(PacketType.Open, path.Full).Add((uint)(OpenFlags.Write | flags)).Add(new Attributes()), cancel);

    private async Task<Attributes?> LookAsync() =>
        (await channel.AskAsync(new Request(PacketType.LStat, path.Full), cancel)).TryAttributes();

    // Some servers ignore the flag for appending, and write where they are told.
    private async Task FindStartAsync(byte[] handle)
    {
        if (options is { Offset: 0, Mode: not WriteMode.Append })
            return;
        oldSize = (await channel.AskAsync(new Request(PacketType.FStat, handle), cancel)).AsAttributes(path.Given).Size
            ?? throw new StoreException(StoreError.NotSupported, $"{path.Given}: the server does not tell its size");
        start = options.Offset > 0 ? options.Offset : oldSize;
        if (start > oldSize)
        {
            throw new StoreException(
                StoreError.RestartRequired, $"{path.Given} has {oldSize} bytes, so it cannot go on at byte {start}");
        }
    }

    private async Task SendAsync(Stream content, byte[] handle, Window window)
    {
        while (true)
        {
            while (unconfirmed.TryPeek(out var oldest) && (oldest.Reply.IsCompleted || !window.HasRoom))
                await ConfirmAsync(window);
            cancel.ThrowIfCancellationRequested();
            var write = new Request(PacketType.Write, handle).Add(start + sent);
            var count = await write.AddAsync(content, window.BlockBytes, cancel);
            if (count == 0)
            {
                write.Release();
                return;
            }
            unconfirmed.Enqueue((channel.Send(write), count));
            window.OnSent(count);
            sent += count;
            options.Progress?.Invoke(sent);
        }
    }

    private async Task ConfirmAsync(Window window)
    {
        var reply = await unconfirmed.Peek().Reply.WaitAsync(cancel);
        var bytes = unconfirmed.Dequeue().Bytes;
        wasRefused = reply.Status != StatusCode.Ok;
        // This is all that OpenSSH says of a full disk.
        if (reply.Status == StatusCode.Failure && reply.Failure(path.Given) is var failure)
            throw failure.WithMessage($"{failure.Message} in writing; the server's disk or quota may be full");
        reply.ExpectOk(path.Given);
        confirmed += bytes;
        window.OnAnswered();
    }

    // A block that was stored after one that was not leaves a hole, which a resume would take for data.
    private async Task<bool> TryCutHoleAsync()
    {
        try
        {
            var later = await Task.WhenAll(unconfirmed.Select(block => block.Reply)).WaitAsync(cancel);
            if (!Array.Exists(later, reply => reply.Status == StatusCode.Ok))
                return true;
            var cut = new Attributes { Size = Math.Max(oldSize, start + confirmed) };
            return (await channel.AskAsync(new Request(PacketType.SetStat, path.Full).Add(cut), cancel)).Status
                == StatusCode.Ok;
        }
        catch (StoreException)
        {
            return false;
        }
    }
}
