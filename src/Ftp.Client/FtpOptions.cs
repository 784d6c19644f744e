using System.Net;
using System.Net.Sockets;
using System.Text;
using Ftp.Platform.Sockets;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ftp;

/// <summary>Which side opens data connections.</summary>
public enum FtpDataMode
{
    /// <summary>Passive, and active if the server refuses that.</summary>
    Automatic,

    /// <summary>The client connects: EPSV, PASV or LPSV.</summary>
    Passive,

    /// <summary>The server connects: EPRT, PORT or LPRT.</summary>
    Active,
}

/// <summary>How a client connects and behaves. The defaults suit most servers.</summary>
public sealed record FtpOptions
{
    /// <summary>The longest wait for a connection, for a reply, or for a transfer to move a byte.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Whether and how to use TLS.</summary>
    public FtpTlsOptions Tls { get; init; } = new();

    /// <summary>Which side opens data connections.</summary>
    public FtpDataMode DataMode { get; init; }

    /// <summary>
    /// Connects to the address that PASV names. By default data goes to the host of the control connection, as a
    /// server behind NAT often names a useless address, and a hostile one could name a third host.
    /// </summary>
    public bool TrustPassiveAddress { get; init; }

    /// <summary>
    /// The encoding of names on the server. A byte that is not valid in it appears as the lone surrogate U+DC00 plus
    /// its value, and is sent back as that byte, so every listed name can be used.
    /// </summary>
    public Encoding Encoding { get; init; } = Encoding.UTF8;

    /// <summary>Whether to send SYST, FEAT and OPTS, and to try pipelining. A few servers break on them.</summary>
    public bool Probe { get; init; } = true;

    /// <summary>Compresses transfers with MODE Z, where the server offers it.</summary>
    /// <remarks>Never an ASCII, appending or unique upload, nor one to a server that greets as ProFTPD.</remarks>
    public bool Compress { get; init; }

    /// <summary>Limits the host's addresses to IPv4 or IPv6.</summary>
    public AddressFamily AddressFamily { get; init; }

    /// <summary>The local address of every connection.</summary>
    public IPAddress? LocalAddress { get; init; }

    /// <summary>A <c>socks5://</c>, <c>socks5h://</c> or <c>http://</c> proxy that carries every connection.</summary>
    public Uri? Proxy { get; init; }

    /// <summary>Gets commands and replies at Debug level, and connections at Trace. Passwords are left out.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;

    /// <summary>
    /// How far the server's clock is ahead of UTC, in its listings and perhaps in MDTM, if that is known.
    /// </summary>
    public TimeSpan? ServerZone { get; init; }

    /// <summary>Whether to try EPSV and EPRT on IPv4.</summary>
    public bool ExtendedOnIPv4 { get; init; } = true;

    /// <summary>Whether to try EPSV and EPRT on IPv6.</summary>
    public bool ExtendedOnIPv6 { get; init; } = true;

    /// <summary>False leaves an active server to call the default data port of RFC 959.</summary>
    public bool SendPort { get; init; } = true;

    /// <summary>The send buffer of data sockets; 0 lets the kernel tune it.</summary>
    public int SendBuffer { get; init; }

    /// <summary>The receive buffer of data sockets; 0 lets the kernel tune it.</summary>
    public int ReceiveBuffer { get; init; }

    /// <summary>How often to send NOOP during a transfer. TCP keep-alives are sent in any case.</summary>
    public TimeSpan? NoopInterval { get; init; }

    internal DialOptions Dialing => new(Timeout, AddressFamily, LocalAddress, Proxy)
    {
        SendBuffer = SendBuffer,
        ReceiveBuffer = ReceiveBuffer,
        OnConnecting = Logger.Connecting,
    };
}
