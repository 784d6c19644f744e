using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Cli.Trust;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class TlsCommands(
    Connections connections, Opening opening, KnownCertificates known, ShellSettings settings, Printer printer)
{
    public Command[] All =>
    [
        new("tls", "Show the connection's encryption, or manage remembered certificates.", Traits.Proxy,
            [
                Choice("trust", "forget", "list").Optional, new Argument("host", ArgumentKind.Host).Optional,
                Text("port").Optional,
            ],
            RunAsync)
        {
            Details = "trust accepts the certificate that a host shows, also under -z secure: compare the fingerprint "
                + "with its owner's. forget drops what is remembered of a host. Without a host, both mean the one "
                + "that was last opened.",
            Example = "tls trust ftp.example.org",
        },
        new("prot", "Show or set whether data connections are encrypted.", Traits.Query,
            [Choice("private", "clear").Optional], ProtectAsync) { Example = "prot clear" },
        new("ccc", "Stop encrypting commands, for a firewall that must read them.", Traits.Query, [], ClearAsync)
        {
            Details = "Give it after the login. The password and the files stay encrypted, but from then on anyone "
                + "on the path can read and change commands and replies.",
        },
    ];

    private async Task RunAsync(Call call)
    {
        switch (call.Optional(0))
        {
            case null:
                Show(connections.Require(call));
                break;
            case "list":
                known.All().ForEach(entry => printer.Line(entry.ToString()));
                break;
            case "trust":
                await TrustAsync(call);
                break;
            case "forget":
                var (host, port) = PlaceOf(call);
                printer.Line(known.Update(host, port, _ => null) is null
                    ? $"Nothing is remembered of {host} port {port}."
                    : $"Forgot the certificate of {host} port {port}.");
                break;
            default:
                throw call.Misuse();
        }
    }

    private void Show(Connection connection)
    {
        printer.Line(connection.DescribeChannels());
        if ((connection as FtpConnection)?.Store.Client?.Tls is not { } tls)
            return;
        printer.Line($"Protocol: {tls.Protocol}; Cipher: {tls.Cipher}");
        CertificateText.Describe(tls.Certificate).ForEach(printer.Line);
    }

    private (string Host, int Port) PlaceOf(Call call)
    {
        if (call.Optional(1) is { } host)
        {
            var site = Site.Parse(host, call.Optional(2) is { } port ? Values.Port(port) : null);
            return (site.Host, opening.PortOf(site));
        }
        return connections.Find(call.OnProxy) is FtpConnection { Store: var store } ? (store.Host, store.Port)
            : opening.LastTried is { } last ? (last.Host, last.Port)
            : throw call.Misuse("no host has been opened; name one");
    }

    // The certificate that the user has been shown is the one to trust, and not whichever comes next.
    private async Task TrustAsync(Call call)
    {
        var (host, port) = PlaceOf(call);
        var store = (connections.Find(call.OnProxy) as FtpConnection)?.Store;
        var refused = opening.LastTried is { } last && (last.Host, last.Port) == (host, port) ? last.Refused : null;
        var inUse = (store?.Host, store?.Port) == (host, port) ? store?.Client?.Tls?.Certificate : null;
        var certificate = refused ?? inUse ?? await FetchAsync(host, port, call.Cancel);
        known.Update(host, port, _ => new KnownCertificate(host, port, certificate.Fingerprint, TrustLevel.Trusted));
        printer.Line($"Trusting this certificate for {host} port {port}:");
        CertificateText.Describe(certificate).ForEach(line => printer.Line($"  {line}"));
    }

    private async Task<FtpCertificate> FetchAsync(string host, int port, CancellationToken cancel)
    {
        await using var client = await SecureDialling.ConnectAsync(port, settings.Tls, (_, policy) =>
            FtpClient.ConnectAsync(host, port, settings.Options with
            {
                Tls = policy.Options with { AcceptCertificate = _ => true },
                Proxy = Proxies.Tunnel(settings.Proxies, host, port),
            }, cancel));
        return client.Tls!.Certificate;
    }

    private async Task ClearAsync(Call call)
    {
        if (connections.Require(call) is not FtpConnection { Store.Client.Tls: not null } ftp)
            throw Failure.Usage("this connection has no TLS");
        if (!ftp.IsLoggedIn)
            throw Failure.Usage("log in first, or the password would go in the clear");
        if (!ftp.Commands.IsControlCleared)
            printer.Reply(await ftp.ExpectAsync("CCC", call.Cancel));
        printer.Note(ftp.DescribeChannels());
    }

    private async Task ProtectAsync(Call call)
    {
        var connection = connections.Require(call);
        if (call.Optional(0)?.ToLowerInvariant() is { } level && connection is FtpConnection ftp)
        {
            var encrypt = level switch
            {
                "private" or "p" or "on" => true,
                "clear" or "c" or "off" => false,
                _ => throw call.Misuse(),
            };
            if (ftp.Store.Client?.Tls is null)
                throw new Failure(encrypt ? ExitCode.Tls : ExitCode.Usage, "this connection has no TLS");
            var reply = await ftp.ProtectDataAsync(encrypt, call.Cancel);
            if (reply.Kind != FtpReplyKind.Completed)
            {
                var refusal = new FtpRefusedException(reply);
                throw encrypt ? new Failure(ExitCode.Tls, "the data stays unprotected", refusal) : refusal;
            }
            settings.ProtectData = encrypt;
        }
        printer.Line(connections.Require(call).DescribeChannels());
    }
}
