using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Sync.Arguments;
using Ftp.Sync.Output;
using Ftp.Transfers;

namespace Ftp.Sync.Finding;

/// <summary>Expands file arguments folder by folder on both sides, or with no server on the local one.</summary>
internal sealed class Search(
    Disk disk, LocalStore here, IFileStore? server, Selection selection, Report report, CancellationToken cancel)
{
    public FolderListings Listings { get; } = new(here, server, report, cancel);

    public async Task AddAsync(FileArgument argument, IEnumerable<string> localFolders)
    {
        var currentDrive = LocalSystem.HasDosPaths ? TypedPath.DriveOf(Path.GetFullPath(".")) : null;
        var path = TypedPath.Parse(argument.Name, hasDrives: LocalSystem.HasDosPaths);
        if (path.IsAbsolute && server is not null)
            throw Failure.Usage($"{argument.Name}: a name must be relative; its folders go in -L and -R");
        var start = Path.GetFullPath(disk.Resolve(path.StartAmong(localFolders, currentDrive)));
        if (!disk.IsFolder(start))
            throw Failure.Local(start, "no such folder");
        var root = new Folder(Path.TrimEndingDirectorySeparator(start), "", true, server is not null);
        if (await WalkAsync(root, argument, [.. path.Steps]))
            return;
        var (code, nowhere) = server is null ? (ExitCode.Local, "here") : (ExitCode.Remote, "here or on the server");
        var hint = LookAlikes.Hint([argument.Name]) is { } cause ? $"; {cause}" : "";
        if (Names.IsPattern(argument.Name))
            report.Say(Level.Details, $"{argument.Name}: nothing matches {nowhere}");
        else
            report.Fail(new Failure(code, $"{argument.Name}: no such file {nowhere}{hint}"));
    }

    // False if nothing was found, not even something to complain of.
    private async Task<bool> WalkAsync(Folder folder, FileArgument argument, string[] steps)
    {
        cancel.ThrowIfCancellationRequested();
        if (steps is [])
            return PassOverFolder(argument);
        if (steps[0] == "..")
        {
            var above = Path.GetFullPath(disk.Resolve(Path.Join(folder.Local, "..")));
            return await WalkAsync(folder with { Local = above, Remote = folder.RemoteOf("..") }, argument, steps[1..]);
        }
        var local = folder.HasLocal ? await Listings.LocalAsync(folder.Local) : Listing.Empty;
        var remote = folder.HasRemote ? await Listings.RemoteAsync(folder.Remote) : Listing.Empty;
        if (local is null || remote is null)
            return true;
        var letters = argument.Rules.Case;
        var ours = local.Matching(steps[0], letters).ToLookup(entry => Names.Remote(entry.Name, letters));
        var theirs = remote.Matching(steps[0], letters).ToLookup(entry => Names.Remote(entry.Name, letters));
        var isFound = false;
        foreach (var name in ours.Concat(theirs).Select(group => group.Key).Distinct().Order(StringComparer.Ordinal))
        {
            try
            {
                if (ours[name].Select(entry => local.ObstacleTo(entry.Name)).FirstOrDefault() is { } reason)
                    throw Failure.Local(LocalOf(folder, ours[name].First().Name), reason);
                if (theirs[name].Select(entry => remote.ObstacleTo(entry.Name)).FirstOrDefault() is { } there)
                    throw Failure.Remote($"{report.InFull(folder.RemoteOf(theirs[name].First().Name))}: {there}");
                isFound |= await TakeAsync(folder, argument, steps, ours[name], theirs[name]);
            }
            catch (StoreException failure) when (failure.IsRefusal || failure is Failure)
            {
                report.Fail(failure);
                isFound = true;
            }
        }
        return isFound;
    }

    // The entries are all those that stand for one name.
    private async Task<bool> TakeAsync(
        Folder folder, FileArgument argument, string[] steps,
        IEnumerable<FileEntry> locals, IEnumerable<FileEntry> remotes)
    {
        var (isLast, isPattern) = (steps.Length == 1, Names.IsPattern(steps[0]));
        List<FileEntry> ours = [], theirs = [];
        foreach (var entry in locals)
            ours.Add(await FollowAsync(folder, entry, mayLeave: isLast || !isPattern));
        foreach (var entry in remotes)
            theirs.Add(await FollowAsync(folder, entry));
        var kinds = ours.Concat(theirs).Select(entry => entry.Kind).Distinct().ToList();
        if (!kinds.Contains(isLast ? EntryKind.File : EntryKind.Directory))
        {
            if (isPattern || !isLast)
                return false;
            return kinds is [EntryKind.Directory]
                ? PassOverFolder(argument)
                : throw Failure.Local(argument.Name, "not a regular file");
        }
        if (ours.Count > 1 || theirs.Count > 1)
        {
            selection.Conflict(ours.Count > 1
                ? ours.Select(entry => LocalOf(folder, entry.Name))
                : theirs.Select(entry => report.InFull(folder.RemoteOf(entry.Name))));
            return true;
        }
        var pair = PairOf(folder, argument, ours.SingleOrDefault(), theirs.SingleOrDefault());
        var shownRemote = report.InFull(pair.RemotePath);
        if (kinds.Count > 1)
            throw Failure.Local(pair.LocalPath, $"it and {shownRemote} are not both {(isLast ? "files" : "folders")}");
        report.Say(Level.Matching, $"{argument.Name} matches {(pair.Local is null ? shownRemote : pair.LocalPath)}");
        if (!isLast)
        {
            var below = new Folder(pair.LocalPath, pair.RemotePath, pair.Local is not null, pair.Remote is not null);
            return await WalkAsync(below, argument, steps[1..]);
        }
        if (await HiddenTwinAsync(folder, pair) is { } twin)
            selection.Conflict([twin, "a name that differs from it only in case"]);
        else
            selection.Add(WithFinalName(folder, pair));
        return true;
    }

    // No error, because a shell hands over folders too when it expands a pattern.
    private bool PassOverFolder(FileArgument argument)
    {
        report.Warn($"passing over the folder {argument.Name}; its files are {StorePath.Join(argument.Name, "*")}");
        return true;
    }

    private Pair PairOf(Folder folder, FileArgument argument, FileEntry? local, FileEntry? remote)
    {
        var localPath = LocalOf(folder, local?.Name ?? Names.Local(remote!.Name, argument.Rules.Case));
        var remotePath = folder.RemoteOf(remote?.Name ?? Names.Remote(local!.Name, argument.Rules.Case));
        if (server is not null && remotePath.AsSpan().ContainsAny('\r', '\n'))
            throw Failure.Local(localPath, "the name holds a line end, which FTP cannot carry");
        return new Pair(argument.Rules, localPath, remotePath)
        {
            Local = local,
            Remote = remote,
            IsNamed = !Names.IsPattern(argument.Name),
            HasRemoteFolder = folder.HasRemote,
        };
    }

    private static Pair WithFinalName(Folder folder, Pair pair) =>
        pair.Local is { Name: var name } && Names.Local(name, pair.Rules.Case) is var final && final != name
            ? pair with { LocalPath = LocalOf(folder, final), RenamedFrom = pair.LocalPath }
            : pair;

    // Where a system ignores case, a name that seems free may be that of a newer file.
    private async Task<string?> HiddenTwinAsync(Folder folder, Pair pair)
    {
        if (pair.Local is null)
            return disk.Exists(pair.LocalPath) ? pair.LocalPath : null;
        if (pair.Remote is not null || !folder.HasRemote || !server!.Capabilities.IgnoresCase)
            return null;
        var twins = (await Listings.RemoteAsync(folder.Remote))!.Matching(pair.Local.Name, LetterCase.Ignore);
        return twins.Any() ? report.InFull(pair.RemotePath) : null;
    }

    // A folder whose name the server chose must not lead through a local link to somewhere else.
    private async Task<FileEntry> FollowAsync(Folder folder, FileEntry local, bool mayLeave) =>
        local.Kind != EntryKind.Link || !mayLeave ? local
            : await here.StatAsync(LocalOf(folder, local.Name), cancel) ?? new FileEntry(local.Name, EntryKind.Other);

    // A link's date and size say nothing of the file's, so they are dropped.
    private async Task<FileEntry> FollowAsync(Folder folder, FileEntry remote)
    {
        if (remote.Kind != EntryKind.Link)
            return remote;
        var isFolder = await server!.IsDirectoryAsync(folder.RemoteOf(remote.Name), cancel);
        return new FileEntry(remote.Name, isFolder ? EntryKind.Directory : EntryKind.File)
        {
            LinkTarget = remote.LinkTarget ?? "",
        };
    }

    private static string LocalOf(Folder folder, string name) => Path.Join(folder.Local, name);

    private sealed record Folder(string Local, string Remote, bool HasLocal, bool HasRemote)
    {
        public string RemoteOf(string name) => StorePath.Join(Remote, name);
    }
}
