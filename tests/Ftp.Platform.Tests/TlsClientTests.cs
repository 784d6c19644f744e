using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Ftp.Platform.Tls;

namespace Ftp.Platform.Tests;

/// <summary>What OpenSSL and its SslStream twin must both do.</summary>
[TestFixture(false, SslProtocols.Tls12)]
[TestFixture(false, SslProtocols.Tls13)]
[TestFixture(true, SslProtocols.Tls12)]
[TestFixture(true, SslProtocols.Tls13)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class TlsClientTests(bool isPortable, SslProtocols version) : IDisposable
{
    private static readonly TlsClientSettings Trusting = new(CaFile: Certificates.AuthorityFile);

    private readonly List<IDisposable> opened = [];

    public void Dispose() => opened.ForEach(each => each.Dispose());

    [Test]
    public async Task Bytes_go_both_ways_and_each_end_is_announced()
    {
        var bytes = Noise.Bytes(600_000);
        var (_, ours, theirs) = await ConnectAsync(Trusting, Certificates.Good);
        var echo = Task.Run(async () =>
        {
            await theirs.WriteAsync(await ReadAllAsync(theirs));
            await theirs.ShutdownAsync();
        });

        await ours.WriteAsync(bytes);
        await ours.ShutdownAsync(CancellationToken.None);

        Assert.That(await ReadAllAsync(ours), Is.EqualTo(bytes));
        Assert.That(ours.EndedCleanly, Is.True);
        Assert.That(ours.Facts.Protocol, Is.EqualTo(version == SslProtocols.Tls13 ? "TLSv1.3" : "TLSv1.2"));
        await echo;
    }

    [Test]
    public async Task A_cut_is_not_a_clean_end()
    {
        var (_, ours, theirs) = await ConnectAsync(Trusting, Certificates.Good);
        await theirs.WriteAsync(new byte[5]);
        await theirs.DisposeAsync();

        Assert.That(await ReadAllAsync(ours), Has.Length.EqualTo(5));
        Assert.That((ours.HasReceived, ours.EndedCleanly), Is.EqualTo((true, false)));
    }

    [Test]
    public async Task The_fault_of_a_certificate_is_told(
        [Values("None", "Expired", "WrongName", "UnknownIssuer")] string fault,
        [Values("localhost", "127.0.0.1")] string host)
    {
        var certificate = fault switch
        {
            "None" => Certificates.Good,
            "Expired" => Certificates.Expired,
            "WrongName" => Certificates.WrongName,
            _ => Certificates.SelfSigned(),
        };

        var (_, ours, theirs) = await ConnectAsync(Trusting, certificate, host);

        Assert.That(ours.Facts.Fault.ToString(), Is.EqualTo(fault));
        Assert.That(ours.Facts.Certificate, Is.EqualTo(theirs.LocalCertificate!.GetRawCertData()));
    }

    [Test]
    public async Task A_client_certificate_is_shown_when_it_is_asked_for([Values] bool asks, [Values] bool hasOne)
    {
        var settings = Trusting with { CertificateFile = hasOne ? Certificates.Client.CombinedFile : null };

        var (client, _, theirs) = await ConnectAsync(settings, Certificates.Good, asks: asks);

        // SslStream would have to give up resuming sessions to tell of a request that it cannot meet.
        Assert.That(client.WasAskedForCertificate, Is.EqualTo(asks && (hasOne || !isPortable)));
        Assert.That(theirs.RemoteCertificate?.Subject, Is.EqualTo(asks && hasOne ? "CN=client" : null));
    }

    [Test]
    public async Task A_greeting_in_clear_text_is_told_from_other_failures()
    {
        var (near, far) = await PairAsync();
        await far.WriteAsync("220 Ready\r\n"u8.ToArray());

        await Assert.ThatAsync(() => Create(Trusting, "localhost").HandshakeAsync(near, CancellationToken.None),
            Throws.TypeOf<ClearTextException>());
    }

    [Test]
    public void Files_that_cannot_be_used_are_refused_at_once()
    {
        TlsClientSettings[] bad =
        [
            new(CaFile: "/missing"),
            new(CaPath: "/missing"),
            new(CertificateFile: Certificates.Client.File),
            new(CertificateFile: Certificates.Client.File, KeyFile: Certificates.Good.KeyFile),
        ];

        foreach (var settings in bad)
            Assert.That(() => Create(settings, "localhost"), Throws.TypeOf<AuthenticationException>(), $"{settings}");
    }

    private static async Task<byte[]> ReadAllAsync(Stream stream)
    {
        using var all = new MemoryStream();
        await stream.CopyToAsync(all);
        return all.ToArray();
    }

    private T Kept<T>(T item) where T : IDisposable
    {
        opened.Add(item);
        return item;
    }

    private TlsClient Create(TlsClientSettings settings, string host) =>
        Kept<TlsClient>(isPortable ? new PortableTlsClient(settings, host) : new OpenSslClient(settings, host));

    private async Task<(Stream Near, Stream Far)> PairAsync()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var near = Kept(new TcpClient());
        await near.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        return (near.GetStream(), Kept(await listener.AcceptTcpClientAsync()).GetStream());
    }

    private async Task<(TlsClient Client, TlsStream Ours, SslStream Theirs)> ConnectAsync(
        TlsClientSettings settings, TestCertificate certificate, string host = "localhost", bool asks = false)
    {
        var (near, far) = await PairAsync();
        var (client, theirs) = (Create(settings, host), Kept(new SslStream(far)));
        var serving = theirs.AuthenticateAsServerAsync(new SslServerAuthenticationOptions
        {
            ServerCertificate = Kept(certificate.Load()),
            EnabledSslProtocols = version,
            AllowTlsResume = false,
            ClientCertificateRequired = asks,
            RemoteCertificateValidationCallback = (_, shown, _, _) => shown is null or { Subject: "CN=client" },
        });
        var ours = Kept(await client.HandshakeAsync(near, CancellationToken.None));
        await serving;
        return (client, ours, theirs);
    }
}
