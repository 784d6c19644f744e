using System.IO.Abstractions;
using Ftp.Platform.Processes;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.DropFolders;

/// <param name="Run">Shell text, which gets the local name as a further argument.</param>
/// <param name="MoveTo">A remote folder for collected files, in place of deleting them.</param>
/// <param name="MinimumAge">Younger files may still be arriving, and are left.</param>
internal sealed record CollectOptions(string? Run = null, string? MoveTo = null, TimeSpan? MinimumAge = null);

/// <summary>
/// Empties a drop folder without ever losing a file. FTP cannot delete "only if unchanged", so a collected file is
/// first renamed, which takes it out of a sender's way, and is deleted only if it is then still the one that we have.
/// </summary>
internal sealed class Collector(Batch batch, MoveSettings settings, CollectOptions options, Action<string> tell)
{
    /// <summary>A file under such a name was about to be deleted when a run was killed. It is collected again.</summary>
    public const string ClaimSuffix = ".ftp-taken";

    private IFileSystem Files => settings.Files;

    public async Task RunAsync(Session session, string pattern, CancellationToken cancel)
    {
        if (options.MoveTo is { } archive)
            await session.MakeFoldersAsync(archive, cancel);
        var glob = new RemoteGlob(session, batch.Fail, cancel);
        var found = await glob.ListMatchesAsync(pattern, pattern + ClaimSuffix);
        foreach (var match in found.Where(match => !LocalNames.IsPart(match.Path)).OrderBy(match => !IsClaimed(match.Path)))
        {
            if (!batch.HasStopped)
                await batch.TryAsync(() => CollectAsync(session, match, cancel));
        }
    }

    private static bool IsClaimed(string path) => path.EndsWith(ClaimSuffix, StringComparison.Ordinal);

    private static string Unclaimed(string path) => IsClaimed(path) ? path[..^ClaimSuffix.Length] : path;

    private async Task CollectAsync(Session session, RemoteMatch match, CancellationToken cancel)
    {
        var before = await IdentifyAsync(session, match.Path, cancel);
        if (before is null)
            return;
        if (options.MinimumAge is { } age && !await IsOldEnoughAsync(session, match, age, cancel))
        {
            tell($"{match.Path} is too young; left for later");
            return;
        }
        var name = LocalNames.For(RemotePath.Name(Unclaimed(match.Path)));
        var local = LocalNames.IsSafe(name) ? name : throw Failure.Remote($"{match.Path} cannot be a local name");
        var download = new FileDownload(settings, name, match.Path)
        {
            Listed = match.Entry,
            Resume = Resume.Part,
            NamedByServer = true,
            OpenSink = () => new FileSink(Files, name, mustWriteInPlace: false)
            {
                IsDurable = true,
                ChooseName = contents => local = Keep(contents, name, before, cancel),
            },
        };
        batch.Add(download, async (worker, stop) =>
        {
            // A file that was still being written must not be processed as if it were whole.
            if (await IdentifyAsync(worker, match.Path, stop) == before)
            {
                Process(local);
                stop.ThrowIfCancellationRequested();
                if (await RemoveAsync(worker, match.Path, before, stop))
                    return;
            }
            tell($"{match.Path} has changed; left for later");
        });
        await batch.RunAsync(cancel);
    }

    // The local file of that name may be the only copy of an earlier delivery.
    private string Keep(Stream contents, string name, Identity remote, CancellationToken cancel)
    {
        if (settings.IsExact && contents.Length == remote.Stamp.Size && remote.Checksum is { } theirs && Digest(contents, theirs.Algorithm) != theirs.Value)
            throw Failure.Remote($"{name}: the {theirs.Algorithm} checksums of the two copies differ");
        return LocalNames.Variants(name).FirstOrDefault(variant => !Files.Path.Exists(variant) || IsSame(variant))
            ?? LocalNames.Unique(Files, name);

        bool IsSame(string path)
        {
            if (!Files.File.Exists(path) || Files.IsLink(path) || Files.IsSpecial(path))
                return false;
            using var old = Files.OpenToRead(path);
            return old.Length == contents.Length && Digest(old, "SHA-256") == Digest(contents, "SHA-256");
        }

        string Digest(Stream stream, string algorithm)
        {
            stream.Position = 0;
            return Digests.ComputeAsync(stream, algorithm, cancel).GetAwaiter().GetResult();
        }
    }

