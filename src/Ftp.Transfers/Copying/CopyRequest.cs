namespace Ftp.Transfers;

/// <summary>What a copy to this machine may build on.</summary>
public enum ResumeMode
{
    /// <summary>Nothing: it starts at the first byte.</summary>
    None,

    /// <summary>A part that an earlier run left, if that is provably from this version of the file.</summary>
    Part,

    /// <summary>
    /// A part, or else the target itself. A local target is taken on trust to be the start of the source, and any other
    /// is compared with it.
    /// </summary>
    PartOrFile,
}

/// <summary>Whether a file goes to a server under a temporary name, and is renamed when it is whole.</summary>
public enum Staging
{
    /// <summary>It is written under its own name.</summary>
    None,

    /// <summary>Yes, unless the account may not rename, or may not create the temporary name.</summary>
    Preferred,

    /// <summary>Yes, or the copy fails.</summary>
    Required,
}

/// <summary>One file to be copied. A local target is always written as a part, and renamed when it is whole.</summary>
/// <param name="Source">Its path in the job's source.</param>
/// <param name="Target">Its path in the job's target.</param>
public sealed record CopyRequest(string Source, string Target)
{
    /// <summary>What to do about a file that has the target's name.</summary>
    public WriteMode Mode { get; init; }

    /// <summary>What it may build on.</summary>
    public ResumeMode Resume { get; init; }

    /// <summary>Keeps this much of the target, and copies the rest.</summary>
    public long Offset { get; init; }

    /// <summary>For a target on a server, whether to use a temporary name.</summary>
    public Staging Staging { get; init; } = Staging.Preferred;

    /// <summary>
    /// The server may hand the file on at once, or keep it under another name. So a name that then shows nothing, an
    /// empty file or the file from before is no failure, and the file is not sent a second time.
    /// </summary>
    public bool IsDelivery { get; init; }

    /// <summary>Downloads over this many connections, where that can be done.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>Converts line ends, in place of the job's setting.</summary>
    public bool? IsText { get; init; }

    /// <summary>The source's entry in a listing, if there was one.</summary>
    public FileEntry? Listed { get; init; }

    /// <summary>The permissions to give the copy.</summary>
    public UnixFileMode? Permissions { get; init; }

    /// <summary>The target's name came from another store: a link of that name is replaced, and not followed.</summary>
    public bool ReplacesLink { get; init; }

    /// <summary>Deletes the source once its copy is verified and on the disk, unless it has changed since.</summary>
    public bool RemovesSource { get; init; }

    /// <summary>Takes the place of the source. It is read once.</summary>
    public Func<Stream>? OpenSource { get; init; }

    /// <summary>Takes the place of the target. It is opened for the first byte, and flushed after the last.</summary>
    public Func<Stream>? OpenTarget { get; init; }

    /// <summary>Sees each piece of a download before it is written, and may throw to end the copy.</summary>
    public Action<ReadOnlyMemory<byte>>? Inspect { get; init; }

    /// <summary>
    /// Is called just before the target's name changes, with the target store and whether the file will be written in
    /// place. It may throw to leave the target as it is.
    /// </summary>
    public Func<IFileStore, bool, Task>? BeforeReplacing { get; init; }

    /// <summary>Whatever the caller wants to find again in its observer.</summary>
    public object? State { get; init; }

    internal Collecting.Delivery? Delivery { get; init; }
}

/// <summary>A copy that ended well.</summary>
/// <param name="Bytes">The bytes transferred, with line ends as they travelled.</param>
/// <param name="Target">The path that the file has now.</param>
/// <param name="Reply">The server's last reply, if there is one to show.</param>
public sealed record CopyResult(long Bytes, string Target, string? Reply = null);

/// <summary>How a copy ended: with a result, or with a failure.</summary>
/// <param name="Result">Null if it failed.</param>
/// <param name="Failure">Null if it did not.</param>
/// <param name="Elapsed">How long it took.</param>
public sealed record CopyOutcome(CopyResult? Result, Exception? Failure, TimeSpan Elapsed);
