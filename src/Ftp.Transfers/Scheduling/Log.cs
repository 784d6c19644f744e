using Microsoft.Extensions.Logging;

namespace Ftp.Transfers.Scheduling;

/// <summary>Everything that a job logs.</summary>
internal static partial class Log
{
    [LoggerMessage(200, LogLevel.Information, "copied {Source} to {Target}: {Bytes} bytes")]
    public static partial void Copied(this ILogger logger, string source, string target, long bytes);

    [LoggerMessage(201, LogLevel.Error, "{Failure}")]
    public static partial void Failed(this ILogger logger, string failure);

    [LoggerMessage(202, LogLevel.Warning, "{Warning}")]
    public static partial void Warned(this ILogger logger, string warning);
}
