using System.IO.Abstractions;
using Ftp.Sync.Arguments;
using Ftp.Sync.Output;
using Ftp.Transfers;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Sync.Finding;

/// <summary>The entries of one folder on one side.</summary>
internal sealed class Listing(IEnumerable<FtpEntry> all)
{
    // A part belongs to a transfer that is under way or was cut short.
    private readonly List<FtpEntry> entries =
        [.. all.Where(entry => LocalNames.IsSafe(entry.Name) && !LocalNames.IsPart(entry.Name))];

    // A shell may hand over thousands of plain names, and each must not cost a pass over the folder.
    private ILookup<string, FtpEntry>? byName;

    public static Listing Empty => new([]);

    public IEnumerable<FtpEntry> Matching(string pattern, LetterCase letters)
    {
        byName ??= entries.ToLookup(entry => Names.Remote(entry.Name, LetterCase.Ignore));
        return (Names.IsPattern(pattern) ? entries : byName[Names.Remote(pattern, LetterCase.Ignore)])
            .Where(entry => Names.Matches(pattern, entry.Name, letters));
    }
}

/// <summary>Lists each folder once. One that cannot be listed whole is reported once, and is null.</summary>
internal sealed class Listings(IFileSystem files, Session? session, Report report, CancellationToken cancel)
{
    private readonly Dictionary<string, Listing?> local = [], remote = [];

    public Listing? Local(string folder) =>
        local.TryGetValue(folder, out var known) ? known : local[folder] = ReadLocal(folder);

    public async Task<Listing?> RemoteAsync(string folder) =>
        remote.TryGetValue(folder, out var known) ? known : remote[folder] = await ReadRemoteAsync(folder);

    private Listing? ReadLocal(string folder)
    {
        report.Say(Level.Matching, $"looking in local {folder}");
        try
        {
            var listing = LocalFolders.List(files, folder);
            var garbled = listing.UnreadableLines.Select(name => new FtpEntry(name, FtpEntryKind.File));
            return Shown("local", [.. listing.Entries, .. garbled], name => files.Path.Join(folder, name));
        }
        catch (Failure failure)
        {
            report.Fail(failure);
            return null;
        }
    }

    private async Task<Listing?> ReadRemoteAsync(string folder)
    {
        var shown = report.InFull(folder);
        report.Say(Level.Matching, $"looking in remote {shown}");
        try
        {
            var listing = await session!.ListAsync(folder, cancel);
            foreach (var flaw in RemoteFolders.Flaws(shown, listing))
                report.Fail(flaw);
            // A file that the listing lost would pass for a missing one, and be overwritten whatever its date.
            return listing.IsComplete
                ? Shown("remote", listing.Entries, name => RemotePath.Join(shown, name))
                : null;
        }
        catch (FtpException failure) when (failure is FtpRefusedException or FtpTransferException)
        {
            report.Fail(RemoteFolders.Naming(shown, failure));
            return null;
        }
    }

    private Listing Shown(string side, IReadOnlyList<FtpEntry> entries, Func<string, string> pathOf)
    {
        foreach (var entry in report.Shows(Level.Everything) ? entries : [])
            report.Say(Level.Everything, $"{side} {entry.Kind.ToString().ToLowerInvariant()} {pathOf(entry.Name)}");
        return new Listing(entries);
    }
}
