using System.Net.Sockets;

namespace Ftp.Server.Options;

/// <summary>The layouts of a transfer log, as xferlog(5) names them: anon, wu-orig and wu-ext.</summary>
internal enum TransferFormat
{
    Anonymous,
    Original,
    Extended,
}

/// <summary>What the command line asked for. Only its parser writes here.</summary>
internal sealed class ServerOptions
{
    /// <summary>The text of --help or --version, to be printed in place of serving.</summary>
    public string? Answer { get; set; }

    // Sharing a folder
    public string? SharedFolder { get; set; }
    public bool ShareIsWritable { get; set; }
    public string? ShareUser { get; set; }
    public string? PasswordFile { get; set; }

    // Listening
    public bool IsDaemon { get; set; }
    public bool StaysInForeground { get; set; }
    public bool ServesOneConnection { get; set; }

    /// <summary>Set only in a login process: the id of the process that it works for.</summary>
    public int? MonitorId { get; set; }

    public int InheritedSockets { get; set; }
    public HashSet<AddressFamily> Families { get; } = [];
    public List<string> ListenHosts { get; } = [];
    public int? Port { get; set; }
    public string? PidFile { get; set; }

    // Data connections
    public string? PassiveHost { get; set; }

    /// <summary>
    /// Port 0 is the kernel's choice, which grows slow once thousands of transfers have left their ports in TIME_WAIT.
    /// The default lies above the range that Linux hands out.
    /// </summary>
    public (int First, int Last) PassivePorts { get; set; } = (61000, 65535);

    public bool RefusesExtendedAddresses { get; set; }
    public bool TrustsAnyDataAddress { get; set; }

    // Access
    public string? LoginUser { get; set; }
    public bool AllowsRoot { get; set; }
    public bool GuestsOnly { get; set; }
    public bool GuestsMayModify { get; set; }
    public bool GuestsMakeNoFolders { get; set; }
    public bool GuestsDownloadNothing { get; set; }
    public bool IsWriteOnly { get; set; }
    public bool IsReadOnly { get; set; }
    public bool HidesHost { get; set; }
    public bool SyncsUploads { get; set; }
    public bool UploadsAtomically { get; set; }
    public int Umask { get; set; } = 0b000_010_010;
    public string? ConfigFolder { get; set; }
    public TlsOptions Tls { get; } = new();

    // Limits
    public int MostConnections { get; set; } = 500;
    public int? MostPerAddress { get; set; }
    public int MostLoginAttempts { get; set; } = 3;
    public int LoginSeconds { get; set; } = 60;
    public int IdleSeconds { get; set; } = 15 * 60;
    public int MostIdleSeconds { get; set; } = 2 * 60 * 60;

    // Logs
    public int LogLevel { get; set; }
    public bool Debugs { get; set; }
    public bool SkipsWtmp { get; set; }
    public TransferFormat? FileLogFormat { get; set; }
    public TransferFormat? SyslogFormat { get; set; }
    public bool RealPathsInAnonymousLog { get; set; }
    public bool RealPathsInWuLog { get; set; }
    public string LogFolder { get; set; } = "/var/log";
    public string? SyslogSocket { get; set; }

    public bool Listens => (IsDaemon || SharedFolder is not null) && !ServesOneConnection;

    public bool Detaches => IsDaemon && !StaysInForeground;

    /// <summary>Whoever shares a folder from a terminal is looking at that, not at the system's log.</summary>
    public bool LogsToStandardError =>
        SyslogSocket == "-" || (SyslogSocket is null && SharedFolder is not null && !Detaches);

    public string ConfigPath(string name) => Path.Join(ConfigFolder ?? "/etc", name);
}
