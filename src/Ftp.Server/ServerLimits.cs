namespace Ftp.Server;

/// <summary>
/// The fixed bounds on what one client may cost. ftpd(8) lists them, with those that options can move.
/// </summary>
internal static class ServerLimits
{
    /// <summary>Twice the longest path.</summary>
    public const int LineBytes = 8 << 10;

    /// <summary>Commands read ahead during a transfer, in search of an ABOR.</summary>
    public const int WaitingCommands = 256;

    public const int GlobAlternatives = 100;
    public const int GlobMatches = 100_000;

    /// <summary>
    /// For each name that a pattern is tried on, the product of their lengths; each folder counts too.
    /// </summary>
    public const long GlobSteps = 200_000_000;

    public const int RecursiveListingDepth = 100;

    /// <summary>SIZE in ASCII has to read the file.</summary>
    public const int AsciiSizeBytes = 10_240;

    /// <summary>
    /// For a motd, and for the passwd and group files inside a chroot, which its user may have written.
    /// </summary>
    public const int SmallFileBytes = 64 << 10;

    /// <summary>LOGIN_NAME_MAX. A longer name is never shown to PAM or the user database.</summary>
    public const int NameLength = 256;

    public const int CertificateFileBytes = 1 << 20;
    public const int UniqueNameTries = 1000;

    public static TimeSpan DataConnectTime => TimeSpan.FromSeconds(60);

    /// <summary>For a client to finish with a data connection that was refused.</summary>
    public static TimeSpan RefusedDataTime => TimeSpan.FromSeconds(5);

    /// <summary>For the login process to say goodbye before it is killed.</summary>
    public static TimeSpan LastReplyTime => TimeSpan.FromSeconds(5);

    public static TimeSpan FailedLoginPause => TimeSpan.FromSeconds(1);

    public static TimeSpan CertificateProgramTime => TimeSpan.FromSeconds(10);
}
