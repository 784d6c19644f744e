using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Options;

namespace Ftp.Server.Sessions;

/// <summary>The first reply on a connection.</summary>
internal static class Greeting
{
    public static Reply Plain(ServerOptions options, VirtualHost host) =>
        new(220, options.HidesHost ? "FTP server ready." : $"{host.Name} FTP server ({CommandLine.Version}) ready.");

    /// <summary>With the welcome text, or a 421 if a nologin file exists.</summary>
    public static Reply OfSystem(ServerOptions options, VirtualHost host) => NoLoginNotice(options) is { } notice
        ? new Reply(421, "Service not available.") { Notice = notice }
        : Plain(options, host) with { Notice = ConfigText.Read(host.Welcome) ?? [] };

    private static string[]? NoLoginNotice(ServerOptions options) =>
        ConfigText.Read(options.ConfigPath("nologin"))
        ?? (options.ConfigFolder is null ? ConfigText.Read("/var/run/nologin") : null);
}
