using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Transfers;

namespace Ftp.Shell.Settings;

/// <summary>One option of <c>set</c>. Setting null restores the default.</summary>
internal sealed record Option(
    string Name, string Summary, Func<string?> Get, Action<string?> Set, params string[] Choices);

/// <summary>The options of <c>set</c> and <c>unset</c>.</summary>
internal sealed class OptionTable(ShellSettings s)
{
    public IReadOnlyList<Option> All => field ??=
    [
        Proxy("all_proxy", "A socks5://, socks5h:// or http:// proxy that carries every connection.",
            () => s.Proxies.All, value => s.Proxies.All = value),
        new("anonpass", "The password of anonymous logins.",
            () => s.AnonymousPassword, value => s.AnonymousPassword = value),
        new("compress", "Compress transfers with MODE Z, where the server has it.",
            () => Values.OnOff(s.Options.Compress),
            value => s.Options = s.Options with { Compress = Values.Switch(value ?? "off") }, "on", "off"),
        OneOf("editor", "The line editor: our own, or that of the ReadLine library.", ["builtin", "readline"],
            () => s.UsesReadLine ? 1 : 0, choice => s.UsesReadLine = choice == 1),
        new("encoding", "The encoding of names on the server.", () => s.Options.Encoding.WebName,
            value => s.Options = s.Options with { Encoding = Values.Encoding(value ?? "utf-8") },
            "utf-8", "latin1", "shift-jis", "gbk", "big5", "euc-kr", "cp1251", "cp1252"),
        Proxy("ftp_proxy", "An HTTP proxy that fetches ftp:// URLs.",
            () => s.Proxies.Ftp, value => s.Proxies.Ftp = value),
        Proxy("http_proxy", "The proxy for http:// URLs.", () => s.Proxies.Http, value => s.Proxies.Http = value),
        Proxy("https_proxy", "The proxy for https:// URLs.", () => s.Proxies.Https, value => s.Proxies.Https = value),
        new("keepalive",
            "Seconds between NOOPs during a transfer, for a gateway that ignores the TCP keep-alives which are always "
                + "sent.",
            () => Seconds(s.Options.NoopInterval),
            value => s.Options = s.Options with
            {
                NoopInterval = Values.Wait(value ?? "0") is { Ticks: > 0 } time ? time : null,
            }),
        new("no_proxy", "Hosts and domains that are reached without a proxy.",
            () => s.Proxies.Exceptions, value => s.Proxies.Exceptions = value),
        new("pager", "The command that shows long text.", () => s.Pager, value => s.Pager = value),
        OneOf("pasv-address", "Whether data goes to the control connection's host, or to the one that PASV names.",
            ["ignore", "trust"], () => s.Options.TrustPassiveAddress ? 1 : 0,
            choice => s.Options = s.Options with { TrustPassiveAddress = choice == 1 }),
        new("prompt", "The format of the prompt.", () => s.Prompt, value => s.Prompt = value),
        new("retries", "How often to try again after a fault without getting any further.",
            () => s.Retry.Retries.ToString(),
            value => s.Retry = s.Retry with
            {
                Retries = value is null ? new RetryPolicy().Retries : Values.Number(value, 0, 100_000),
            }),
        new("retry-wait",
            "Seconds between tries, in place of a pause that doubles. With it, a first connection is tried again too.",
            () => Seconds(s.Retry.Delay),
            value => s.Retry = s.Retry with { Delay = value is null ? null : Values.Wait(value) }),
        new("rprompt", "The format of a prompt at the right edge.",
            () => s.RightPrompt, value => s.RightPrompt = value),
        new("server-zone", "How far the server's clock is ahead of UTC, in LIST and, without MLSD, in MDTM too.",
            () => s.Options.ServerZone is { } zone ? $"{(zone < TimeSpan.Zero ? '-' : '+')}{zone:hh\\:mm}" : null,
            value => s.Options = s.Options with { ServerZone = value is null ? null : Values.Zone(value) }),
        new("ssh", "The command that SFTP runs in place of ssh, with its options.",
            () => s.SshCommand, value => s.SshCommand = value),
        new("timeout", "Seconds of silence after which a connection or a transfer has stalled; 0 waits for ever.",
            () => Seconds(s.Options.Timeout),
            value => s.Options = s.Options with
            {
                Timeout = value is null ? new FtpOptions().Timeout : Values.Timeout(value),
            }),
        OneOf("verify",
            "Compare checksums after each binary transfer: where the server can, or always, failing where it cannot.",
            ["off", "on", "required"], () => (int)s.Verify, choice => s.Verify = (Verification)choice),
    ];

    /// <summary>By name, or by a start that only one name has.</summary>
    public Option? Find(string name)
    {
        var matches = All.Where(option => option.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)).ToList();
        // "s" stood for server-zone before there was ssh.
        return matches is [var only] ? only
            : matches.Find(option => option.Name.Length == name.Length || option.Name == "server-zone");
    }

    private static string? Seconds(TimeSpan? time) =>
        time is null ? null : Math.Max(0, time.Value.TotalSeconds).ToString("0.###");

    private static Option Proxy(string name, string summary, Func<string?> get, Action<string?> set) =>
        new(name, summary, () => Secrets.HideInUrls(get()), set);

    // The first choice is the default.
    private static Option OneOf(string name, string summary, string[] choices, Func<int> get, Action<int> set) =>
        new(name, summary, () => choices[get()], value => set(value is null ? 0 : Pick(value, choices)), choices);

    private static int Pick(string value, string[] choices) =>
        Array.IndexOf(choices, value.ToLowerInvariant()) is >= 0 and var index
            ? index
            : throw Failure.Usage($"the value must be one of: {string.Join(", ", choices)}");
}
