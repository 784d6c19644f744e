namespace Ftp.Platform.Tls;

/// <summary>Why a peer's certificate did not verify.</summary>
internal enum CertificateFault
{
    None,
    UnknownIssuer,
    Expired,
    NotYetValid,
    WrongName,
    Other,
}

/// <summary>What a handshake agreed on. The certificate is in DER, and null if the peer showed none.</summary>
internal sealed record TlsFacts(
    string Protocol, string Cipher, bool Resumed, byte[]? Certificate, CertificateFault Fault, string FaultText);

/// <summary>An encrypted connection, which owns the stream under it. One read and one write may run at once.</summary>
internal abstract class TlsStream : SequentialStream
{
    public abstract TlsFacts Facts { get; }

    /// <summary>Whether the end that a read returned was announced by the peer, and so is no cut.</summary>
    public bool EndedCleanly { get; protected set; }

    /// <summary>Whether any text has come. Under TLS 1.3, nothing else shows that the peer accepted us.</summary>
    public bool HasReceived { get; protected set; }

    /// <summary>Tells the peer that nothing more will be written.</summary>
    public abstract Task ShutdownAsync(CancellationToken cancel);
}
