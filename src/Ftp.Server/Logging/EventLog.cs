using System.Net.Sockets;
using System.Text;
using Ftp.Platform.Descriptors;
using Ftp.Server.Options;

namespace Ftp.Server.Logging;

/// <summary>
/// Syslog, or standard error in its place. Every message is escaped here. A failure to log stops nothing.
/// </summary>
internal sealed class EventLog : IDisposable
{
    private const int FtpFacility = 11 << 3, PrivateAuthFacility = 10 << 3;
    private const int ErrorLevel = 3, NoticeLevel = 5, InfoLevel = 6, DebugLevel = 7;

    private readonly ServerOptions options;
    private Socket? syslog;
    private bool mayReconnect = true;

    public EventLog(ServerOptions options)
    {
        this.options = options;
        Reopen();
    }

    public bool Debugs => options.Debugs;

    public bool LogsActions => options.LogLevel >= 2;

    public void Reopen()
    {
        if (!options.LogsToStandardError)
            Connect();
    }

    /// <summary>To be called before a chroot, inside which the socket's path would be the user's to choose.</summary>
    public void KeepConnection() => mayReconnect = false;

    public void Error(string message) => Write(FtpFacility | ErrorLevel, message);

    public void Notice(string message) => Write(FtpFacility | NoticeLevel, message);

    public void Info(string message) => Write(FtpFacility | InfoLevel, message);

    /// <summary>For what only administrators should read, such as a name that may be a mistyped password.</summary>
    public void Private(string message) => Write(PrivateAuthFacility | NoticeLevel, message);

    /// <summary>Connections, logins and logouts, with -l.</summary>
    public void Session(string message)
    {
        if (options.LogLevel >= 1)
            Info(message);
    }

    /// <summary>Transfers and changes, with -ll.</summary>
    public void Action(string message)
    {
        if (LogsActions)
            Info(message);
    }

    public void Debug(string message)
    {
        if (Debugs)
            Write(FtpFacility | DebugLevel, message);
    }

    public void Dispose() => syslog?.Dispose();

    private void Write(int priority, string message)
    {
        var line = $"ftpd[{options.MonitorId ?? Environment.ProcessId}]: {LogText.Escape(message)}";
        if (options.LogsToStandardError)
        {
            WriteToStandardError($"{line}\n");
            return;
        }
        var datagram = Encoding.UTF8.GetBytes($"<{priority}>{LogText.Time(DateTimeOffset.Now)} {line}");
        // The log daemon may have been restarted.
        if (!TrySend(datagram) && mayReconnect)
        {
            Connect();
            TrySend(datagram);
        }
    }

    private bool TrySend(byte[] datagram) => syslog?.Send(datagram, SocketFlags.None, out _) > 0;

    private void Connect()
    {
        syslog?.Dispose();
        syslog = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { SendTimeout = 1000 };
        try
        {
            syslog.Connect(new UnixDomainSocketEndPoint(options.SyslogSocket ?? "/dev/log"));
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            syslog.Dispose();
            syslog = null;
        }
    }

    private static void WriteToStandardError(string line)
    {
        try
        {
            Descriptor.Write(2, Encoding.UTF8.GetBytes(line));
        }
        catch (IOException)
        {
            // The terminal or the pipe is gone.
        }
    }
}
