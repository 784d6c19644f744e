using Ftp.Sftp.Packets;
using Microsoft.Extensions.Logging;

namespace Ftp.Sftp;

internal static partial class Log
{
    [LoggerMessage(200, LogLevel.Debug, "running {Command}")]
    public static partial void Running(this ILogger logger, string command);

    [LoggerMessage(201, LogLevel.Debug, "ssh said: {Line}")]
    public static partial void SshSaid(this ILogger logger, string line);

    [LoggerMessage(202, LogLevel.Debug, "---> {Type} {Path}")]
    public static partial void Sent(this ILogger logger, PacketType type, string path);
}
