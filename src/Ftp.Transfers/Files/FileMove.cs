using System.IO.Abstractions;
using Ftp.Data;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>When a transfer is checked by a digest as well as by its size.</summary>
internal enum Verification
{
    Off,
    WherePossible,
    Required,
}

/// <summary>What the transfers of one command have in common.</summary>
internal sealed record MoveSettings(IFileSystem Files)
{
    public FtpType Type { get; init; }

    public bool KeepReturns { get; init; }

    /// <summary>Gives a download the remote file's time.</summary>
    public bool Preserve { get; init; } = true;

    public Verification Verify { get; init; }

    public RateLimit? DownloadRate { get; init; }

    public RateLimit? UploadRate { get; init; }

    public bool IsExact => Type is FtpType.Binary or FtpType.Tenex;
}

/// <summary>Follows one file. Its calls may come from any thread, one at a time. Each is optional.</summary>
internal interface IMoveWatcher
{
    void Started() { }

    /// <summary>A reply on the way to the data.</summary>
    void Heard(FtpReply reply) { }

    /// <summary>The file's whole size, if known, and how much of it is in place already.</summary>
    void Sized(long? total, long start) { }

    /// <summary>How much of the file is in place.</summary>
    void Reached(long position) { }

    /// <summary>Something that the user should know although the move goes on.</summary>
    void Warn(string message) { }

    void Ended(MoveOutcome outcome) { }
}

/// <summary>How a move ended. A result with no bytes moved may be a file that was whole already.</summary>
internal sealed record MoveOutcome(FtpTransferResult? Result, Exception? Failure, TimeSpan Elapsed);

/// <summary>One file to be moved, in either direction.</summary>
internal abstract record FileMove(MoveSettings Settings, string Local, string Remote)
{
    public abstract bool IsUpload { get; }

    /// <summary>The size, where a listing has told it, for the progress of a whole job.</summary>
    public long? ExpectedSize { get; init; }

    /// <summary>Moves the file, trying again after passing faults. It has arrived whole if this returns.</summary>
    public abstract Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel);
}

/// <summary>Reports on the caller's thread, where <see cref="Progress{T}"/> would post each report elsewhere.</summary>
internal sealed class DirectProgress(Action<long> report) : IProgress<long>
{
    public void Report(long value) => report(value);
}
