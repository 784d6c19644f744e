using System.IO.Abstractions;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Shell.Moving;

/// <summary>Where one download goes: a file of this name, unless there is a stream.</summary>
internal sealed record Destination(string Name, Func<Sink>? OpenStream = null)
{
    public Telling Telling => OpenStream is null ? Telling.OneFile : Telling.Stream;
}

/// <summary>Turns remote names into downloads, by the classic rules for local names.</summary>
internal sealed class Downloads(IFileSystem files, ShellSettings settings, LocalGlob glob, LocalEnds ends, Jobs jobs)
{
    /// <summary>
    /// Only a name that the user typed can be "-" or a command. One that names a folder leads into it.
    /// </summary>
    public Destination Choose(string remote, string? typed)
    {
        if (typed is not null && LocalEnds.IsStream(typed))
            return new Destination(typed, () => ends.OpenSink(typed, CancellationToken.None));
        if (typed is null && MappedCommand(remote) is { } command)
            return command;

        var name = settings.Names.ForDownload(LocalNames.For(remote));
        var local = typed is not null ? glob.Destination(typed) : settings.Globbing ? glob.WithHome(name) : name;
        if (typed is not null && files.Directory.Exists(local))
            local = Path.Join(local, RemotePath.Name(name));
        // The classic clients keep the remote path, and fail where it leads nowhere.
        else if (typed is null && !files.Directory.Exists(files.FolderOf(local)))
            local = RemotePath.Name(local);
        return new Destination(local);
    }

    public Task GetAsync(Session session, string remote, Destination to, Resume resume, CancellationToken cancel)
    {
        var offset = settings.TakeRestartPoint();
        var isFresh = resume == Resume.Nothing && offset == 0;
        var download = new FileDownload(settings.ForMoves(files), isFresh ? Unique(to) : to.Name, remote)
        {
            Resume = resume,
            Offset = offset,
            OpenSink = to.OpenStream,
        };
        return jobs.RunAsync(session, download, to.Telling, cancel);
    }

    public Task GetInSegmentsAsync(Session session, string remote, Destination to, int count, CancellationToken cancel)
    {
        if (to.OpenStream is not null)
            return GetAsync(session, remote, to, Resume.Nothing, cancel);
        var download = new SegmentedDownload(settings.ForMoves(files), Unique(to), remote, count);
        return jobs.RunAsync(session, download, to.Telling, cancel);
    }

    /// <summary>Fetches the files that <paramref name="find"/> names, each if the user allows it.</summary>
    public Task GetManyAsync(
        Session session, Func<Batch, Task<List<RemoteMatch>>> find, Resume resume, Confirmation? confirmation,
        CancellationToken cancel)
    {
        var (moves, names) = (settings.ForMoves(files), new DownloadNames(files, settings.Names));
        var isSerial = confirmation is { IsAsking: true } || settings.Names.Map is { IsCommand: true };
        settings.TakeRestartPoint();
        return jobs.RunAsync(session, isSerial ? Parallelism.None : settings.Parallel, confirmation, async batch =>
        {
            await Jobs.QueueAsync(batch, await find(batch), match => match.Path, Plan, confirmation, cancel);
        });

        FileMove Plan(RemoteMatch match)
        {
            if (MappedCommand(match.Path) is { } command)
                return new FileDownload(moves, command.Name, match.Path) { OpenSink = command.OpenStream };
            var isUnique = settings.UniqueLocalNames && resume == Resume.Nothing;
            return new FileDownload(moves, names.Claim(names.For(match.Path), match.Path, isUnique), match.Path)
            {
                Resume = resume,
                NamedByServer = true,
                Listed = match.Entry,
                ExpectedSize = match.Entry?.Size,
            };
        }
    }

    /// <summary>Sends a file to a viewer, with no word about the transfer.</summary>
    public Task ShowAsync(Session session, string remote, string viewer, Sink sink, CancellationToken cancel) =>
        new FileDownload(settings.ForMoves(files) with { Verify = Verification.Off }, viewer, remote)
        {
            OpenSink = () => sink,
        }.RunAsync(session, new Unwatched(), moreToCome: false, cancel);

    private string Unique(Destination to) =>
        settings.UniqueLocalNames && to.OpenStream is null && !files.IsSpecial(to.Name)
            ? LocalNames.Unique(files, to.Name)
            : to.Name;

    private Destination? MappedCommand(string remote)
    {
        if (settings.Names.Map is not { IsCommand: true } map)
            return null;
        var (script, arguments) = map.CommandFor(settings.Names.BeforeMapping(LocalNames.For(remote)));
        return new Destination(map.Output, () => ends.ToCommand(map.Output, script, arguments));
    }

    private sealed class Unwatched : IMoveWatcher;
}
