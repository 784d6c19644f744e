using System.Collections.Concurrent;

namespace Ftp.Quirks;

/// <summary>
/// What has been learnt about a server. Later and parallel connections to it share this, and so skip the probes and
/// the mistakes. They may race to learn the same fact, which does no harm.
/// </summary>
internal sealed class ServerCapabilities
{
    private readonly ConcurrentDictionary<string, bool> works = new();

    /// <summary>Null until SYST and FEAT have been answered or given up.</summary>
    public FtpFeatures? Features { get; set; }

    /// <summary>The text of the answer to SYST.</summary>
    public string? SystemType { get; set; }

    /// <summary>Whether it answers each of several commands sent at once; null until that has been tried.</summary>
    public bool? Pipelines { get; set; }

    /// <summary>It hung up on SYST or FEAT.</summary>
    public bool BreaksOnProbes { get; set; }

    /// <summary>It takes the byte 255 in a name as it is, where Telnet would have it doubled.</summary>
    public bool TakesRawIac { get; set; }

    /// <summary>It wants the data connection to be there before the command that uses it.</summary>
    public bool NeedsConnectionFirst { get; set; }

    /// <summary>ProFTPD takes compressed uploads at 40 KB a second, and garbles those that shrink well.</summary>
    public bool InflatesBadly { get; set; }

    /// <summary>It is known to list every folder whole.</summary>
    public bool NeverCapsListings { get; set; }

    /// <summary>The most entries that a STAT has shown. If there is a cap, it is no lower.</summary>
    public int LongestStatus { get; set; }

    /// <summary>A connection to it has had TLS, so no later one may go without.</summary>
    public bool HadTls { get; set; }

    /// <summary>A transfer under TLS has ended well, so if it demands session reuse, that can be had.</summary>
    public bool HasTakenTlsData { get; set; }

    /// <summary>Why TLS was given up for clear text, if it was.</summary>
    public string? TlsFailure { get; set; }

    /// <summary>It has refused a connection beyond this many.</summary>
    public int? ConnectionLimit { get; set; }

    /// <summary>How far the times in its LIST are ahead of UTC, once that has been seen.</summary>
    public TimeSpan? Zone { get; set; }

    /// <summary>
    /// Debian's vsftpd shifts MDTM by its zone too. Only a server that offers MLST, and so knows RFC 3659, is trusted
    /// without a look.
    /// </summary>
    public bool MdtmIsUtc { get => field || Offers("MLST"); set; }

    public bool HasTriedUploadTime { get; set; }

    /// <summary>On MVS, OS/400, VM and VMS a file is text unless the user says otherwise.</summary>
    public bool KeepsRecords => !IsUnixLike
        && SystemType!.Split(' ', ',')[0].ToUpperInvariant()
            is "MVS" or "Z/OS" or "OS/390" or "OS/400" or "VM" or "Z/VM"
            or "VM/CMS" or "VM/ESA" or "VMS" or "OPENVMS";

    /// <summary>A server that does not say is taken for Unix, as nearly all are.</summary>
    public bool IsUnixLike => SystemType is null || SystemType.Contains("UNIX", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether paths are names joined by slashes.</summary>
    public bool HasSlashPaths => IsUnixLike || SystemType!.Contains("Windows", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Many servers on Windows call themselves UNIX, and some of them say that it is only a likeness.
    /// </summary>
    public bool HasUnixText =>
        SystemType is not null && IsUnixLike && !SystemType.Contains("emulated", StringComparison.OrdinalIgnoreCase);

    public bool HasUniqueIds => Features?["MLST"]?.Contains("unique", StringComparison.OrdinalIgnoreCase) == true;

    public bool Offers(string feature) => Features?.Contains(feature) ?? false;

    /// <summary>Whether a command, or a form of one, has been seen to work; null if it has not been tried.</summary>
    public bool? Works(string command) => works.TryGetValue(command, out var known) ? known : null;

    public void Learn(string command, bool itWorks) => works[command] = itWorks;

    public void Forget(string command) => works.TryRemove(command, out _);
}
