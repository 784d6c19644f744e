using Ftp.Control;
using Ftp.Platform.Files;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Listings;
using Ftp.Server.Login;
using Ftp.Server.Transfers;

namespace Ftp.Server.Commands;

/// <summary>
/// Questions about one file. Clients decide what to skip or resume by these, so no name is a pattern.
/// </summary>
internal sealed class QueryCommands(Visitor visitor, DataChannel data, Checksums checksums)
{
    public Reply Size(string name)
    {
        var path = visitor.Folder.Resolve(name);
        var size = UserFiles.SizeOfRegular(visitor.Files.Status(path));
        if (!data.IsAscii)
            return new Reply(213, $"{size}");
        if (size > ServerLimits.AsciiSizeBytes)
            return new Reply(550, $"{name}: Too large for SIZE in ASCII; send TYPE I.");
        using var file = visitor.Files.OpenFile(path, OpenFlags.Read, out _);
        var text = new byte[size];
        var length = RandomAccess.Read(file, text, 0);
        return new Reply(213, $"{NetworkText.Length(text.AsSpan(0, length))}");
    }

    public Reply Modified(string name) =>
        new(213, ReplyValues.Format(LongFormat.Time(visitor.Files.Status(visitor.Folder.Resolve(name)))));

    public Reply Hash(string name)
    {
        var (digest, length) = Checksum(name, checksums.Chosen);
        return new Reply(213, $"{checksums.Chosen} 0-{length} {digest} {name}");
    }

    public Reply Md5(string name) => new(200, $"MD5({name}) = {Checksum(name, "MD5").Digest}");

    private (string Digest, long Length) Checksum(string name, string algorithm)
    {
        using var file = visitor.Files.OpenFile(visitor.Folder.Resolve(name), OpenFlags.Read, out _);
        return Checksums.Of(file, algorithm);
    }
}