    private void Process(string local)
    {
        if (options.Run is not { } command)
            return;
        // A command that places the name itself gets no second one; a dash must not make the name an option.
        var places = ((string[])["$1", "${1", "$@", "$*"]).Any(command.Contains);
        var argument = local.StartsWith('-') ? "./" + local : local;
        var status = Failure.Naming("/bin/sh", () => ChildProcess.StartShell(places ? command : $"{command} \"$@\"", ChildPipe.None, argument).Wait());
        if (status != 0)
            throw Failure.Local(local, $"the command ended with status {status}, so the remote file stays");
    }

    // False if the file has changed, and so is still there.
    private async Task<bool> RemoveAsync(Session session, string path, Identity before, CancellationToken cancel)
    {
        if (options.Run is not null && await IdentifyAsync(session, path, cancel) != before)
            return false;
        var aside = options.MoveTo is { } archive
            ? await FreeNameAsync(session, RemotePath.Join(archive, RemotePath.Name(Unclaimed(path))), cancel)
            : await ClaimAsync(session, path, cancel);
        if (options.MoveTo is not null)
            await session.RenameAsync(path, aside, cancel);
        if (aside != path && await IdentifyAsync(session, aside, cancel) is { } now && now != before)
        {
            // Under the claim's name it is safe too: the next run collects it.
            if (!await session.ExistsAsync(path, cancel))
                await session.RenameAsync(aside, path, cancel);
            else if (options.MoveTo is not null)
                await session.RenameAsync(aside, path + ClaimSuffix, cancel);
            return false;
        }
        if (options.MoveTo is null)
            await DeleteAsync(session, aside, path, cancel);
        tell(options.MoveTo is null ? $"{path} is collected and deleted" : $"{path} is collected and moved to {aside}");
        return true;
    }

    private static async Task DeleteAsync(Session session, string claimed, string path, CancellationToken cancel)
    {
        try
        {
            await session.DeleteAsync(claimed, cancel);
        }
        catch (FtpRefusedException) when (claimed != path)
        {
            if (!await session.ExistsAsync(path, cancel))
                await session.RenameAsync(claimed, path, cancel);
            throw;
        }
    }

    // Where renaming is not allowed, the last look before the deletion has to do.
    private static async Task<string> ClaimAsync(Session session, string path, CancellationToken cancel)
    {
        if (IsClaimed(path))
            return path;
        var claim = path + ClaimSuffix;
        if (await IdentifyAsync(session, claim, cancel) is not null)
            throw Failure.Remote($"{path} stays until {claim} has been collected");
        try
        {
            await session.RenameAsync(path, claim, cancel);
            return claim;
        }
        catch (FtpRefusedException)
        {
            return path;
        }
    }

    private static async Task<string> FreeNameAsync(Session session, string path, CancellationToken cancel)
    {
        foreach (var variant in LocalNames.Variants(path))
        {
            if (await StampAsync(session, variant, cancel) is null)
                return variant;
        }
        throw Failure.Remote($"{path}: no unique name is left");
    }

    private static async Task<bool> IsOldEnoughAsync(Session session, RemoteMatch match, TimeSpan age, CancellationToken cancel)
    {
        // The file may have grown since it was listed, so its line counts only if there is no MDTM.
        var listed = match.Entry is { } line && session.Habits.Works("MDTM") == false ? line : new FtpEntry(match.Path, FtpEntryKind.File);
        var entry = (await session.WithExactTimesAsync([(match.Path, listed)], cancel))[0];
        var limit = new FtpEntry("", FtpEntryKind.File) { Modified = session.Settings.Clock.GetUtcNow() - age };
        return (FileTimes.Compare(limit, entry) ?? throw Failure.Remote($"{match.Path}: the server does not tell its age")) > 0 || age == TimeSpan.Zero;
    }

    // Null if the file is not there.
    private static async Task<FileStamp?> StampAsync(Session session, string path, CancellationToken cancel)
    {
        var stamp = await session.StampAsync(path, cancel);
        if (stamp is { Size: not null, Modified: not null } || (!stamp.IsKnown && session.Habits.Works("SIZE") == true))
            return stamp.IsKnown ? stamp : null;
        return await session.FindAsync(path, cancel) is { } entry ? new FileStamp(stamp.Size ?? entry.Size, stamp.Modified ?? entry.Modified) : null;
    }

    private static async Task<Identity?> IdentifyAsync(Session session, string path, CancellationToken cancel) =>
        await StampAsync(session, path, cancel) is not { } stamp ? null
        : await Digests.AskAsync(session, path, cancel) is var checksum && (stamp.IsKnown || checksum is not null) ? new Identity(stamp, checksum)
        : throw Failure.Remote($"{path} stays: the server tells neither its size nor its time, so a change could not be seen");

    private sealed record Identity(FileStamp Stamp, FtpChecksum? Checksum);
}
