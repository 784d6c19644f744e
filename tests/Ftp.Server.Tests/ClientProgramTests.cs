namespace Ftp.Server.Tests;

/// <summary>Each client, with its usual settings, sends a file, fetches another and lists both.</summary>
public sealed class ClientProgramTests : IDisposable
{
    private static readonly byte[] Up = Noise.Bytes(1_500_001, seed: 1), Down = Noise.Bytes(1_500_002, seed: 2);

    private readonly Scratch remote = new(), local = new();

    public ClientProgramTests()
    {
        local.Write("up", Up);
        remote.Write("down", Down);
    }

    public void Dispose()
    {
        remote.Dispose();
        local.Dispose();
    }

    [Test]
    public async Task Our_library([Values] bool tls, [Values(FtpDataMode.Passive, FtpDataMode.Active)] FtpDataMode mode)
    {
        using var server = Serve(tls);
        var options = new FtpOptions { DataMode = mode, Tls = new() { CaFile = Certificates.AuthorityFile } };
        await using var client = await FtpClient.ConnectAsync("127.0.0.1", server.Port, options);
        await client.LoginAsync();
        await client.UploadAsync(new MemoryStream(Up), "up");
        using (var file = File.Create(local.PathOf("down")))
            await client.DownloadAsync("down", file);
        var entries = (await client.ListAsync()).Entries;
        Assert.That(entries.Select(entry => entry.Size), Is.EqualTo([Down.Length, Up.Length]));
        Assert.That((await client.GetChecksumAsync("up"))?.Algorithm, Is.Not.Null);
        Check(string.Join(' ', entries.Select(entry => entry.Name)));
    }

    [Test]
    public void Our_shell([Values] bool tls, [Values("--passive", "--active")] string mode)
    {
        using var server = Serve(tls);
        Check(Run.Program(Repository.Dist("ftp"), "-ai", mode, "-z", $"CAfile={Certificates.AuthorityFile}")
            .With("127.0.0.1", $"{server.Port}").Input("put up\nmget d*\ndir\nbye\n"));
    }

    // Debian's tnftp has no FTP over TLS.
    [Test]
    public void Tnftp([Values("-p", "-A")] string mode)
    {
        using var server = Serve(tls: false);
        Check(Run.Program("tnftp", "-ai", mode, "127.0.0.1", $"{server.Port}").Input("put up\nmget d*\ndir\nbye\n"));
    }

    [Test]
    public void Lftp([Values] bool tls, [Values] bool passive)
    {
        using var server = Serve(tls);
        Check(Run.Program("lftp", "--norc", "-c", $"""
            set cmd:fail-exit yes; set net:max-retries 1; set ftp:passive-mode {passive}
            set ssl:ca-file {Certificates.AuthorityFile}; set ftp:ssl-force {tls}; set ftp:ssl-protect-data yes
            open -u ftp,me@ ftp://localhost:{server.Port}; put up; get down; cls -l
            """.Replace("True", "yes").Replace("False", "no")));
    }

    // curl 7.88 cannot combine TLS with active mode, whatever the server.
    [TestCase("--disable-epsv")]
    [TestCase("--ftp-port 127.0.0.1")]
    [TestCase("--ssl-reqd")]
    [TestCase("--ssl-reqd --tls-max 1.2")]
    public void Curl(string options)
    {
        using var server = Serve(tls: options.Contains("ssl"));
        Check(Run.Program("curl", ["-qsS", "--fail-early", "--noproxy", "*", "--cacert", Certificates.AuthorityFile])
            .With(options.Split(' '))
            .With("-T", "up", server.Url, "-o", "/dev/null", server.Url + "down", "-o", "down", server.Url));
    }

    [Test]
    public void Curl_makes_a_folder_whose_name_looks_like_a_pattern()
    {
        remote.Write("scan1/f", "precious");
        using var server = Serve(tls: false);
        Run.Program("curl", "-qgsS", "--noproxy", "*", "--ftp-create-dirs", "-T", "up", $"{server.Url}scan[1]/f")
            .In(local).Wait().Check();
        Assert.That(remote.ReadText("scan1/f"), Is.EqualTo("precious"));
        Assert.That(remote.Read("scan[1]/f").SequenceEqual(Up));
    }

    [Test]
    public void Python([Values] bool tls, [Values("passive", "active")] string mode)
    {
        using var server = Serve(tls);
        Check(Ftplib(server, mode).With(tls ? [Certificates.AuthorityFile] : []));
    }

    [Test]
    public void Python_as_it_comes_resumes_no_session_and_needs_noreuse()
    {
        using var server = Ftpd.Share(remote, ["--write", .. Ftpd.Tls, .. Ftpd.Z("secure noreuse")]);
        Check(Ftplib(server, "stock").With(Certificates.AuthorityFile));
    }

    private static Run Ftplib(Ftpd server, string mode) => Run.Program("/usr/bin/python3",
        Repository.PathOf("tests/Ftp.Server.Tests/Support/ftplib_round_trip.py"), $"{server.Port}", mode);

    private Ftpd Serve(bool tls) => Ftpd.Share(remote, tls ? ["--write", .. Ftpd.Tls, "-z", "secure"] : ["--write"]);

    private void Check(Run client) => Check(client.In(local).Env("HOME", local.Path).Wait().Check().Out);

    private void Check(string listing)
    {
        Assert.That(remote.Read("up").SequenceEqual(Up));
        Assert.That(local.Read("down").SequenceEqual(Down));
        Assert.That(listing, Does.Match(@"(?s)\bdown\b.*\bup\s*$"));
    }
}
