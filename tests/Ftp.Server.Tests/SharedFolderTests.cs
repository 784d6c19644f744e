namespace Ftp.Server.Tests;

public sealed class SharedFolderTests : IDisposable
{
    private readonly Scratch root = new(), outside = new();

    public void Dispose()
    {
        root.Dispose();
        outside.Dispose();
    }

    [Test]
    public void A_folder_is_shared_read_only_on_loopback()
    {
        root.Write("f", "text");
        using var server = Ftpd.Share(root);
        Assert.That(server.Announcement, Is.EqualTo($"Serving {root.Path} (read-only, anonymous) at {server.Url}\n"));
        using var guest = server.Guest();
        Assert.That(guest.Fetch("RETR f"), Is.EqualTo("text"));
        foreach (var command in new[] { "STOR f", "DELE f", "MKD d", "MFMT 20200101000000 f", "SITE CHMOD 0 f" })
            guest.ExpectRefusal(command, "550 Permission denied: this server is read-only");
    }

    [Test]
    public void Nobody_is_asked_for_a_password_that_has_no_use()
    {
        using var server = Ftpd.Share(root);
        using var caller = server.Call().Expect("USER root", "530 Only anonymous users");
    }

    [TestCase("ann", "pass word", "230")]
    [TestCase("ann", "pass", "530")]
    [TestCase("bob", "pass word", "530")]
    [TestCase("anonymous", "me@", "530")]
    public void With_a_user_only_that_name_and_password_come_in(string user, string password, string reply)
    {
        using var server = Ftpd.Share(root, "--user", "ann", "--password-file", outside.Write("p", "pass word\r\n"));
        using var caller = server.Call().Expect($"USER {user}", "331").Expect($"PASS {password}", reply);
    }

    [Test]
    public void The_password_may_come_from_the_environment()
    {
        using var server = new Ftpd(["env", "FTPD_PASSWORD=pw", Ftpd.Program, "--root", root.Path, "--user", "ann"]);
        using var ann = server.Call().LogIn("ann", "pw");
    }

    [Test]
    public void No_command_reaches_outside([Values("/..", "absolute", "relative")] string way)
    {
        outside.Write("secret", "secret");
        outside.MakeFolder("folder");
        root.Write("mine", "mine");
        root.MakeLink("absolute", outside.Path);
        root.MakeLink("relative", $"../{Path.GetFileName(outside.Path)}");
        var there = way == "/.." ? $"/../{Path.GetFileName(outside.Path)}" : way;
        using var server = Ftpd.Share(root, "--write");
        using var guest = server.Guest();
        foreach (var verb in "RETR,STOR,APPE,STOU,SIZE,MDTM,MLST,HASH,DELE,RNFR,LIST,STAT,SITE CHMOD 0".Split(','))
            guest.ExpectRefusal($"{verb} {there}/secret", "550");
        foreach (var verb in "CWD,RMD,MLSD,MFMT 20200101000000".Split(','))
            guest.ExpectRefusal($"{verb} {there}/folder", "550");
        guest.Expect($"MKD {there}/new", "550").ExpectRefusal($"NLST {there}/*", "550");
        guest.Expect("RNFR mine", "350").Expect($"RNTO {there}/mine", "550");
        Assert.That(Directory.GetFileSystemEntries(outside.Path), Has.Length.EqualTo(2));
        Assert.That(outside.ReadText("secret"), Is.EqualTo("secret"));
    }

    [Test]
    public void A_link_to_a_file_outside_is_not_followed_but_one_inside_is()
    {
        root.Write("docs/f", "inside");
        root.MakeLink("in", "/docs/f");
        root.MakeLink("out", outside.Write("secret", "secret"));
        using var server = Ftpd.Share(root, "--write");
        using var guest = server.Guest();
        Assert.That(guest.Fetch("RETR in"), Is.EqualTo("inside"));
        foreach (var verb in "RETR,STOR,APPE,SITE CHMOD 0,MFMT 20200101000000".Split(','))
            guest.ExpectRefusal($"{verb} out", "550");
    }

    [Test]
    public async Task A_folder_that_keeps_turning_into_a_link_never_leads_outside()
    {
        outside.Write("f", "outside");
        root.Write("folder/f", "in");
        var (folder, link) = (root.PathOf("folder"), root.MakeLink("link", outside.Path));
        using var server = Ftpd.Share(root);
        using var guest = server.Guest();
        using var done = new CancellationTokenSource();
        var swapping = Task.Factory.StartNew(() =>
        {
            while (!done.IsCancellationRequested)
            {
                foreach (var path in new[] { folder, link })
                {
                    Directory.Move(path, root.PathOf("door"));
                    Thread.Yield();
                    Directory.Move(root.PathOf("door"), path);
                }
            }
        }, TaskCreationOptions.LongRunning);
        List<string> replies = [];
        while (!swapping.IsCompleted && (replies.Count < 1000 || !replies.Contains("213 2")))
            replies.Add(guest.Say("SIZE door/f"));
        await done.CancelAsync();
        await swapping;
        Assert.That(replies, Is.All.EqualTo("213 2").Or.StartWith("550"));
    }

    [Test]
    public void A_FIFO_cannot_hold_a_session()
    {
        Run.Program("mkfifo", root.PathOf("pipe")).Wait().Check();
        using var server = Ftpd.Share(root, "--write");
        using var guest = server.Guest().ExpectRefusal("RETR pipe", "550").ExpectRefusal("STOR pipe", "550");
        guest.Expect("HASH pipe", "550").ExpectRefusal("MLSD pipe", "501");
    }
}
