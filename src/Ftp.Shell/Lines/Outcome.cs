using Ftp.Cli;
using Ftp.Shell.Output;
using Ftp.Transfers;

namespace Ftp.Shell.Lines;

/// <summary>A failure that has been shown already, and only has to be counted.</summary>
internal sealed class ShownFailure(ExitCode code, Exception? cause = null) : Failure(code, "failed", cause);

/// <summary>
/// A failure whose message is one of the classic status lines, which go to standard output as they are.
/// </summary>
internal class PlainFailure(ExitCode code, string lines) : Failure(code, lines);

/// <summary>Decides what a failure means for the script and for the exit status.</summary>
internal sealed class Outcome(Printer printer)
{
    private int tolerating;

    /// <summary>Every failure counts, and the first ends the script.</summary>
    public bool IsStrict { get; init; }

    /// <summary>That of the first failure that counted.</summary>
    public ExitCode Status { get; private set; }

    public bool StopsAtFailure => IsStrict && tolerating == 0;

    public bool IsTolerating => tolerating > 0;

    /// <summary>Until it is disposed of, failures neither count nor stop anything.</summary>
    public IDisposable Tolerate() => new Tolerance(this);

    /// <summary>Shows a failure and records it.</summary>
    /// <exception cref="ShownFailure">It is to end the script.</exception>
    public void Handle(Exception failure, bool isOfTransfer, string? place = null, string? hint = null)
    {
        printer.Failure(failure);
        if (hint is not null)
            printer.Warn(hint);
        var code = Failure.CodeOf(failure);
        // Old scripts make folders that exist and delete files that do not, on purpose.
        var isOfAccess = failure is not PlainFailure && code is ExitCode.Connection or ExitCode.Login or ExitCode.Tls;
        var counts = IsStrict || isOfTransfer || isOfAccess
            || failure is StoreException { Kind: StoreError.TransferFailed, InnerException: not FtpRefusedException }
            and not FtpRefusedException;
        if (counts && tolerating == 0)
            Record(code);
        if (!StopsAtFailure)
            return;
        if (place is not null)
            printer.Warn($"stopped at {place}");
        throw new ShownFailure(code);
    }

    public void Record(ExitCode code) =>
        Status = Status == ExitCode.Success || code == ExitCode.Interrupted ? code : Status;

    private sealed class Tolerance : IDisposable
    {
        private readonly Outcome outcome;

        public Tolerance(Outcome outcome) => (this.outcome = outcome).tolerating++;

        public void Dispose() => outcome.tolerating--;
    }
}
