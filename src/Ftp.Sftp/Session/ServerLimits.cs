using Ftp.Sftp.Packets;

namespace Ftp.Sftp.Session;

/// <summary>How much we ask of a server at once. The defaults are for one that does not state its limits.</summary>
/// <param name="ReadBytes">The longest READ.</param>
/// <param name="WriteBytes">The longest WRITE.</param>
/// <param name="Files">How many files to keep open, and how many directories besides.</param>
internal sealed record ServerLimits(int ReadBytes = 32 * 1024, int WriteBytes = 32 * 1024, int Files = 32)
{
    public const string Extension = "limits@openssh.com";
    public const int MostFiles = 128;

    // Whole pages, which fit a buffer of 256 KB together with their header.
    private const int LargestBlock = 252 * 1024, SmallestBlock = 512;

    public static ServerLimits Read(FieldReader fields)
    {
        // The longest packet, of which the next two already take account.
        fields.UInt64();
        var (read, write, handles) = (fields.UInt64(), fields.UInt64(), fields.UInt64());
        var usual = new ServerLimits();
        // Zero stands for no known limit. A third is left for handles whose CLOSE is on its way.
        return new ServerLimits(
            read == 0 ? usual.ReadBytes : (int)Math.Clamp(read, SmallestBlock, LargestBlock),
            write == 0 ? usual.WriteBytes : (int)Math.Clamp(write, SmallestBlock, LargestBlock),
            handles == 0 ? MostFiles : (int)Math.Clamp(handles / 3, 1, MostFiles));
    }
}
