namespace Ftp.EndToEnd.Sftp;

[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class SftpTests : IDisposable
{
    private const string Url = $"sftp://{SftpServer.Alias}";

    private readonly FtpProgram ftp = new();

    [Test]
    public void An_old_script_runs_with_one_more_flag([Values] SftpKind kind)
    {
        using var server = new SftpServer(kind);
        server.Root.Write("in/dos.txt", "a\r\nb\r");
        ftp.Local.Write("up.bin", "x\r\n");

        var result = Ftp(server, "-inv", "--sftp", server.Host, $"{server.Port}").Input($"""
            user {server.User} {server.Password}
            passive
            cd in
            ascii
            mget *.txt
            binary
            put up.bin
            rename up.bin done.bin
            chmod 600 done.bin
            bye
            """).Wait().Check();

        Assert.That(
            (ftp.Local.ReadText("dos.txt"), server.Root.ReadText("in/done.bin")), Is.EqualTo(("a\nb\r", "x\r\n")));
        Assert.That(File.GetUnixFileMode(server.Root.PathOf("in/done.bin")), Is.EqualTo((UnixFileMode)0b110_000_000));
        Assert.That(
            string.Join(' ', result.Out.Split('\n')
                .Where(line => line is ['2', _, _, ' ', >= 'A' and <= 'Z', ..]).Select(l => l[..3])),
            Is.EqualTo("230 250 200 226 200 226 250 200 221"));
    }

    [Test]
    public void Every_way_of_logging_in_from_a_script_works(
        [Values] SftpKind kind,
        [Values("-n|quote USER @\nquote PASS %", "-n|user @\n%", "-i|user @ %", "-i|@\n%")] string way)
    {
        using var server = new SftpServer(kind);
        server.Root.Write("f", "x");
        var login = way[3..].Replace("@", server.User).Replace("%", server.Password);

        var result = Ftp(server, way[..2], "--sftp", server.Host, $"{server.Port}").Input($"{login}\nget f\n").Wait();

        Assert.That((result.Status, result.Out + result.Error, ftp.Local.ReadText("f")), Is.EqualTo((0, "", "x")));
    }

    [Test]
    public void Letters_change_the_mode_that_a_file_has()
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        var file = server.Root.Write("f", "");

        Ftp(server, Url).Input("chmod 640 f\nchmod u+x,g-r f\n").Wait().Check();

        Assert.That(Convert.ToString((int)File.GetUnixFileMode(file), 8), Is.EqualTo("700"));
    }

    [Test]
    public void A_password_that_is_not_UTF_8_reaches_ssh_as_it_was_saved()
    {
        ftp.Local.Write("spy", """exec "$SSH_ASKPASS" "u@host's password: " >given""");
        byte[] password = [(byte)'p', 0xE4, (byte)'\n'];

        ftp.With("-n", "--sftp").Input([.. "set ssh \"sh spy\"\nopen host\nuser u "u8, .. password]).Wait();

        Assert.That(ftp.Local.Read("given"), Is.EqualTo(password));
    }

    [Test]
    public void A_password_reaches_an_alias_and_no_command_line_environment_log_or_file()
    {
        using var server = new SftpServer(SftpKind.ProFtpd);
        using var temporary = new Scratch();
        ftp.Local.Write("spy", """{ echo "$@"; env; } >>spied; exec ssh "$@" """);

        var result = Ftp(server, "-dn", "--sftp").Env("TMPDIR", temporary.Path)
            .Input($"set ssh \"sh spy\"\nopen {SftpServer.Alias}\nuser {server.User} {server.Password}\npwd\n")
            .Wait().Check();

        Assert.That(ftp.Local.ReadText("spied"), Does.Contain("SSH_ASKPASS"));
        Assert.That(ftp.Local.ReadText("spied") + result, Does.Not.Contain(server.Password));
        Assert.That(Directory.GetFileSystemEntries(temporary.Path, "ftp-*"), Is.Empty);
    }

    [Test]
    public void Ciphers_are_reordered_only_if_the_user_has_chosen_none([Values] bool hasChosen)
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        if (hasChosen)
            File.AppendAllText(server.Configuration, "Host *\nCiphers chacha20-poly1305@openssh.com,aes256-ctr\n");
        var hasAes = System.Runtime.Intrinsics.X86.Aes.IsSupported || System.Runtime.Intrinsics.Arm.Aes.IsSupported;

        var result = Ftp(server, "-d", "--execute", "pwd", Url).Wait().Check();

        Assert.That(
            $"{result}".Contains("-oCiphers=aes256-gcm@openssh.com,chacha20"), Is.EqualTo(hasAes && !hasChosen));
    }

    [TestCase(":wrong", "the password was not accepted")]
    [TestCase("", "there is no password to give")]
    public void A_login_that_fails_says_why_and_waits_for_nobody(string password, string reason)
    {
        using var server = new SftpServer(SftpKind.ProFtpd);

        using var running = Ftp(server, $"sftp://{server.User}{password}@{SftpServer.Alias}/f").Start();
        var result = running.Wait(closeInput: false);

        Assert.That(result.Status, Is.EqualTo(4));
        Assert.That(result.Error, Does.Contain(reason));
    }

    [Test]
    public void An_unknown_host_key_is_refused_when_nobody_can_be_asked()
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        File.WriteAllText(server.KnownHosts, "");

        var result = Ftp(server, Url).Env("FTP_PASSWORD", "yes").Input("yes\npwd\n").Wait();

        Assert.That(result.Status, Is.EqualTo(5));
        Assert.That(result.Error, Does.Contain("Host key verification failed"));
        Assert.That(File.ReadAllText(server.KnownHosts), Is.Empty);
    }

    [Test]
    public void A_person_is_asked_about_the_host_key_and_the_passphrase_and_Ctrl_C_keeps_the_session()
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        server.Root.Write("big", Noise.Bytes(3_000_000));
        File.WriteAllText(server.KnownHosts, "");
        Run.Program("ssh-keygen", "-p", "-a", "1", "-N", "open sesame", "-f", server.KeyFile).Wait().Check();
        var variables = new Dictionary<string, string?> { ["PATH"] = server.SearchPath, ["HOME"] = ftp.Home.Path };
        using var terminal = new Tmux(
            [Repository.Dist("ftp"), "-T", "get,20k", Url], variables, ftp.Local.Path, 120, 40);

        terminal.WaitFor("continue connecting");
        terminal.TypeLine("yes");
        terminal.WaitFor("Enter passphrase");
        terminal.TypeLine("open sesame");
        terminal.WaitFor("230 ");
        terminal.TypeLine("get big");
        terminal.WaitFor("150 ");
        terminal.Press("C-c");
        terminal.WaitFor(screen => screen.EndsWith("ftp>", StringComparison.Ordinal));
        terminal.TypeLine("size big");

        // A new ssh would have asked for the passphrase again.
        Assert.That(terminal.WaitFor("213 3000000"), Does.Contain("? yes").And.Not.Contain("sesame"));
    }

    [TestCase("nlist", "b.csv d")]
    [TestCase("nlist -a", ".h b.csv d")]
    [TestCase("nlist d", "d/new.csv d/old.csv")]
    [TestCase("nlist \"-tr d/*.csv\"", "d/old.csv d/new.csv")]
    [TestCase("ls d/old.csv", "d/old.csv")]
    [TestCase("ls -R", "b.csv d d: new.csv old.csv")]
    public void Listings_take_the_options_and_patterns_of_an_FTP_server(string command, string names)
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        foreach (var name in new[] { ".h", "b.csv", "d/new.csv" })
            server.Root.Write(name, "x");
        server.Root.Write("d/old.csv", "x", MemoryTree.Past);

        var lines = Ftp(server, "--execute", command, Url).Wait().Check()
            .Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.That(string.Join(' ', lines.Select(line => line.Split(' ')[^1])), Is.EqualTo(names));
    }

    [Test]
    public void A_folder_that_cannot_be_entered_is_not_taken_for_an_empty_one()
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        server.Root.Write("tree/d/f", "x");
        ftp.Local.Write("tree/d/f", "x");
        File.SetUnixFileMode(server.Root.PathOf("tree/d"), UnixFileMode.UserRead);

        var result = Ftp(server, "--execute", "mirror --delete tree tree", Url).Wait();

        Assert.That((result.Status, ftp.Local.Exists("tree/d/f")), Is.EqualTo((1, true)));
    }

    [Test]
    public void Site_says_that_it_needs_FTP()
    {
        using var server = new SftpServer(SftpKind.OpenSsh);

        var result = Ftp(server, "--execute", "site idle 9", Url).Wait();

        Assert.That(result.Status, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain("site needs FTP"));
    }

    [Test]
    public void Ftpx_takes_an_sftp_URL([Values] SftpKind kind)
    {
        using var server = new SftpServer(kind);
        server.Root.Write("in/f", "x");

        Run.Program(Repository.Dist("ftpx"), $"-H{Url}/in", "f").In(ftp.Local).Env("HOME", ftp.Home.Path)
            .Env("PATH", server.SearchPath).Env("FTP_PASSWORD", server.Password).Wait().Check();

        Assert.That(ftp.Local.ReadText("f"), Is.EqualTo("x"));
    }

    public void Dispose() => ftp.Dispose();

    private Run Ftp(SftpServer server, params string[] arguments) => ftp.With(arguments).Env("PATH", server.SearchPath);
}
