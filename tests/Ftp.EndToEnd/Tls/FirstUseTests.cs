namespace Ftp.EndToEnd.Tls;

public class FirstUseTests : TlsFixture
{
    private readonly TestCertificate first = Certificates.SelfSigned();

    [Test]
    public async Task A_certificate_that_does_not_verify_is_remembered_without_a_word()
    {
        await using var front = new TlsFront(Protecting(), first);

        var result = Ftp(front, "").Check();

        Assert.That(result.Out + result.Error, Is.Empty);
        Assert.That(Program.Home.ReadText(Store),
            Is.EqualTo($"ftp-certificates 1\n127.0.0.1 {front.Port} {FingerprintOf(first)} seen\n"));
    }

    [Test]
    public async Task Debugging_shows_the_first_use_and_only_the_first()
    {
        await using var front = new TlsFront(Protecting(), first);

        Assert.That(Ftp(front, "", "-d").Error, Does.Contain("remembered now").And.Contain(FingerprintOf(first)));
        Assert.That(Ftp(front, "", "-d").Error, Is.Empty);
    }

    [Test]
    public async Task A_person_at_a_terminal_is_told_of_the_first_use_and_not_asked()
    {
        await using var front = new TlsFront(Protecting(), first);
        var variables = new Dictionary<string, string?> { ["HOME"] = Program.Home.Path };

        using var window = new Tmux([Repository.Dist("ftp"), "-n", "127.0.0.1", $"{front.Port}"], variables);

        Assert.That(window.WaitFor("ftp>"), Does.Contain($"SHA-256: {FingerprintOf(first)}"));
    }

    [Test]
    public async Task A_changed_certificate_is_refused_before_the_user_name_until_it_is_trusted()
    {
        await using var front = new TlsFront(Protecting(), first);
        Ftp(front, "").Check();
        front.Certificate = Certificates.SelfSigned();

        AssertRefused(Ftp(front, ""), "has changed", $"tls trust 127.0.0.1 {front.Port}");
        Assert.That(front.Server.Verbs, Has.One.EqualTo("USER"));

        var trust = Program.With().Input($"tls trust 127.0.0.1 {front.Port}").Wait().Check();
        Assert.That(trust.Out, Does.Contain(FingerprintOf(front.Certificate)));
        Assert.That(Ftp(front, "", "-z", "secure").Status, Is.Zero);
    }

    [Test]
    public async Task A_certificate_that_verified_cannot_give_way_to_one_that_does_not()
    {
        await using var front = new TlsFront(Protecting());
        Ftp(front, "", Secure).Check();
        front.Certificate = first;

        AssertRefused(Ftp(front, ""), "has changed");
    }

    [Test]
    public async Task Trust_without_a_host_takes_the_certificate_that_was_just_refused()
    {
        await using var front = new TlsFront(Protecting(), first);
        using var shell = Program.With("-n", "-z", "secure", "127.0.0.1", $"{front.Port}").Start();
        shell.WaitFor("unknown issuer");
        front.Certificate = Certificates.SelfSigned();

        shell.Write("tls trust\ntls list\n");

        Assert.That(shell.Wait().Out, Does.EndWith($"127.0.0.1 {front.Port} {FingerprintOf(first)} trusted\n"));
    }

    [Test]
    public void Trust_finds_the_certificate_of_an_implicit_port()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Implicit);

        Program.With().Input($"tls trust {server.Host} {server.Port}").Wait().Check();

        Assert.That(Ftp(server, "pwd", "-z", "implicit").Status, Is.Zero);
    }

    [Test]
    public async Task First_use_is_not_enough_for_secure()
    {
        await using var front = new TlsFront(Protecting(), first);
        Ftp(front, "").Check();

        AssertRefused(Ftp(front, "", "-z", "secure"), "unknown issuer");
    }

    [TestCase("-C")]
    [TestCase("-c")]
    public async Task TLS_that_has_vanished_is_refused_before_the_user_name_until_it_is_forgotten(string probing)
    {
        await using var front = new TlsFront(Protecting(), first);
        Ftp(front, "").Check();
        front.Certificate = null;

        AssertRefused(Ftp(front, "", probing), "it did before", $"tls forget 127.0.0.1 {front.Port}");
        Assert.That(front.Server.Verbs, Has.One.EqualTo("USER"));

        Program.With().Input($"tls forget 127.0.0.1 {front.Port}").Wait().Check();
        Assert.That(Ftp(front, "get a", probing).Status, Is.Zero);
    }

    [Test]
    public async Task With_nowhere_to_remember_it_the_certificate_still_holds_for_a_new_connection()
    {
        await using var front = new TlsFront(Protecting().On("CWD", Act.HangUp()), first);
        Program.Home.Write(".local", "not a folder");
        using var shell = Program.Script("127.0.0.1", front.Port, "u p", "", "-d").Start();
        shell.WaitFor("cannot be remembered");
        front.Certificate = Certificates.SelfSigned();

        shell.Write("cd elsewhere\n");

        AssertRefused(shell.Wait(), "has changed");
        Assert.That(front.Server.Verbs, Has.One.EqualTo("USER"));
    }

    [Test]
    public async Task Clients_that_run_at_once_lose_none_of_each_others_entries()
    {
        var fronts = Enumerable.Range(0, 6).Select(_ => new TlsFront(Protecting(), first)).ToList();

        await Task.WhenAll(fronts.Select(async front =>
        {
            await using (front)
                (await Program.Script("127.0.0.1", front.Port, "u p", "").WaitAsync()).Check();
        }));

        Assert.That(Program.Home.ReadText(Store).Split('\n'), Has.Exactly(6).EndsWith(" seen"));
    }

    [Test]
    public async Task A_damaged_file_is_named_with_its_line_and_left_alone()
    {
        const string Damaged = "ftp-certificates 1\n127.0.0.1 21\n";
        await using var front = new TlsFront(Protecting(), first);
        var path = Program.Home.Write(Store, Damaged);

        AssertRefused(Ftp(front, ""), $"{path}:2");
        Assert.That(Program.Home.ReadText(Store), Is.EqualTo(Damaged));
    }
}
