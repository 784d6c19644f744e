namespace Ftp.Transfers.Copying;

/// <summary>Where one copy goes. It knows how much it holds, and what becomes of that after a failure.</summary>
internal abstract class CopyTarget : IAsyncDisposable
{
    /// <summary>How many bytes of the file it holds.</summary>
    public abstract long Held { get; }

    /// <summary>The version of the source that those bytes are from, if that is known.</summary>
    public FileEntry? Version { get; set; }

    /// <summary>Whether it already holds all of the source, so that nothing is left to transfer.</summary>
    public bool IsWhole { get; protected set; }

    /// <summary>Whether the file is under its real name while it is being written.</summary>
    public abstract bool IsInPlace { get; }

    /// <summary>Finds what there is to build on, before the first attempt.</summary>
    public virtual Task OpenAsync() => Task.CompletedTask;

    /// <summary>Finds what can be kept after a failed attempt. Throws if another attempt would do harm.</summary>
    public virtual Task RecoverAsync(StoreException failure) => Task.CompletedTask;

    /// <summary>Throws a final failure in place of this one, if no other attempt may follow.</summary>
    public virtual Task ThrowIfFinalAsync(StoreException failure) => Task.CompletedTask;

    /// <summary>The offset at which the next attempt is to read.</summary>
    public virtual long BeginAttempt() => Held;

    /// <summary>Drops what it holds. False if that has gone beyond recall.</summary>
    public abstract bool TryStartOver();

    /// <summary>Writes the rest of the file. Null if it has nothing to add to what the reader says.</summary>
    public abstract Task<WriteResult?> WriteAsync(Stream content, Action<long>? progress);

    /// <summary>What has been written, from its start. Null if that cannot be read.</summary>
    public abstract Task<IFileReader?> TryOpenReadAsync();

    /// <summary>The target store's own checksum of what has been written, if it has one.</summary>
    public virtual Task<Checksum?> GetChecksumAsync() => Task.FromResult<Checksum?>(null);

    /// <summary>The file is whole. Does all that needs a connection or takes time.</summary>
    public abstract Task FinishAsync(DateTimeOffset? modified);

    /// <summary>The last step, which waits for the files before it. Returns the path that the file now has.</summary>
    public abstract Task<string> CommitAsync();

    public abstract ValueTask DisposeAsync();
}
