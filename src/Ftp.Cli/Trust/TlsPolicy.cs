using Ftp.Cli.Sites;
using Ftp.Platform.Tls;

namespace Ftp.Cli.Trust;

/// <summary>What the -z options ask for.</summary>
internal sealed record TlsPolicy
{
    public const string Choices = "secure, implicit, nossl, certrequired, verify=N, pin=SHA256, CAfile=FILE, "
        + "CApath=DIR, cert=FILE, key=FILE, cipher=LIST, verbose, debug and authdebug";

    public const string PasswordVariable = "FTP_CERT_PASSWORD";

    public FtpTlsOptions Options { get; init; } = new();

    /// <summary>Set by verify= and certrequired, against what the mode implies.</summary>
    public bool? Verify { get; init; }

    /// <summary>If there are any, the certificate must be one of them.</summary>
    public IReadOnlyList<string> Pins { get; init; } = [];

    /// <summary>Show the certificate of each connection.</summary>
    public bool IsVerbose { get; init; }

    /// <summary>Log negotiation and handshakes.</summary>
    public bool IsDebugging { get; init; }

    /// <summary>Whether first use is not enough.</summary>
    public bool IsStrict => Verify ?? Options.Mode is FtpTlsMode.Required or FtpTlsMode.Implicit;

    public TlsClientSettings ClientSettings => new(Options.CaFile, Options.CaPath, Options.CertificateFile,
        Options.KeyFile, Options.Ciphers, Options.CertificatePassword);

    public int DefaultPort => Options.Mode == FtpTlsMode.Implicit ? Site.ImplicitPort : Site.UsualPort;

    /// <summary>What to do about a server that has turned this client away.</summary>
    public string ClientCertificateHint => Options.CertificateFile is { } file
        ? $"It may not trust the client certificate in {file}"
        : "Give it a client certificate with -z cert=FILE -z key=FILE, or -z cert=FILE.p12";

    /// <summary>Adds one -z option. Paths are made absolute, so that they outlast a change of folder.</summary>
    public TlsPolicy With(string option)
    {
        var (name, value) = option.Split('=', 2) is [var left, var right] ? (left, right) : (option, null);
        return (name.ToLowerInvariant(), value) switch
        {
            ("secure", null) => Requiring(),
            ("certrequired", null) => Requiring() with { Verify = true },
            ("implicit" or "ssl", null) => WithMode(FtpTlsMode.Implicit),
            ("nossl" or "!ssl", null) => WithMode(FtpTlsMode.Off),
            ("verbose", null) => this with { IsVerbose = true },
            ("debug" or "authdebug", null) => this with { IsDebugging = true },
            // The number is a set of OpenSSL's SSL_VERIFY flags. Whoever asks for a check wants TLS to be there too.
            ("verify", _) when uint.TryParse(value, out var flags) =>
                flags == 0 ? this with { Verify = false } : Requiring() with { Verify = true },
            ("pin", { } pin) => Requiring() with { Pins = [.. Pins, Fingerprint(pin)] },
            ("cafile" or "cacert", [_, ..]) => this with { Options = Options with { CaFile = Full(value) } },
            ("capath", [_, ..]) => this with { Options = Options with { CaPath = Full(value) } },
            ("cert", [_, ..]) => this with
            {
                Options = Options with { CertificateFile = Full(value), CertificatePassword = Password },
            },
            ("key", [_, ..]) => this with { Options = Options with { KeyFile = Full(value) } },
            ("cipher", [_, ..]) => this with { Options = Options with { Ciphers = value } },
            _ => throw Failure.Usage($"-z {option} is not understood; the options are {Choices}"),
        };
    }

    public TlsPolicy WithMode(FtpTlsMode mode) => this with { Options = Options with { Mode = mode } };

    public TlsPolicy Requiring() => Options.Mode == FtpTlsMode.Implicit ? this : WithMode(FtpTlsMode.Required);

    // Not an option, since other users can read a command line.
    private static string? Password() => Environment.GetEnvironmentVariable(PasswordVariable);

    private static string Full(string path) =>
        path.Contains('\0') ? throw Failure.Usage("a file's name cannot hold a NUL") : Path.GetFullPath(path);

    private static string Fingerprint(string text) => KnownCertificates.ParseFingerprint(text)
        ?? throw Failure.Usage("-z pin= takes a certificate's SHA-256 fingerprint: 64 hexadecimal digits");
}
