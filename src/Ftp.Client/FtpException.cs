namespace Ftp;

/// <summary>
/// A failure of the server or the network. A failure of a stream that the caller passed in is never wrapped in one.
/// </summary>
public class FtpException : Exception
{
    internal FtpException(string message, Exception? cause = null) : base(message, cause)
    {
    }
}

/// <summary>The server said no. The connection can still be used.</summary>
public sealed class FtpRefusedException : FtpException
{
    internal FtpRefusedException(FtpReply reply) : base(reply.ToString()) => Reply = reply;

    /// <summary>What it said.</summary>
    public FtpReply Reply { get; }
}

/// <summary>The control connection could not be made, or is lost. The client is closed.</summary>
public sealed class FtpConnectionException : FtpException
{
    internal FtpConnectionException(string message, Exception? cause = null) : base(message, cause)
    {
    }

    /// <summary>The server's last words, such as a 421, if there were any.</summary>
    public FtpReply? Reply { get; internal init; }

    /// <summary>Whether the server fell silent for longer than <see cref="FtpOptions.Timeout"/>.</summary>
    public bool IsTimeout { get; internal init; }

    /// <summary>The command in hand is known not to have been carried out.</summary>
    internal bool NothingHappened { get; init; }

    /// <summary>The server went past a limit, and would do so again.</summary>
    internal bool IsPermanent { get; init; }

    /// <summary>It is the server that is out of reach, and not one command that went wrong.</summary>
    internal bool IsFinal => NothingHappened || IsPermanent || IsTimeout;

    /// <summary>The same loss, in a step that only leads up to the command in hand.</summary>
    internal FtpConnectionException BeforeAnythingHappened() =>
        new(Message, this) { Reply = Reply, IsTimeout = IsTimeout, IsPermanent = IsPermanent, NothingHappened = true };
}

/// <summary>A data connection failed, or moved less than the whole file. Trying again may work.</summary>
public sealed class FtpTransferException : FtpException
{
    internal FtpTransferException(string message, Exception? cause = null) : base(message, cause)
    {
    }

    /// <summary>Whether no byte moved for longer than <see cref="FtpOptions.Timeout"/>.</summary>
    public bool IsTimeout { get; internal init; }

    /// <summary>What was moved cannot be built on: the next try must start from the first byte.</summary>
    internal bool MustStartOver { get; init; }
}

/// <summary>TLS could not be set up as asked. No user name or password was sent without it.</summary>
public sealed class FtpTlsException : FtpException
{
    internal FtpTlsException(string message, Exception? cause = null) : base(message, cause)
    {
    }

    /// <summary>The server's certificate, if that is what was refused.</summary>
    public FtpCertificate? Certificate { get; internal init; }

    internal TlsCause Cause { get; init; }
}

/// <summary>What went wrong with TLS, for a program that knows the cure.</summary>
internal enum TlsCause
{
    Other,
    NotOffered,
    Demanded,
    Handshake,
    ClearText,
    ClientCertificate,
    BetweenServers,
}
