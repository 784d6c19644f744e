using System.Net.Sockets;

namespace Ftp.Server.Tests;

public sealed class UploadTests : IDisposable
{
    private readonly Scratch root = new(), local = new();

    public UploadTests()
    {
        root.Write("f", "old");
        local.Write("new", "new");
    }

    public void Dispose()
    {
        root.Dispose();
        local.Dispose();
    }

    [Test]
    public void A_second_upload_to_a_file_is_refused_until_the_first_has_ended(
        [Values("--sync", "--atomic-uploads")] string option, [Values("-s", "--append", "-C1")] string way)
    {
        using var server = Serve(option);
        using var first = server.Guest();
        using (var data = first.Begin("STOR f"))
        {
            data.Write("AA"u8);
            Assert.That(Curl(server, "f", way).Error, Does.Contain("450"));
            data.Write("AA"u8);
        }
        first.ExpectNext("226");
        Assert.That(root.ReadText("f"), Is.EqualTo("AAAA"));
        Curl(server, "f").Check();
        Assert.That(root.ReadText("f"), Is.EqualTo("new"));
    }

    [Test]
    public void An_upload_clears_the_set_id_bits(
        [Values("--sync", "--atomic-uploads")] string option, [Values("-s", "--append", "-C1")] string way)
    {
        Shell("chmod 6750 f");
        using var server = Serve(option);
        Curl(server, "f", way).Check();
        Assert.That(Shell("stat -c %a f"), Is.EqualTo("750\n"));
    }

    [Test]
    public void An_atomic_upload_that_fails_leaves_everything_as_it_was(
        [Values("STOR f", "STOR other", "STOU f")] string request, [Values("reset", "ABOR", "hang up")] string end)
    {
        using var server = Serve("--atomic-uploads");
        using var guest = server.Guest();
        using var data = guest.Begin(request);
        data.Write("half"u8);
        Eventually.True(() => guest.Say("STAT").Contains(" 4 bytes"));
        Assert.That((root.ReadText("f"), root.Exists("other")), Is.EqualTo(("old", false)));
        if (end == "ABOR")
            guest.Write("ABOR\r\n");
        if (end == "hang up")
            guest.Socket.Shutdown(SocketShutdown.Send);
        if (end == "reset")
            data.Socket.Close(timeout: 0);
        data.Dispose();
        guest.ExpectNext("426");
        Assert.That(Shell("ls -A; cat f"), Is.EqualTo("f\nold"));
    }

    [Test]
    public void An_atomic_upload_goes_through_a_link_and_keeps_the_permissions()
    {
        Shell("chmod 600 f; setfacl -m u:4242:r f; mkdir d; ln -s ../f d/link");
        var access = Shell("getfacl f");
        using var server = Serve("--atomic-uploads");
        Curl(server, "d/link").Check();
        Curl(server, "d/fresh").Check();
        Assert.That(Shell("getfacl f"), Is.EqualTo(access));
        Assert.That(Shell("ls -A . d; cat f d/fresh"), Is.EqualTo(".:\nd\nf\n\nd:\nfresh\nlink\nnewnew"));
    }

    [TestCase("fsync", "EIO", "451 f: Input/output error")]
    [TestCase("close", "EDQUOT", "552 f: Disk quota exceeded")]
    public void A_failure_to_flush_or_close_is_told_to_the_client(string call, string error, string reply)
    {
        using var server = Failing(call, error, ["-P", root.PathOf("f")], "--sync");
        var curl = Curl(server, "f", "-v");
        Assert.That(curl.Status, Is.Not.Zero);
        Assert.That(curl.Error, Does.Contain($"< {reply}"));
    }

    [Test]
    public void An_atomic_upload_that_cannot_be_flushed_keeps_the_old_file()
    {
        using var server = Failing("fsync", "EIO", [], "--atomic-uploads");
        Assert.That(Curl(server, "f", "-v").Error, Does.Contain("< 451 f: Input/output error"));
        Assert.That(Shell("ls -A; cat f"), Is.EqualTo("f\nold"));
    }

    private Ftpd Failing(string call, string error, string[] filter, string option) => new(
    [
        "strace", "-f", "-o", "/dev/null", "-e", $"trace={call}", "-e", $"inject={call}:error={error}", .. filter,
        Ftpd.Program, "--root", root.Path, "--write", option,
    ]);

    private Ftpd Serve(string option) => Ftpd.Share(root, "--write", option);

    private RunResult Curl(Ftpd server, string name, string option = "-s") =>
        Run.Program("curl", "-qsS", "--noproxy", "*", option, "-T", local.PathOf("new"), server.Url + name).Wait();

    private string Shell(string script) => Run.Bash(script).In(root).Wait().Check().Out;
}
