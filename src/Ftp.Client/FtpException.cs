using Ftp.Quirks;
using Ftp.Transfers;

namespace Ftp;

/// <summary>
/// A failure of the server or the network. A failure of a stream that the caller passed in is never wrapped in one.
/// </summary>
public class FtpException : StoreException
{
    internal FtpException(string message, Exception? cause = null, StoreError kind = StoreError.Refused)
        : base(kind, message, cause)
    {
    }

    /// <summary>No way of making a data connection worked.</summary>
    internal bool HasNoDataPort { get; set; }
}

/// <summary>The server said no. The connection can still be used.</summary>
public sealed class FtpRefusedException : FtpException
{
    /// <summary>Takes a reply for a refusal.</summary>
    public FtpRefusedException(FtpReply reply) : base(reply.ToString(), null, Refusals.KindOf(reply)) => Reply = reply;

    /// <summary>What it said.</summary>
    public FtpReply Reply { get; }

    /// <inheritdoc/>
    public override string Reason => Reply.Text;
}

/// <summary>The control connection could not be made, or is lost. The client is closed.</summary>
public sealed class FtpConnectionException : FtpException
{
    internal FtpConnectionException(string message, Exception? cause = null)
        : base(message, cause, StoreError.ConnectionLost)
    {
    }

    /// <summary>The server's last words, such as a 421, if there were any.</summary>
    public FtpReply? Reply { get; internal init; }

    /// <summary>Whether the server fell silent for longer than <see cref="FtpOptions.Timeout"/>.</summary>
    public bool IsTimeout { get; internal init; }

    /// <summary>The server never greeted, which is how one that waits for a TLS handshake looks.</summary>
    public bool MayNeedImplicitTls { get; internal init; }

    /// <inheritdoc/>
    public override bool IsTransient => !IsPermanent;

    /// <inheritdoc/>
    public override bool TimedOut => IsTimeout;

    /// <summary>A 421 is the server's word that it did not get to the command.</summary>
    public override bool MayHaveHappened => !NothingHappened && Reply is null;

    /// <inheritdoc/>
    public override bool IsFatal => NothingHappened || IsPermanent || IsTimeout;

    /// <summary>The command in hand is known not to have been carried out.</summary>
    internal bool NothingHappened { get; init; }

    /// <summary>The server went past a limit, and would do so again.</summary>
    internal bool IsPermanent { get; init; }

    /// <summary>The same loss, in a step that only leads up to the command in hand.</summary>
    internal FtpConnectionException BeforeAnythingHappened() => new(Message, this)
    {
        Reply = Reply,
        IsTimeout = IsTimeout,
        IsPermanent = IsPermanent,
        MayNeedImplicitTls = MayNeedImplicitTls,
        NothingHappened = true,
    };
}

/// <summary>A data connection failed, or moved less than the whole file. Trying again may work.</summary>
public sealed class FtpTransferException : FtpException
{
    internal FtpTransferException(string message, Exception? cause = null)
        : base(message, cause, StoreError.TransferFailed)
    {
    }

    /// <summary>Whether no byte moved for longer than <see cref="FtpOptions.Timeout"/>.</summary>
    public bool IsTimeout { get; internal init; }

    /// <inheritdoc/>
    public override StoreError Kind => MustStartOver ? StoreError.RestartRequired : StoreError.TransferFailed;

    /// <inheritdoc/>
    public override bool TimedOut => IsTimeout;

    /// <summary>What was moved cannot be built on: the next try must start from the first byte.</summary>
    internal bool MustStartOver { get; init; }
}

/// <summary>TLS could not be set up as asked. No user name or password was sent without it.</summary>
public sealed class FtpTlsException : FtpException
{
    internal FtpTlsException(string message, Exception? cause = null) : base(message, cause, StoreError.Security)
    {
    }

    /// <summary>The server's certificate, if that is what was refused.</summary>
    public FtpCertificate? Certificate { get; internal init; }

    /// <summary>What went wrong, for a program that knows what to do about it.</summary>
    public FtpTlsCause Cause { get; internal init; }
}

/// <summary>What went wrong with TLS.</summary>
public enum FtpTlsCause
{
    /// <summary>Nothing that has a name here.</summary>
    Other,

    /// <summary>TLS is required or expected, and the server has none.</summary>
    NotOffered,

    /// <summary>The server requires TLS, and it is turned off here.</summary>
    Demanded,

    /// <summary>The two sides agreed on no version or cipher, or the server fell silent.</summary>
    Handshake,

    /// <summary>The server sent clear text where TLS was due.</summary>
    ClearText,

    /// <summary>The server wants a client certificate, or another one.</summary>
    ClientCertificate,

    /// <summary>Two servers could not encrypt a copy between them.</summary>
    BetweenServers,

    /// <summary>No data connection has worked, and TLS may be the reason.</summary>
    DataConnection,

    /// <summary>The server wants data connections to resume the session, which here takes OpenSSL 3.</summary>
    SessionReuse,
}
