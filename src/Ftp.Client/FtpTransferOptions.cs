namespace Ftp;

/// <summary>The representation of a file on the wire.</summary>
public enum FtpType
{
    /// <summary>Bytes as they are.</summary>
    Binary,

    /// <summary>Text, whose line ends are converted.</summary>
    Ascii,

    /// <summary>EBCDIC text, which the client stores as it comes.</summary>
    Ebcdic,

    /// <summary>Bytes of eight bits on a host with other words (TYPE L 8).</summary>
    Tenex,
}

/// <summary>What an upload does about a file of the same name.</summary>
public enum FtpWriteMode
{
    /// <summary>Replaces it (STOR).</summary>
    Replace,

    /// <summary>Adds to its end (APPE).</summary>
    Append,

    /// <summary>Lets the server choose a name that is free (STOU).</summary>
    Unique,
}

/// <summary>Settings for one transfer.</summary>
public sealed record FtpTransferOptions
{
    /// <summary>The representation on the wire.</summary>
    public FtpType Type { get; init; }

    /// <summary>Where in the remote file to start (REST). The local stream is used from where it stands.</summary>
    public long Offset { get; init; }

    /// <summary>For an upload, what to do about a file of the same name.</summary>
    public FtpWriteMode WriteMode { get; init; }

    /// <summary>Receives the number of bytes transferred.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>Leaves CR LF as it is in an ASCII download.</summary>
    internal bool KeepReturns { get; init; }

    /// <summary>Another transfer follows, so its data port may be asked for early.</summary>
    internal bool MoreToCome { get; init; }

    /// <summary>False sends an upload as it is, even where transfers are compressed.</summary>
    internal bool MayCompress { get; init; } = true;

    /// <summary>Gives an uploaded file this time, if the server allows.</summary>
    internal DateTimeOffset? SetModified { get; init; }

    /// <summary>The argument of TYPE, where that is not the usual one for <see cref="Type"/>.</summary>
    internal string? RawType { get; init; }

    /// <summary>An upload reports the size that the server shows, and does not judge it.</summary>
    internal bool LeavesSizeToCaller { get; init; }

    /// <summary>Receives the replies that lead up to the data: the passive address, REST's and the 150.</summary>
    internal Action<FtpReply>? OnReply { get; init; }

    /// <summary>Receives what the server said of the file that an upload replaces.</summary>
    internal Action<FileStamp>? OnReplacing { get; init; }

    internal string TypeCode =>
        RawType ?? Type switch { FtpType.Ascii => "A", FtpType.Ebcdic => "E", FtpType.Tenex => "L 8", _ => "I" };

    internal string StoreVerb => WriteMode switch
    {
        FtpWriteMode.Append => "APPE",
        FtpWriteMode.Unique => "STOU",
        _ => "STOR",
    };

    internal bool IsExact => Type is FtpType.Binary or FtpType.Tenex;
}

/// <summary>A transfer that ended well.</summary>
public sealed record FtpTransferResult
{
    internal FtpTransferResult(long bytes, FtpReply reply) => (Bytes, Reply) = (bytes, reply);

    /// <summary>The bytes that moved, with line ends as on the wire.</summary>
    public long Bytes { get; }

    /// <summary>The server's last reply.</summary>
    public FtpReply Reply { get; }

    /// <summary>When a downloaded file last changed, if the server tells.</summary>
    public DateTimeOffset? Modified { get; internal init; }

    /// <summary>The name that the server chose for a unique upload, if it tells.</summary>
    public string? UniqueName { get; internal init; }

    /// <summary>Whether the data crossed the network encrypted.</summary>
    public bool WasEncrypted { get; internal init; }

    internal long? StoredSize { get; init; }
}

/// <summary>What identifies a version of a file. What the server does not tell is null.</summary>
internal readonly record struct FileStamp(long? Size, DateTimeOffset? Modified)
{
    public bool IsKnown => Size is not null || Modified is not null;
}
