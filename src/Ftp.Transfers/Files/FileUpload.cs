using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>Uploads one file.</summary>
internal sealed record FileUpload(MoveSettings Settings, string Local, string Remote)
    : FileMove(Settings, Local, Remote)
{
    public override bool IsUpload => true;

    public FtpWriteMode WriteMode { get; init; }

    /// <summary>Keeps this much of the remote file, and sends the rest.</summary>
    public long Offset { get; init; }

    /// <summary>Uploads under a temporary name, and renames when whole.</summary>
    public bool IsAtomic { get; init; }

    /// <summary>The time to give the remote file, where the server allows.</summary>
    public DateTimeOffset? Modified { get; init; }

    /// <summary>The mode of the file that an atomic upload replaces, which the new one should keep.</summary>
    public UnixFileMode? KeepMode { get; init; }

    /// <summary>Comes from somewhere other than the file that Local names.</summary>
    public Func<Stream>? OpenSource { get; init; }

    private string Destination => IsAtomic ? LocalNames.WithSuffix(Remote) : Remote;

    public override async Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        FtpTransferResult result;
        try
        {
            if (OpenSource is null && LocalNames.IsGarbled(Settings.Files, Local))
                throw LocalNames.Garbled(Local);
            await using var source = OpenSource?.Invoke() ?? OpenLocal(cancel);
            if (Offset > 0 && !(source.CanSeek && source.Length >= Offset))
                throw Failure.Local(Local, $"cannot be read from the restart point {Offset}");
            var attempts = new UploadAttempts(this, Destination, source, session, watcher, cancel);
            result = await attempts.RunAsync(moreToCome && !IsAtomic);
        }
        catch (Exception failure) when (Failure.IsOfFiles(failure))
        {
            throw Failure.Local(Local, failure);
        }
        if (!IsAtomic)
            return result;
        if (KeepMode is { } mode)
        {
            var chmod = $"SITE CHMOD {Convert.ToString((int)mode & 0x1FF, 8).PadLeft(3, '0')} {Destination}";
            await session.RunAsync(client => client.SendAsync(chmod, cancel), cancel);
        }
        await ReplaceAsync(session, watcher, cancel);
        return result;
    }

    private Stream OpenLocal(CancellationToken cancel) => Settings.Files.IsSpecial(Local)
        ? Settings.Files.OpenSpecial(Local, FileAccess.Read, cancel)
        : Settings.Files.OpenToRead(Local);

    // Where the server will not rename over a file, the old one steps aside until the new one is in place.
    private async Task ReplaceAsync(Session session, IMoveWatcher watcher, CancellationToken cancel)
    {
        try
        {
            await session.RenameAsync(Destination, Remote, cancel);
            return;
        }
        catch (FtpRefusedException)
        {
            if (await session.IsFolderAsync(Remote, cancel))
            {
                await Changes.SucceedsAsync(session.DeleteAsync(Destination, cancel));
                throw Failure.Remote($"{Remote} is a folder; to put a file into it, write {Remote}/");
            }
            if (!await session.ExistsAsync(Remote, cancel))
                throw;
        }
        var aside = await FreeNameAsync(session, LocalNames.WithSuffix(Remote, ".ftp-old"), cancel);
        // From here on an interruption would leave the name empty, so there is none.
        try
        {
            await session.RenameAsync(Remote, aside, CancellationToken.None);
        }
        catch (FtpConnectionException lost)
        {
            throw new Failure(ExitCode.Connection, $"{lost.Message}; if {Remote} is missing, it is now {aside}");
        }
        try
        {
            await session.RenameAsync(Destination, Remote, CancellationToken.None);
        }
        catch (Exception failure) when (failure is FtpException or Failure)
        {
            try
            {
                await session.RenameAsync(aside, Remote, CancellationToken.None);
            }
            catch (Exception second) when (second is FtpException or Failure)
            {
                var whereabouts = $"{Remote} could not be replaced ({failure.Message}); the old file is now {aside}";
                throw new Failure(Failure.CodeOf(failure), whereabouts);
            }
            throw;
        }
        if (!await Changes.SucceedsAsync(session.DeleteAsync(aside, CancellationToken.None)))
            watcher.Warn($"the old file may not be deleted, and stays as {aside}");
    }

    private static async Task<string> FreeNameAsync(Session session, string path, CancellationToken cancel)
    {
        foreach (var name in LocalNames.Variants(path))
        {
            if (!await session.ExistsAsync(name, cancel))
                return name;
        }
        throw Failure.Remote($"{path}: no unique name is left");
    }
}
