using System.Collections.Concurrent;

namespace Ftp;

/// <summary>
/// What has been learnt about a server. Later and parallel connections to it share this, and so skip the probes and
/// the mistakes. They may race to learn the same fact, which does no harm.
/// </summary>
internal sealed class ServerHabits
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

    /// <summary>A server that does not say is taken for Unix, as nearly all are.</summary>
    public bool IsUnixLike => SystemType is null || SystemType.Contains("UNIX", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether paths are names joined by slashes.</summary>
    public bool HasSlashPaths => IsUnixLike || SystemType!.Contains("Windows", StringComparison.OrdinalIgnoreCase);

    public bool Offers(string feature) => Features?.Contains(feature) ?? false;

    /// <summary>Whether a command, or a form of one, has been seen to work; null if it has not been tried.</summary>
    public bool? Works(string command) => works.TryGetValue(command, out var known) ? known : null;

    public void Learn(string command, bool itWorks) => works[command] = itWorks;

    public void Forget(string command) => works.TryRemove(command, out _);
}
