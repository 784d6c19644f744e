namespace Ftp.Transfers;

/// <summary>A file that is being read. Disposing of it early stops the transfer.</summary>
public interface IFileReader : IAsyncDisposable
{
    /// <summary>The bytes. Reading returns 0 only when all of them have come, and throws if they were cut.</summary>
    Stream Content { get; }

    /// <summary>The file when it was opened. In text mode its size may be missing.</summary>
    FileEntry Entry { get; }

    /// <summary>Where <see cref="Content"/> starts: at the offset asked for, or at 0 if that was ignored.</summary>
    long Offset { get; }

    /// <summary>False if the store has shown that it cannot start in the middle, so a part is of no use.</summary>
    bool CanResume => true;

    /// <summary>Returns how the read ended. To be called once <see cref="Content"/> has been read to its end.</summary>
    Task<ReadResult> CompleteAsync(CancellationToken cancel);
}

/// <summary>Settings for reading one file.</summary>
public sealed record ReadOptions
{
    /// <summary>The first byte to read.</summary>
    public long Offset { get; init; }

    /// <summary>The version that the caller has the start of. A store may ignore the offset for any other.</summary>
    public FileEntry? Expected { get; init; }

    /// <summary>Converts the store's line ends to this machine's.</summary>
    public bool IsText { get; init; }

    /// <summary>Leaves CR LF in text as it is.</summary>
    public bool KeepsReturns { get; init; }

    /// <summary>Another transfer follows, which the store may prepare for.</summary>
    public bool HasNext { get; init; }

    /// <summary>Receives the number of bytes transferred.</summary>
    public Action<long>? Progress { get; init; }

    /// <summary>Receives each reply of the server that leads up to the data.</summary>
    public Action<string>? OnReply { get; init; }
}

/// <summary>A read that ended well.</summary>
/// <param name="Bytes">The bytes transferred, with line ends as the store sent them.</param>
public sealed record ReadResult(long Bytes)
{
    /// <summary>The file after its last byte was read, if the store tells.</summary>
    public FileEntry? Entry { get; init; }

    /// <summary>The server's last reply.</summary>
    public string? Reply { get; init; }
}
