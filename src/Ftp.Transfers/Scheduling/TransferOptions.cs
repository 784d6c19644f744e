using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ftp.Transfers;

/// <summary>When a copy is checked by a checksum as well as by its size.</summary>
public enum Verification
{
    /// <summary>Never.</summary>
    Off,

    /// <summary>Where a store has checksums. Elsewhere the observer gets a warning.</summary>
    WherePossible,

    /// <summary>Always: a copy that cannot be checked fails.</summary>
    Required,
}

/// <summary>The settings of a job.</summary>
public sealed record TransferOptions
{
    /// <summary>
    /// The most connections to use. By default more are opened once there is enough work, as far as the stores advise.
    /// </summary>
    public int? Connections { get; init; }

    /// <summary>When to reconnect and try again.</summary>
    public RetryPolicy Retry { get; init; } = new();

    /// <summary>Converts line ends.</summary>
    public bool IsText { get; init; }

    /// <summary>Leaves CR LF in downloaded text as it is.</summary>
    public bool KeepsReturns { get; init; }

    /// <summary>Gives each copy the time of its source, where the target allows.</summary>
    public bool PreserveTimes { get; init; } = true;

    /// <summary>When to compare checksums.</summary>
    public Verification Verify { get; init; }

    /// <summary>A speed limit, which other jobs may share.</summary>
    public RateLimit? Rate { get; init; }

    /// <summary>Starts no more files after one has failed.</summary>
    public bool StopsAtFailure { get; init; }

    /// <summary>Receives the job's events.</summary>
    public IJobObserver? Observer { get; init; }

    /// <summary>Receives each file that is copied or fails, and each warning.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;
}

/// <summary>How far a job has got. The totals grow while a mirror is still listing.</summary>
/// <param name="Files">The files that have been copied.</param>
/// <param name="TotalFiles">The files that have been queued.</param>
/// <param name="Bytes">The bytes that are in place.</param>
/// <param name="TotalBytes">The size of the queued files, as far as it is known.</param>
/// <param name="Failures">The files, listings and deletions that have failed.</param>
public sealed record JobProgress(int Files, int TotalFiles, long Bytes, long TotalBytes, int Failures)
{
    /// <summary>The bytes that were transferred for the files that have been copied.</summary>
    public long Transferred { get; init; }
}

/// <summary>Some of a job's work failed, and the rest was done. The observer has received each failure.</summary>
public sealed class JobFailedException : StoreException
{
    internal JobFailedException(IReadOnlyList<StoreException> failures, int count)
        : base(failures[0].Kind, failures[0].Message + (count > 1 ? $" (and {count - 1} more)" : ""), failures[0]) =>
        (Failures, IsLocal, IsTransient) = (failures, failures[0].IsLocal, false);

    /// <summary>The first hundred failures.</summary>
    public IReadOnlyList<StoreException> Failures { get; }
}
