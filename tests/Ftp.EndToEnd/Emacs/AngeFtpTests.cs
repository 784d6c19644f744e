namespace Ftp.EndToEnd.Emacs;

/// <summary>Emacs works on remote files through the program. The steps and their checks are in session.el.</summary>
[Parallelizable(ParallelScope.All)]
public class AngeFtpTests
{
    [Test]
    public async Task Emacs_browses_edits_and_copies_remote_files(
        [Values] ServerKind kind, [Values(ServerTls.None, ServerTls.Explicit)] ServerTls tls)
    {
        using var server = RealServer.Start(kind, tls);
        using var home = new Scratch();
        var large = Noise.Bytes(400_000);
        server.Root.Write("notes.txt", "first\n", MemoryTree.Past);
        server.Root.Write("shelf/a book.txt", "é\n");
        server.Root.Write("shelf/large", large);
        var machine = $"{server.Host}#{server.Port}";
        var netrc = home.Write(".netrc", $"machine {machine} login {server.User} password {server.Password}\n");
        File.SetUnixFileMode(netrc, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        // None of the user's own settings may reach the output that Emacs reads.
        home.Write(".config/ftp/startup", "set prompt mine>\ndebug on\n");

        var result = await Run.Program("emacs", "--batch", "-Q")
            .With("--eval", $"(setq ange-ftp-ftp-program-name \"{Repository.Dist("ftp")}\")")
            .With("--load", Repository.PathOf("tests/Ftp.EndToEnd/Emacs/session.el"))
            .In(home).Env("HOME", home.Path).Env("TMPDIR", home.Path).Env("LC_ALL", "C.UTF-8").Env("FTPPROMPT", "%/ ")
            .Env("REMOTE", $"/ftp:{server.User}@{machine}:{server.Home.TrimEnd('/')}/")
            .Timeout(TimeSpan.FromMinutes(2)).WaitAsync();

        result.Check();
        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(["new/größe [1].bin", "notes.txt", "shelf/large"]));
        Assert.That(server.Root.ReadText("notes.txt"), Is.EqualTo("top\nfirst\nlast\n"));
        Assert.That(server.Root.Read("new/größe [1].bin"), Is.EqualTo(large));
        Assert.That(home.Read("large copy"), Is.EqualTo(large));
    }
}
