using Ftp.Cli;
using Ftp.Cli.Trust;
using Ftp.Platform;
using Ftp.Shell.Names;
using Ftp.Transfers;

namespace Ftp.Shell.Settings;

/// <summary>Everything that flags, toggles and <c>set</c> can change. It holds values and does nothing.</summary>
internal sealed class ShellSettings
{
    // Connecting
    public FtpOptions Options { get; set; } = new();

    public RetryPolicy Retry { get; set; } = new();

    public bool ProtectData { get; set; } = true;

    /// <summary>Plain host names mean SFTP.</summary>
    public bool UsesSftp { get; set; }

    public string? SshCommand { get; set; }

    public TlsPolicy Tls { get; set; } = new();

    public int DefaultPort { get; set; }

    public bool AutoLogin { get; set; } = true;

    public bool Anonymous { get; set; }

    public string? AnonymousPassword { get; set; }

    /// <summary>
    /// Whether the user has said how data connections are made, so that a bare <c>passive</c> toggles.
    /// </summary>
    public bool HasChosenDataMode { get; set; }

    public bool UsesGate { get; set; }

    public string? GateHost { get; set; }

    public int? GatePort { get; set; }

    public ProxySettings Proxies { get; } = new();

    // Transfers
    /// <summary>Null until the user names one.</summary>
    public TransferType? Type { get; set; }

    public bool StripReturns { get; set; } = true;

    public bool Preserve { get; set; } = true;

    public Verification Verify { get; set; }

    /// <summary>Null is automatic.</summary>
    public int? Parallel { get; set; }

    public Throttle Downloads { get; } = new();

    public Throttle Uploads { get; } = new();

    /// <summary>For the next transfer only.</summary>
    public long RestartPoint { get; set; }

    public bool UniqueLocalNames { get; set; }

    public bool UniqueRemoteNames { get; set; }

    public bool Globbing { get; set; } = true;

    public bool Prompting { get; set; } = true;

    /// <summary>A script for the ftp.exe of Windows is being run.</summary>
    public bool ActsAsFtpExe { get; set; }

    /// <summary>A backslash in a local path separates folders.</summary>
    public bool HasDosPaths => ActsAsFtpExe || LocalSystem.HasDosPaths;

    public NameRules Names { get; private set; } = new();

    // Showing
    public bool Verbose { get; set; }

    public int Debug { get; set; }

    public bool Trace { get; set; }

    public bool Bell { get; set; }

    public bool Hash { get; set; }

    public long HashBytes { get; set; } = 1024;

    public bool Tick { get; set; }

    public bool Progress { get; set; }

    public bool QuoteControls { get; set; }

    public bool Editing { get; set; }

    public bool UsesReadLine { get; set; }

    public string? Pager { get; set; }

    public string? Prompt { get; set; }

    public string? RightPrompt { get; set; }

    /// <summary>A copy for one job, which later commands do not change. The speed limits stay shared.</summary>
    public ShellSettings Snapshot()
    {
        var copy = (ShellSettings)MemberwiseClone();
        copy.Names = Names with { };
        return copy;
    }

    /// <summary>Sets a limit from the words of <c>rate</c> or -T: a direction, a maximum and perhaps a step.</summary>
    public void SetRate(IReadOnlyList<string> words)
    {
        Throttle[] chosen = words is not { Count: 2 or 3 } ? [] : words[0].ToLowerInvariant() switch
        {
            "get" => [Downloads],
            "put" => [Uploads],
            "all" => [Downloads, Uploads],
            _ => [],
        };
        if (chosen.Length == 0)
            throw Failure.Usage("a rate is all, get or put, then the bytes per second, then perhaps a step");
        var (most, step) = (Values.Bytes(words[1]), words.Count == 3 ? Values.Bytes(words[2], 1 << 30) : 1024);
        foreach (var throttle in chosen)
            (throttle.Limit.BytesPerSecond, throttle.Increment) = (most, step);
    }
}

/// <summary>The speed limit of one direction, and the step by which signals change it.</summary>
internal sealed class Throttle
{
    public RateLimit Limit { get; } = new();

    public long Increment { get; set; } = 1024;

    /// <summary>Changes a limit that is set by so many steps, unless that would leave none.</summary>
    public void Nudge(int steps)
    {
        if (Limit.BytesPerSecond > 0 && Limit.BytesPerSecond + (steps * Increment) is > 0 and var changed)
            Limit.BytesPerSecond = changed;
    }
}

/// <summary>The proxies, each as the user wrote it.</summary>
internal sealed class ProxySettings
{
    public string? Ftp { get; set; }

    public string? Http { get; set; }

    public string? Https { get; set; }

    /// <summary>A SOCKS5 or HTTP proxy for every connection.</summary>
    public string? All { get; set; }

    public string? Exceptions { get; set; }
}
