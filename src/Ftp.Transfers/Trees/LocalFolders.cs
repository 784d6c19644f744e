using System.IO.Abstractions;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Trees;

/// <summary>Local folders in the terms of a remote listing.</summary>
internal static class LocalFolders
{
    /// <summary>Links are not followed. A name that .NET cannot open is an unreadable line.</summary>
    public static FtpListing List(IFileSystem files, string folder) => Failure.Naming(folder, () =>
    {
        List<FtpEntry> entries = [];
        List<string> garbled = [];
        foreach (var item in files.DirectoryInfo.New(folder).EnumerateFileSystemInfos())
        {
            if (LocalNames.IsGarbled(files, item.FullName))
                garbled.Add(item.Name);
            else
                entries.Add(Describe(files, item));
        }
        return new FtpListing(entries, garbled) { IsProven = garbled.Count == 0 };
    });

    /// <summary>
    /// Whether a link this many folders below a root stays within it. A ".." after a name could undo a link and lead
    /// anywhere, so the ways up must all come first.
    /// </summary>
    public static bool StaysInside(string target, int depth)
    {
        var steps = target.Split('/', StringSplitOptions.RemoveEmptyEntries).Where(step => step != ".").ToList();
        var ups = steps.TakeWhile(step => step == "..").Count();
        return target is not ("" or ['/', ..]) && ups <= depth && steps.Skip(ups).All(LocalNames.IsSafe);
    }

    private static FtpEntry Describe(IFileSystem files, IFileSystemInfo item)
    {
        if (item.Attributes.HasFlag(FileAttributes.ReparsePoint))
            return new FtpEntry(item.Name, FtpEntryKind.Link) { LinkTarget = item.LinkTarget };
        if (item is not IFileInfo file)
            return new FtpEntry(item.Name, FtpEntryKind.Directory) { Modified = item.LastWriteTimeUtc };
        // Devices and FIFOs have no length, which saves asking about every other file.
        var kind = file.Length == 0 && files.IsSpecial(file.FullName) ? FtpEntryKind.Other : FtpEntryKind.File;
        return new FtpEntry(item.Name, kind) { Size = file.Length, Modified = file.LastWriteTimeUtc };
    }
}
