namespace Ftp.Testing;

public enum ServerKind
{
    Vsftpd,
    ProFtpd,
    PureFtpd,
    Pyftpdlib,
}

/// <summary>vsftpd and ProFTPD insist that data connections resume the control connection's TLS session.</summary>
public enum ServerTls
{
    None,
    Explicit,

    /// <summary>Explicit, and no newer than TLS 1.2.</summary>
    Explicit12,

    /// <summary>Only vsftpd and ProFTPD can.</summary>
    Implicit,
}

public sealed record ServerOptions
{
    public ServerTls Tls { get; init; }

    /// <summary>Whether a server with TLS also lets clients in without it.</summary>
    public bool TlsIsOptional { get; init; }

    /// <summary><see cref="Certificates.Good"/> unless set.</summary>
    public TestCertificate? Certificate { get; init; }

    /// <summary>Asks for one from the test authority. Pure-FTPd cannot.</summary>
    public bool RequiresClientCertificate { get; init; }

    /// <summary>A loopback address, of either family.</summary>
    public string Host { get; init; } = "127.0.0.1";

    /// <summary>0 picks a free port.</summary>
    public int Port { get; init; }

    public int MaxClients { get; init; } = 200;

    /// <summary>The server's TZ.</summary>
    public string? Zone { get; init; }

    /// <summary>
    /// Lines of configuration for vsftpd and ProFTPD, arguments for Pure-FTPd, or Python for pyftpdlib, where
    /// <c>handler</c> is the handler class.
    /// </summary>
    public string Extra { get; init; } = "";
}
