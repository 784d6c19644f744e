using System.Net;
using Ftp.Control;
using Microsoft.Extensions.Logging;

namespace Ftp;

/// <summary>Everything that the library logs. A Request hides its own password.</summary>
internal static partial class Log
{
    // The ids from here to 199 are for TLS.
    private const int TlsEvents = 100;

    [LoggerMessage(1, LogLevel.Debug, "---> {Request}")]
    public static partial void Sent(this ILogger logger, Request request);

    [LoggerMessage(2, LogLevel.Debug, "<--- {Reply}")]
    public static partial void Received(this ILogger logger, FtpReply reply);

    [LoggerMessage(3, LogLevel.Trace, "connecting to {Address}")]
    public static partial void Connecting(this ILogger logger, EndPoint address);

    [LoggerMessage(4, LogLevel.Debug, "ignored a reply that answers no command: {Code}")]
    public static partial void IgnoredReply(this ILogger logger, int code);

    [LoggerMessage(5, LogLevel.Debug, "refused a data connection from {Address}")]
    public static partial void RefusedCaller(this ILogger logger, EndPoint? address);

    [LoggerMessage(6, LogLevel.Trace, "data connection closed after {Bytes} bytes")]
    public static partial void DataClosed(this ILogger logger, long bytes);

    [LoggerMessage(7, LogLevel.Debug, "the server drops pipelined commands; sending one at a time")]
    public static partial void NoPipelining(this ILogger logger);

    [LoggerMessage(
        TlsEvents, LogLevel.Debug, "TLS on the {Channel} connection: {Protocol}, {Cipher}, resumed: {Resumed}")]
    public static partial void Secured(
        this ILogger logger, string channel, string protocol, string cipher, bool resumed);

    [LoggerMessage(TlsEvents + 1, LogLevel.Debug, "AUTH {Mechanism} was answered with {Code}")]
    public static partial void Negotiated(this ILogger logger, string mechanism, int code);

    [LoggerMessage(TlsEvents + 2, LogLevel.Debug, "connecting again without TLS: {Reason}")]
    public static partial void GaveUpTls(this ILogger logger, string reason);
}
