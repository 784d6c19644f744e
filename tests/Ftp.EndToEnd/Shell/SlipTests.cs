namespace Ftp.EndToEnd.Shell;

/// <summary>What people type by mistake, or out of habit from another program.</summary>
public class SlipTests : ShellTest
{
    [TestCase("ls -l a.txt", 2, "to list the remote one: \"-l a.txt\"")]
    [TestCase("collect pub", 2, "its files are pub/*")]
    [TestCase("collect pub/", 2, "its files are pub/*")]
    [TestCase("mirror -n pub", 2, "there is no option -n")]
    [TestCase("delete -rf pub", 2, "there is no option -rf")]
    [TestCase("put --atomic a.txt pub", 1, "write pub/")]
    [TestCase("get absent -", 1, "No such file")]
    [TestCase("nonsense", 2, "?Invalid command.")]
    public async Task It_is_named_on_standard_error_and_changes_nothing(string command, int status, string words)
    {
        var server = Serve();
        Local.Write("a.txt", Mine);

        var result = await Connecting(server, "-n", "--execute", "user u p", "--execute", command).WaitAsync();

        Assert.That((result.Status, result.Out), Is.EqualTo((status, "")));
        Assert.That(result.Error, Does.Contain(words));
        Assert.That((LocalNames, Local.ReadText("a.txt")), Is.EqualTo(("a.txt", Mine)));
        Assert.That(server.Files.Snapshot().Keys, Is.EquivalentTo(Served.Keys));
    }

    [Test]
    public async Task An_old_script_may_write_a_listing_over_a_file_that_the_server_has_too()
    {
        Local.Write("a.txt", Mine);

        IsSilent(await RunAsync(Serve(), "ls -l a.txt"));

        Assert.That(Local.ReadText("a.txt"), Does.Contain("b.txt"));
    }

    [TestCase("pwd", true)]
    [TestCase("user u wrong", false)]
    public async Task A_job_that_names_no_user_is_told_how_to(string command, bool isTold)
    {
        var result = await Connecting(Serve(), "--execute", command).WaitAsync();

        Assert.That((result.Status, result.Error.Contains("no user was named")), Is.EqualTo((4, isTold)));
    }

    [Test]
    public async Task A_port_after_a_colon_is_pointed_out()
    {
        using var deaf = new ReservedPort();

        var result = await Ftp.With("-P", $"{deaf.Port}", "127.0.0.1:2121").WaitAsync();

        Assert.That(result.Error, Does.Contain("write: ftp 127.0.0.1 2121"));
    }

    [Test]
    public async Task A_name_that_the_server_repeats_is_shown_once()
    {
        var server = Serve(Script.Greets().On("DELE", "550 pub/d.txt: No"));

        var result = await RunAsync(server, "delete -r pub");

        Assert.That(result.Error, Is.EqualTo("ftp: pub/d.txt: No\n"));
    }

    [Test]
    public async Task A_strict_mirror_copies_all_that_it_can_and_then_stops_the_script()
    {
        var server = Serve(Script.Greets().On("RETR a.txt", "550 No"));

        var result = await RunAsync(server, "mirror . .; !>ran", "--errexit");

        Assert.That((result.Status, LocalNames), Is.EqualTo((1, "b.txt c.bin pub/d.txt")));
    }
}
