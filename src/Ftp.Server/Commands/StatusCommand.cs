using Ftp.Server.Connections;
using Ftp.Server.Transfers;

namespace Ftp.Server.Commands;

/// <summary>STAT with no argument, between transfers.</summary>
internal sealed class StatusCommand(ControlChannel control, DataChannel data, SessionTls tls, LoginCommands login)
{
    public Reply Describe() => new(211, "FTP server status:")
    {
        Body =
        [
            $"Connected to {control.Remote}",
            login.Visitor is { IsGuest: false } user ? $"Logged in as {user.Identity}" : "Logged in anonymously",
            $"Type: {data.TypeName}; structure: file; mode: stream",
            $"Control connection: {tls.Description ?? "clear"}",
            $"Data connections: {(data.IsProtected ? "encrypted" : "clear")}",
            $"Next data connection: {data.Port}",
            $"Idle limit: {control.IdleTime.TotalSeconds} seconds",
        ],
    };
}
