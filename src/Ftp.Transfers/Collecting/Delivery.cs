using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Transfers.Copying;

namespace Ftp.Transfers.Collecting;

/// <summary>The checks that a collected file passes between its download and its local name.</summary>
internal sealed class Delivery(string name, Disk disk, FileVersion version, Claim claim, CancellationToken cancel)
{
    /// <summary>A file that was still being written must not appear here as if it were whole.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Where the file is, once it is on the disk.</summary>
    public string? LocalPath { get; set; }

    /// <summary>False if the download is to be dropped.</summary>
    public async Task<bool> AcceptsAsync(Stream content, FileCopy copy)
    {
        var (wireBytes, isText) = (copy.Bytes, copy.IsText);
        var fetched = isText ? copy.Version! with { Size = null } : copy.Version!;
        HasChanged = !copy.IsUnchanged || version.Entry.Contradicts(fetched)
            || !(await claim.TakeAsync() || await claim.IsReplacedAsync());
        if (HasChanged)
            return false;
        content.Position = 0;
        if (!isText && version.Checksum is { } theirs
            && await Checksum.ComputeAsync(content, theirs.Algorithm, cancel) != theirs)
        {
            throw Doubt($"the {theirs.Algorithm} checksums of the two copies differ");
        }
        // A server keeps text with our line ends or with the wire's.
        if (copy.Stores.Source.Capabilities.HasSlashPaths && version.Entry.Size is { } size
            && size != content.Length && !(isText && (size == wireBytes || size == UnixLengthOf(content))))
        {
            var doubted = isText ? "text is whole; try binary" : "copy is whole";
            throw Doubt($"the size of {name} does not show that the {doubted}");
        }
        return true;
    }

    /// <summary>An earlier run may have been killed after it had put this very file on the disk.</summary>
    public async Task<string?> FindEarlierCopyAsync(Stream content)
    {
        foreach (var path in StorePath.Numbered(name, int.MaxValue - 1).TakeWhile(disk.Exists))
        {
            if (!disk.IsFile(path) || disk.IsLink(path) || disk.IsSpecial(path))
                continue;
            await using var old = disk.OpenToRead(path, cancel);
            content.Position = 0;
            if (old.Length == content.Length && await Streams.StartsWithAsync(old, content, cancel))
                return path;
        }
        return null;
    }

    private static long UnixLengthOf(Stream text)
    {
        var (block, length) = (new byte[64 * 1024], text.Length);
        text.Position = 0;
        while (LocalSystem.HasCrLfText && text.Read(block) is > 0 and var count)
            length -= block.AsSpan(0, count).Count((byte)'\n');
        return length;
    }

    private static StoreException Doubt(string message) => new(StoreError.TransferFailed, message)
    {
        IsTransient = false,
    };
}
