using Ftp.Server.Native;

namespace Ftp.Server.Options;

/// <summary>The part that a client's certificate plays in a login. The order is that of -z auth=N.</summary>
internal enum CertificateLogin
{
    Never,
    Sufficient,
    Only,
    WithPassword,
}

/// <summary>What the -z options asked for.</summary>
internal sealed class TlsOptions
{
    /// <summary>Null until an option says; TLS is then on if the default certificate exists.</summary>
    public bool? IsWanted { get; set; }

    public bool IsRequired { get; set; }
    public bool IsRequiredOfUsers { get; set; }
    public bool IsRefusedToGuests { get; set; }
    public bool AcceptsAuthTls { get; set; } = true;
    public bool AcceptsAuthSsl { get; set; } = true;
    public bool AcceptsFreshDataSessions { get; set; }
    public int AuthSslCode { get; set; } = 234;
    public CertificateLogin CertificateLogin { get; set; }
    public bool Debugs { get; set; }
    public string? LogFile { get; set; }

    /// <summary>The certificate's name is empty until an option or the default fills it.</summary>
    public TlsServerSettings Settings { get; set; } = new("");

    public bool IsOn => IsWanted == true;

    public bool IsRequiredOf(bool guest) => IsRequired || (IsRequiredOfUsers && !guest);

    /// <summary>
    /// Fills in the defaults once all options are read, and refuses those that contradict each other.
    /// </summary>
    public void Complete(string defaultCertificate, bool onByDefault)
    {
        if (Settings.CertificateFile == "")
            Settings = Settings with { CertificateFile = defaultCertificate };
        IsWanted ??= onByDefault && File.Exists(defaultCertificate);
        if (CertificateLogin != CertificateLogin.Never && Settings.Verification == ClientVerification.None)
            throw new UsageException("-z auth needs -z verify=1 or -z verify=2");
        if (Debugs && LogFile is null)
            throw new UsageException("-z debug needs -z logfile=FILE");
        if (IsRequiredOfUsers && !IsOn)
            throw new UsageException("-z refnu and -z nosecure would let no user in");
    }
}
