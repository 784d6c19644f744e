using System.Net;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Options;

namespace Ftp.Server.Config;

/// <summary>What depends on the address that a client called: a line of ftphosts, or the defaults.</summary>
internal sealed record VirtualHost(string Name, string TransferLog, string Welcome)
{
    public string GuestAccount { get; init; } = "ftp";

    /// <summary>The anonymous area, where it is not the account's own.</summary>
    public string? GuestFolder { get; init; }

    /// <summary>A path as the session sees it after login; null for the usual one.</summary>
    public string? Motd { get; init; }

    public static VirtualHost Default(ServerOptions options) =>
        new(Environment.MachineName, Path.Join(options.LogFolder, "ftpd"), options.ConfigPath("ftpwelcome"));

    public static VirtualHost For(IPAddress local, ServerOptions options, EventLog log) =>
        ReadAll(options).FirstOrDefault(host => host.Has(local, log)) ?? Default(options);

    public static List<VirtualHost> ReadAll(ServerOptions options)
    {
        if (options.ConfigFolder is { } folder && !Directory.Exists(folder))
            throw new SetupException($"cannot use --config-dir {folder}: there is no such folder");
        var path = options.ConfigPath("ftphosts");
        return Parse(ConfigText.Read(path) ?? [], Default(options), path);
    }

    public static List<VirtualHost> Parse(IEnumerable<string> lines, VirtualHost defaults, string path) =>
        [.. ConfigText.Entries(lines).Select(line => FromWords(ConfigText.Words(line.Text), defaults)
            ?? throw new SetupException($"{path}, line {line.Number}: expected HOST USER[:DIR] LOG WELCOME MOTD"))];

    private static VirtualHost? FromWords(string[] words, VirtualHost defaults)
    {
        words = [.. words.TakeWhile(word => !word.StartsWith('#'))];
        var guest = words.ElementAtOrDefault(1)?.Split(':', 2) ?? [];
        if (words.Length > 5)
            return null;
        return new(words[0], Given(words, 2) ?? defaults.TransferLog, Given(words, 3) ?? defaults.Welcome)
        {
            GuestAccount = Given(guest, 0) ?? defaults.GuestAccount,
            GuestFolder = Given(guest, 1),
            Motd = Given(words, 4),
        };

        static string? Given(string[] fields, int index) =>
            fields.ElementAtOrDefault(index) is { } field and not ("" or "-") ? field : null;
    }

    // One host whose name has lapsed must not take the others down with it.
    private bool Has(IPAddress local, EventLog log)
    {
        try
        {
            return Addresses.Resolve(Name).Any(address => Addresses.AreSame(address, local));
        }
        catch (SetupException failure)
        {
            log.Error($"ftphosts: {failure.Message}");
            return false;
        }
    }
}
