using System.IO.Abstractions;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.DropFolders;

/// <param name="Run">Must succeed for a file before that is removed.</param>
/// <param name="MoveTo">A remote folder for collected files, in place of deleting them.</param>
/// <param name="MinimumAge">Younger files may still be arriving, and are left.</param>
internal sealed record CollectOptions(LocalCommand? Run = null, string? MoveTo = null, TimeSpan? MinimumAge = null);

/// <summary>Empties a drop folder without ever losing a file: each is fetched, processed, and then removed.</summary>
internal sealed class Collector(Batch batch, MoveSettings settings, CollectOptions options, Action<string> tell)
{
    private const int MostNamesakes = 100_000;

    private IFileSystem Files => settings.Files;

    /// <summary>The names for deliveries that came under one name: that name, and then .1, .2 and so on.</summary>
    public static IEnumerable<string> Numbered(string name) =>
        Enumerable.Range(1, MostNamesakes).Select(number => LocalNames.WithSuffix(name, $".{number}")).Prepend(name);

    public async Task RunAsync(Session session, string pattern, CancellationToken cancel)
    {
        if (options.MoveTo is { } archive)
            await session.MakeFoldersAsync(archive, cancel);
        var glob = new RemoteGlob(session, batch.Fail, cancel);
        var found = await glob.ListMatchesAsync(pattern, pattern + Retirement.ClaimSuffix);
        found.RemoveAll(match => LocalNames.IsPart(Retirement.Unclaimed(match.Path)));
        // An empty drop folder is no failure, so this slip would go unnoticed for ever.
        if (found.Count == 0 && !Wildcard.IsPattern(pattern) && await session.IsFolderAsync(pattern, cancel))
            throw Failure.Usage($"{pattern} is a folder; its files are {RemotePath.Join(pattern, "*")}");
        // A claim is older than the file that has taken its name since.
        foreach (var match in found.OrderBy(match => !Retirement.IsClaim(match.Path)).TakeWhile(_ => !batch.HasStopped))
            await batch.TryAsync(() => CollectAsync(session, match, cancel));
    }

    private static async Task<bool> IsOldEnoughAsync(
        Session session, RemoteMatch match, TimeSpan age, CancellationToken cancel)
    {
        // The file may have grown since it was listed, so its line counts only if there is no MDTM.
        var listed = match.Entry is { } line && session.Habits.Works("MDTM") == false
            ? line
            : new FtpEntry(match.Path, FtpEntryKind.File);
        var entry = (await session.WithExactTimesAsync([(match.Path, listed)], cancel))[0];
        var limit = new FtpEntry("", FtpEntryKind.File) { Modified = session.Settings.Clock.GetUtcNow() - age };
        return FileTimes.Compare(limit, entry) is { } order
            ? order > 0
            : throw Failure.Remote($"{match.Path}: the server does not tell its age");
    }

    private static string Digest(Stream stream, string algorithm)
    {
        stream.Position = 0;
        return Digests.ComputeAsync(stream, algorithm, CancellationToken.None).GetAwaiter().GetResult();
    }

    private async Task CollectAsync(Session session, RemoteMatch match, CancellationToken cancel)
    {
        var path = match.Path;
        if (await Delivery.AtAsync(session, path, cancel) is not { } delivery)
        {
            if (await session.FindAsync(path, cancel) is not null)
                throw Failure.Remote($"{path} stays: it is listed, but the server will not tell its size");
            return;
        }
        if (options.MinimumAge is { Ticks: > 0 } age && !await IsOldEnoughAsync(session, match, age, cancel))
        {
            tell($"{path} is too young; left for later");
            return;
        }
        var name = LocalNames.For(RemotePath.Name(Retirement.Unclaimed(path)));
        if (!LocalNames.IsSafe(name))
            throw Failure.Remote($"{path} cannot be a local name");
        string? local = null;
        var download = new FileDownload(settings, name, path)
        {
            Listed = match.Entry,
            Resume = Resume.Part,
            NamedByServer = true,
            OpenSink = () => new FileSink(Files, name, mustWriteInPlace: false)
            {
                IsDurable = true,
                ChooseName = contents => local = NameFor(contents, name),
            },
            // A file that was still being written must not appear here as if it were whole.
            Accepts = async (contents, wireBytes) =>
            {
                if (await Delivery.AtAsync(session, path, cancel) != delivery)
                    return false;
                Verify(session, path, delivery, contents, wireBytes);
                return true;
            },
        };
        batch.Add(download, async (_, stop) => tell(
            (local is null ? null : await FinishAsync(session, path, delivery, local, stop))
            ?? $"{path} has changed; left for later"));
        await batch.RunAsync(cancel);
    }

    private void Verify(Session session, string path, Delivery delivery, Stream contents, long wireBytes)
    {
        if (settings.IsExact && delivery.Checksum is { } theirs && Digest(contents, theirs.Algorithm) != theirs.Value)
            throw Digests.Differ(theirs);
        // A server keeps text with our line ends or with the wire's. Other systems' sizes say nothing about bytes.
        if (!settings.IsExact && session.Habits.HasSlashPaths && delivery.Stamp.Size is { } size
            && size != contents.Length && size != wireBytes)
        {
            throw new FtpTransferException($"the size of {path} does not show that the text is whole; try binary");
        }
    }

    // The local file of that name may be the only copy of an earlier delivery.
    private string NameFor(Stream contents, string name)
    {
        return Numbered(name).FirstOrDefault(variant => !Files.Path.Exists(variant) || IsSame(variant))
            ?? throw Failure.Local(name, "no unique name is left");

        bool IsSame(string path)
        {
            if (!Files.File.Exists(path) || Files.IsLink(path) || Files.IsSpecial(path))
                return false;
            using var old = Files.OpenToRead(path);
            return old.Length == contents.Length && Digest(old, "SHA-256") == Digest(contents, "SHA-256");
        }
    }

    // Says what became of the remote file; null if it has changed, and so is still there.
    private async Task<string?> FinishAsync(
        Session session, string path, Delivery delivery, string local, CancellationToken cancel)
    {
        if (options.Run is { } command)
        {
            var status = command.Run(local);
            cancel.ThrowIfCancellationRequested();
            if (status != 0)
                throw Failure.Local(local, $"the command ended with status {status}, so the remote file stays");
            if (await Delivery.AtAsync(session, path, cancel) != delivery)
                return null;
        }
        var retirement = new Retirement(session, path, delivery, cancel);
        var collected = $"{path} is collected as {local}";
        if (options.MoveTo is { } archive)
            return await retirement.MoveAsync(archive) is { } moved ? $"{collected} and moved to {moved}" : null;
        return await retirement.DeleteAsync() ? $"{collected} and deleted" : null;
    }
}
