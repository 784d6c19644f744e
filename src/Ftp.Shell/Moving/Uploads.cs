using System.IO.Abstractions;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Moving;

/// <summary>How an upload treats the remote name.</summary>
internal enum Storing
{
    Plain,
    Atomic,
    Appending,
}

/// <summary>Turns local names into uploads, by the classic rules for remote names.</summary>
internal sealed class Uploads(IFileSystem files, ShellSettings settings, LocalGlob glob, LocalEnds ends, Jobs jobs)
{
    /// <summary>A remote name that ends in a slash is a folder to put the file in.</summary>
    public Task PutAsync(Session session, string typed, string? remote, Storing storing, CancellationToken cancel)
    {
        var offset = settings.TakeRestartPoint();
        var isStream = LocalEnds.IsStream(typed);
        var local = isStream ? typed : glob.First(typed);
        if (isStream && remote is null or [.., '/'])
            throw Failure.Usage($"{typed} has no name to give the remote file; add one");
        if (offset > 0 && storing == Storing.Atomic)
            throw Failure.Usage("an atomic upload cannot start at a restart point");
        remote = remote switch
        {
            null => settings.Names.ForUpload(local),
            [.., '/'] => remote + settings.Names.ForUpload(Path.GetFileName(local)),
            _ => remote,
        };
        var upload = Plan(local, remote, storing) with
        {
            Offset = offset,
            OpenSource = isStream ? () => ends.OpenSource(typed) : null,
        };
        return jobs.RunAsync(session, upload, isStream ? Telling.Stream : Telling.OneFile, cancel);
    }

    public Task PutManyAsync(
        Session session, List<string> locals, Func<string, string> remoteOf, Storing storing,
        Confirmation? confirmation, CancellationToken cancel)
    {
        // Receivers often rely on the order: a marker file comes last.
        var isSerial = settings.Parallel.IsAutomatic || confirmation is { IsAsking: true };
        Dictionary<string, string> given = [];
        settings.TakeRestartPoint();
        return jobs.RunAsync(session, isSerial ? Parallelism.None : settings.Parallel, confirmation, batch =>
            Jobs.QueueAsync(batch, locals, local => local, Claim, confirmation, cancel));

        FileMove Claim(string local)
        {
            var remote = settings.Names.ForUpload(remoteOf(local));
            if (!settings.UniqueRemoteNames && !given.TryAdd(remote, local))
                throw Failure.Remote($"both {given[remote]} and {local} would be {remote}; only the first was sent");
            return Plan(local, remote, storing) with
            {
                ExpectedSize = files.FileInfo.New(local) is { Exists: true } file ? file.Length : null,
            };
        }
    }

    private FileUpload Plan(string local, string remote, Storing storing)
    {
        var mode = (storing, settings.UniqueRemoteNames) switch
        {
            (Storing.Appending, _) => FtpWriteMode.Append,
            (Storing.Atomic, true) => throw Failure.Usage("an atomic upload needs a known name; turn sunique off"),
            (_, true) => FtpWriteMode.Unique,
            _ => FtpWriteMode.Replace,
        };
        return new(settings.ForMoves(files), local, remote) { IsAtomic = storing == Storing.Atomic, WriteMode = mode };
    }
}
