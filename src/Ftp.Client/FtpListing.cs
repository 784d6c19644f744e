namespace Ftp;

/// <summary>The contents of a remote directory.</summary>
public sealed record FtpListing
{
    internal FtpListing(IReadOnlyList<FtpEntry> entries, IReadOnlyList<string> unreadableLines) =>
        (Entries, UnreadableLines) = (entries, unreadableLines);

    /// <summary>The entries, hidden ones too where the server shows them, without "." and "..".</summary>
    public IReadOnlyList<FtpEntry> Entries { get; }

    /// <summary>Lines in no known format. Each may stand for an entry.</summary>
    public IReadOnlyList<string> UnreadableLines { get; }

    /// <summary>False if a line could not be read, or if the server said that it left entries out.</summary>
    public bool IsComplete => UnreadableLines.Count == 0 && TruncationReply is null;

    /// <summary>The reply in which the server admitted to leaving entries out.</summary>
    internal FtpReply? TruncationReply { get; init; }

    /// <summary>It is complete, and came in a way that shows a cut. Only such a listing justifies a deletion.</summary>
    internal bool IsVerifiedComplete { get; init; }
}

/// <summary>A server's digest of a file.</summary>
/// <param name="Algorithm">SHA-512, SHA-256, SHA-1, MD5 or CRC32.</param>
/// <param name="Value">In small hexadecimal digits.</param>
public sealed record FtpChecksum(string Algorithm, string Value);
