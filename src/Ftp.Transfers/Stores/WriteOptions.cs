namespace Ftp.Transfers;

/// <summary>What a write does about a file of the same name.</summary>
public enum WriteMode
{
    /// <summary>Replaces it.</summary>
    Replace,

    /// <summary>Adds to its end.</summary>
    Append,

    /// <summary>Leaves it, and takes a name that is free.</summary>
    Unique,
}

/// <summary>Settings for writing one file.</summary>
public sealed record WriteOptions
{
    /// <summary>What to do about a file of the same name.</summary>
    public WriteMode Mode { get; init; }

    /// <summary>Keeps this much of the file, and writes on from there.</summary>
    public long Offset { get; init; }

    /// <summary>Converts this machine's line ends to the store's.</summary>
    public bool IsText { get; init; }

    /// <summary>The time to give the file, where the store allows.</summary>
    public DateTimeOffset? Modified { get; init; }

    /// <summary>The caller can send the whole file again, so the store may try a way that sometimes fails.</summary>
    public bool CanRepeat { get; init; }

    /// <summary>Another transfer follows, which the store may prepare for.</summary>
    public bool HasNext { get; init; }

    /// <summary>Is called when the store has accepted the request, and so may have changed the file.</summary>
    public Action? OnAccepted { get; init; }

    /// <summary>
    /// Receives the file as it was just before, if there was one. Only a store whose writes may go to another name than
    /// the one asked for needs to tell.
    /// </summary>
    public Action<FileEntry>? OnReplacing { get; init; }

    /// <summary>Receives the number of bytes transferred.</summary>
    public Action<long>? Progress { get; init; }

    /// <summary>Receives each reply of the server that leads up to the data.</summary>
    public Action<string>? OnReply { get; init; }
}

/// <summary>A write that the store has confirmed.</summary>
/// <param name="Bytes">The bytes transferred, with line ends as they were sent.</param>
public sealed record WriteResult(long Bytes)
{
    /// <summary>The size that the store showed under the name afterwards, if it was asked and told.</summary>
    public long? StoredSize { get; init; }

    /// <summary>The path that a unique write was given, if the store tells.</summary>
    public string? UniquePath { get; init; }

    /// <summary>The server's last reply.</summary>
    public string? Reply { get; init; }
}
