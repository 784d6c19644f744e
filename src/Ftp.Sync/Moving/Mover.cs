using System.Collections.Concurrent;
using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Sync.Output;
using Ftp.Transfers;

namespace Ftp.Sync.Moving;

/// <summary>Does to each pair what its dates call for and its rules allow.</summary>
internal sealed class Mover(
    Disk disk, LocalStore here, IRemoteStore server, TransferOptions settings, Report report, CancellationToken cancel)
{
    private readonly IFileStore files = server.WithRetries(settings.Retry);
    private readonly UploadMarks marks = new(disk, here, server, $"{server.Host} {report.RemoteRoot}");
    private readonly ConcurrentQueue<Pair> toTouch = new();
    private readonly ConcurrentQueue<PairLines.Entry> notText = new();

    public async Task RunAsync(List<Pair> listed, List<string> foldersWithParts)
    {
        using var lines = new PairLines(report);
        List<PairLines.Entry> entries = [];
        foreach (var pair in await new Dates(files, cancel).CompareAsync(listed))
            entries.Add(lines.Enqueue(await marks.ApplyAsync(pair, IsText(pair), cancel)));
        foreach (var entry in entries.Where(entry => entry.Pair.Way == Ways.None))
        {
            entry.OnEnded(new CopyOutcome(null, null, TimeSpan.Zero));
            if (entry.Pair.Rules is { Ways: Ways.None, Touch: true })
                await TouchAsync(entry.Pair);
        }
        var options = settings with { Observer = lines };
        await GetAsync(entries.FindAll(entry => entry.Pair.Way == Ways.Get), options);
        // Whoever receives uploads may rely on their order.
        await using var job = new TransferJob(here, server, options with { Connections = options.Connections ?? 1 });
        await PutAsync(job, entries.FindAll(entry => entry.Pair.Way == Ways.Put));
        foreach (var folder in foldersWithParts.Where(
            _ => entries.Exists(entry => entry.Pair.Rules.Ways.HasFlag(Ways.Put))))
        {
            await job.RemoveLeftoversAsync(folder, cancel);
        }

        foreach (var folder in toTouch.GroupBy(FolderOf))
            await TryInAsync(job, folder.Key, () => TouchAsync(folder.Key, [.. folder]));
    }

    private static string FolderOf(Pair pair) => StorePath.Parent(pair.RemotePath);

    private static void WarnOfNul(PairLines.Entry entry) =>
        entry.Warnings.Add($"{entry.Pair.LocalPath} holds NUL bytes, so it goes as binary; -b says so beforehand");

    // Between two systems with the same line ends, converting could only spoil a file.
    private bool IsText(Pair pair)
    {
        var (ours, theirs) = (here.Capabilities, server.Capabilities);
        var isSame = ours.HasUnixText ? theirs.HasUnixText : theirs is { HasSlashPaths: true, IgnoresCase: true };
        return pair.Rules.Type == FtpType.Ascii && !isSame;
    }

    private async Task GetAsync(List<PairLines.Entry> entries, TransferOptions options)
    {
        await using var job = new TransferJob(server, here, options);
        foreach (var entry in entries)
        {
            if (await job.TryAsync(() => here.CreateDirectoriesAsync(disk.FolderOf(entry.Pair.LocalPath), cancel)))
                job.Add(GetRequest(entry, IsText(entry.Pair)));
        }
        await job.RunAsync(cancel);
        while (notText.TryDequeue(out var entry))
        {
            WarnOfNul(entry);
            job.Add(GetRequest(entry, isText: false));
        }
        await job.RunAsync(cancel);
    }

    private CopyRequest GetRequest(PairLines.Entry entry, bool isText)
    {
        var pair = entry.Pair;
        entry.IsFinal = outcome =>
        {
            if (outcome.Failure is NotTextException)
            {
                notText.Enqueue(entry);
            }
            else if (outcome.Failure is not null
                && StorePath.WithSuffix(pair.LocalPath, StorePath.PartSuffix) is var part && disk.IsFile(part))
            {
                entry.Warnings.Add($"{part} is kept for the next run");
            }

            return outcome.Failure is not NotTextException;
        };
        return new CopyRequest(pair.RemotePath, pair.LocalPath)
        {
            Listed = pair.Remote,
            Resume = ResumeMode.Part,
            ReplacesLink = !pair.IsNamed,
            IsText = isText,
            Inspect = isText ? NotTextException.Check : null,
            BeforeReplacing = (_, _) => here.RequireUnchangedAsync(pair, cancel),
            State = entry,
        };
    }

    private async Task PutAsync(TransferJob job, List<PairLines.Entry> entries)
    {
        foreach (var folder in entries.Where(entry => !entry.Pair.HasRemoteFolder).Select(entry => FolderOf(entry.Pair))
            .Distinct())
        {
            await TryInAsync(job, folder, () => files.CreateDirectoriesAsync(folder, cancel));
        }

        foreach (var entry in entries)
        {
            var pair = entry.Pair;
            var isText = IsText(pair) && !HoldsNul(pair.LocalPath);
            if (isText != IsText(pair))
                WarnOfNul(entry);
            entry.IsFinal = outcome =>
            {
                if (outcome.Result is not null)
                    marks.Clear(pair);
                if (outcome.Result is not null && pair.Rules.Touch)
                    toTouch.Enqueue(pair);
                return true;
            };
            job.Add(new CopyRequest(pair.LocalPath, pair.RemotePath)
            {
                IsText = isText,
                Permissions = pair.Remote?.Mode & (UnixFileMode)0x1FF,
                // A rename would put a file in the place of a link.
                Staging = pair.Remote?.LinkTarget is null ? Staging.Preferred : Staging.None,
                BeforeReplacing = (store, isInPlace) => BeforePutAsync(store, pair, isInPlace),
                State = entry,
            });
        }
        await job.RunAsync(cancel);
    }

    private async Task BeforePutAsync(IFileStore store, Pair pair, bool isInPlace)
    {
        if (await store.StatFileAsync(pair.RemotePath, cancel) is { } now && pair.Remote?.Contradicts(now) != false)
        {
            throw Failure.Remote(
                $"{report.InFull(pair.RemotePath)} has changed since it was listed, so it is left alone");
        }

        if (isInPlace)
            marks.Set(pair);
    }

    // The upload will say what is wrong with a file that cannot be read.
    private bool HoldsNul(string path)
    {
        var found = false;
        Disk.Tolerate(() =>
        {
            using var file = disk.OpenToRead(path, cancel);
            var block = new byte[32 * 1024];
            while (!found && file.Read(block) is > 0 and var count)
                found = block.AsSpan(0, count).Contains((byte)0);
        });
        return found;
    }

    private async Task TouchAsync(string folder, List<Pair> uploaded)
    {
        var listed = (await files.ListAsync(folder, cancel)).Entries
            .Where(entry => entry.Kind == EntryKind.File).ToLookup(entry => entry.Name);
        var relisted = uploaded.ConvertAll(
            pair => pair with { Remote = listed[StorePath.Name(pair.RemotePath)].FirstOrDefault() });
        foreach (var pair in await new Dates(files, cancel).CompareAsync(relisted))
        {
            if (pair.Remote?.Modified is null)
                report.Fail(Failure.Remote($"cannot touch {pair.LocalPath}: the server shows no date for its copy"));
            await TouchAsync(pair);
        }
    }

    // A date that agrees already is kept, as it may be finer than the server's.
    private async Task TouchAsync(Pair pair)
    {
        if (pair is not { Local: not null, Remote.Modified: not null, Due: not Ways.None })
            return;
        try
        {
            await here.RequireUnchangedAsync(pair, cancel);
            var time = pair.Remote.InUtc(server.Capabilities.UtcOffset).Modified!.Value;
            if (!await here.TrySetModifiedAsync(pair.LocalPath, time, cancel))
                throw Failure.Local(pair.LocalPath, "its date cannot be set");
            report.Say(Level.Details, $"touched {pair.LocalPath}");
        }
        catch (StoreException failure)
        {
            report.Fail(failure);
        }
    }

    private Task<bool> TryInAsync(TransferJob job, string folder, Func<Task> work) => job.TryAsync(async () =>
    {
        try
        {
            await work();
        }
        catch (StoreException refusal) when (refusal.IsRefusal)
        {
            throw refusal.At(report.InFull(folder));
        }
    });

    private sealed class NotTextException() : StoreException(StoreError.Refused, "the file is not text")
    {
        public static void Check(ReadOnlyMemory<byte> piece)
        {
            if (piece.Span.Contains((byte)0))
                throw new NotTextException();
        }
    }
}
