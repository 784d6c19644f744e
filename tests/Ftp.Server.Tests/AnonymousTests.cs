namespace Ftp.Server.Tests;

public sealed class AnonymousTests : IDisposable
{
    private readonly Machine machine = new();

    public AnonymousTests()
    {
        Files.Write("home/ftp/old", "old");
        Files.MakeFolder("home/ftp/empty");
    }

    private Scratch Files => machine.Files;

    public void Dispose() => machine.Dispose();

    [Test]
    public void A_guest_sees_only_the_home_of_ftp([Values("anonymous", "FTP")] string name)
    {
        using var server = machine.Serve();
        using var guest = server.Call().LogIn(name, "").Expect("CDUP", "250").Expect("PWD", "257 \"/\"");
        Assert.That(guest.FetchLines("NLST"), Is.EqualTo(["empty", "old"]));
        guest.ExpectRefusal($"RETR {Files.PathOf("passwd")}", "550");
    }

    [Test]
    public void A_dot_in_the_home_marks_where_the_root_ends()
    {
        Files.Write("passwd", $"ftp:x:{Machine.UserId}:{Machine.GroupId}::{Files.PathOf("home/ftp")}/./empty:\n");
        using var server = machine.Serve();
        using var guest = server.Guest().Expect("PWD", "257 \"/empty\"").Expect("SIZE ../old", "213 3");
    }

    [TestCase("ann:x:1:1::/:\n")]
    [TestCase("ftp:x:0:0::/:\n")]
    public void Guests_need_an_account_that_is_not_root(string accounts)
    {
        Files.Write("passwd", accounts);
        using var server = machine.Serve();
        using var guest = server.Call().Expect("USER anonymous", "530");
    }

    [Test]
    public void A_guest_changes_nothing_that_exists()
    {
        using var server = machine.Serve();
        using var guest = server.Guest();
        foreach (var command in new[] { "DELE old", "RMD empty", "RNFR old", "MFMT 20200101000000 old", "SITE HELP" })
            guest.Expect(command, "550 Permission denied");
        guest.ExpectRefusal("APPE old", "550").Expect("REST 1", "350").ExpectRefusal("STOR old", "550");
        Assert.That(guest.Put("STOR old", "new"), Does.StartWith("226").And.Contain("old.1"));
        Assert.That((Files.ReadText("home/ftp/old"), Files.ReadText("home/ftp/old.1")), Is.EqualTo(("old", "new")));
        guest.Expect("MKD made", "257");
    }

    [Test]
    public void With_m_a_guest_may_change_files_but_still_not_use_SITE()
    {
        using var server = machine.Serve("-m");
        using var guest = server.Guest().Expect("RMD empty", "250").Expect("SITE CHMOD 777 old", "550");
        guest.Put("STOR old", "new");
        Assert.That(Files.ReadText("home/ftp/old"), Is.EqualTo("new"));
    }

    [TestCase("-M", "MKD made", "257")]
    [TestCase("-O", "HASH old", "213")]
    [TestCase("-O", "RETR old", "150")]
    public void A_restriction_on_guests_leaves_users_alone(string option, string command, string usersReply)
    {
        Files.Write("home/ann/old", "old");
        using var server = machine.Serve(option);
        using var guest = server.Guest().ExpectRefusal(command, "550 Permission denied");
        using var ann = server.Call().LogIn("ann", Machine.Password).Expect("EPSV", "229").Expect(command, usersReply);
    }

    [TestCase("-o", "RETR old,HASH old,SITE MD5 old")]
    [TestCase("-r", "STOR a,STOU,APPE old,DELE old,MKD a,XMKD a,RMD a,XRMD a,RNFR old,RNTO a,SITE CHMOD 0 old")]
    public void A_restriction_on_everyone_holds_for_users(string option, string commands)
    {
        Files.Write("home/ann/old", "old");
        using var server = machine.Serve(option);
        using var ann = server.Call().LogIn("ann", Machine.Password);
        foreach (var command in commands.Split(','))
            ann.ExpectRefusal(command, "550 Permission denied");
        Assert.That(ann.FetchLines("NLST"), Is.EqualTo(["old"]));
    }

    [Test]
    public void With_A_only_guests_come_in()
    {
        using var server = machine.Serve("-A");
        using var caller = server.Call().Expect("USER ann", "530").LogIn("ftp", "me@");
    }
}
