using System.Net;
using System.Net.Sockets;

namespace Ftp.EndToEnd.Shell;

/// <summary>No failure harms a file, and no name becomes more than a name.</summary>
public class SafetyTests : ShellTest
{
    [Test]
    public async Task A_failed_download_leaves_the_old_file_and_reget_finds_the_part()
    {
        var server = Serve(Script.Greets().Once("RETR", Act.CutAt(60_000)));
        Local.Write("c.bin", Mine);

        Assert.That((await RunAsync(server, "set retries 0; get c.bin")).Status, Is.EqualTo(1));
        Assert.That(Local.ReadText("c.bin"), Is.EqualTo(Mine));
        Assert.That(Local.Read("c.bin.ftp-part"), Is.EqualTo(Binary[..60_000]));

        IsSilent(await RunAsync(server, "reget c.bin"));
        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
        Assert.That(server.Commands, Has.Some.Match("^REST [1-9]"));
        Assert.That(LocalNames, Is.EqualTo("c.bin"));
    }

    [TestCase("get absent old.txt")]
    [TestCase("ls absent old.txt")]
    [TestCase("ls -l *.txt")]
    [TestCase("mls *.bin *.txt")]
    public async Task A_refusal_or_a_slip_leaves_the_old_file(string command)
    {
        Local.Write("old.txt", Mine);

        await RunAsync(Serve(), command);

        Assert.That((LocalNames, Local.ReadText("old.txt")), Is.EqualTo(("old.txt", Mine)));
    }

    [Test]
    public async Task A_download_keeps_the_mode_of_the_file_that_it_replaces()
    {
        var path = Local.Write("a.txt", Mine);
        File.SetUnixFileMode(path, (UnixFileMode)0b111_000_000);

        IsSilent(await RunAsync(Serve(), "get a.txt"));

        Assert.That((Local.ReadText("a.txt"), (int)File.GetUnixFileMode(path)), Is.EqualTo((Alpha, 0b111_000_000)));
    }

    [Test]
    public async Task A_FIFO_that_the_user_names_is_written_in_place()
    {
        Run.Program("mkfifo", "fifo").In(Local).Wait().Check();
        using var reader = Run.Program("cat", "fifo").In(Local).Start();

        IsSilent(await RunAsync(Serve(), "get a.txt fifo"));

        Assert.That((await reader.WaitAsync()).Out, Is.EqualTo(Alpha));
    }

    [Test]
    public async Task A_FIFO_is_read_to_its_end_however_late_its_writer_comes()
    {
        Run.Program("mkfifo", "fifo").In(Local).Wait().Check();
        var server = Serve();
        using var ftp = Ftp.Script(server.Host, server.Port, "u p", "put fifo up", "-v").Start();
        ftp.WaitFor("local: ");

        Run.Bash("echo mine >fifo").In(Local).Wait().Check();

        (await ftp.WaitAsync()).Check();
        Assert.That(server.Files.ReadText("up"), Is.EqualTo(Mine));
    }

    [TestCase("get a.txt fifo", "150 ")]
    [TestCase("get empty fifo", "150 ")]
    [TestCase("put fifo a.txt", "local: ")]
    public async Task One_interruption_ends_the_wait_for_the_other_end_of_a_FIFO(string command, string sign)
    {
        Run.Program("mkfifo", "fifo").In(Local).Wait().Check();
        var server = Serve(Script.Greets().With("empty", ""));
        using var ftp = Ftp.Script(server.Host, server.Port, "u p", command, "-v").Start();
        ftp.WaitFor(sign);

        ftp.Send(Signal.Interrupt);

        Assert.That((await ftp.WaitAsync()).Status, Is.EqualTo(130));
        Assert.That(server.Files.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [TestCase("get a.txt", Alpha)]
    [TestCase("mget a*", Mine)]
    public async Task A_link_is_followed_only_if_the_user_named_it(string command, string target)
    {
        Local.MakeLink("a.txt", Ftp.Home.Write("target", Mine));

        IsSilent(await RunAsync(Serve(), command));

        Assert.That((Local.ReadText("a.txt"), Ftp.Home.ReadText("target")), Is.EqualTo((Alpha, target)));
    }

    [Test]
    public async Task A_dash_or_a_bar_from_the_server_is_only_a_name()
    {
        var server = Serve(Script.Greets().With("in/-", Mine).With("in/|touch ran", Mine));

        IsSilent(await RunAsync(server, "cd in; mget *"));

        Assert.That(LocalNames, Is.EqualTo("- |touch ran"));
    }

    [Test]
    public async Task A_path_from_the_server_never_leads_out_of_the_folder()
    {
        var script = Script.Greets().Plants("../up", Binary).Plants(Ftp.Home.PathOf("far"), Binary);
        Local.MakeFolder("inner");
        Local.MakeLink("inner/pub", Ftp.Home.Path);

        await RunAsync(Serve(script), "lcd inner; mget * pub/*; cd pub; mget ../*.bin");

        Assert.That(Local.Snapshot().Keys, Is.All.StartsWith("inner/").And.Some.EqualTo("inner/d.txt"));
        Assert.That(Ftp.Home.Snapshot(), Is.Empty);
    }

    [TestCase("get \"a.txt\rDELE b.txt\" x", "line break or NUL")]
    [TestCase("quote NOOP\0DELE b.txt", "line 2 of standard input has a NUL")]
    [TestCase("mput odd*", "line break or NUL")]
    public async Task A_line_break_in_an_argument_never_starts_a_second_command(string command, string cause)
    {
        var server = Serve();
        Local.Write("odd\nDELE b.txt", Mine);

        var result = await RunAsync(server, $"{command}; get a.txt");

        Assert.That(result.Error, Does.Contain(cause));
        Assert.That(server.Commands, Has.None.Contains("DELE"));
        Assert.That(Local.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task A_file_in_a_folder_that_cannot_be_written_is_written_in_place()
    {
        var server = Serve();
        Local.Write("a.txt", Mine);
        File.SetUnixFileMode(Local.Path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string[] boundByModes = Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-dac_override"] : [];

        var result = await Run.Program("env", [.. boundByModes, Repository.Dist("ftp"), "-n"])
            .With(server.Host, $"{server.Port}").In(Local).Env("HOME", Ftp.Home.Path)
            .Input(Lines("user u p; get a.txt; get b.txt")).WaitAsync();

        FailsWithOneLine(result, 6, "b.txt: Permission denied");
        Assert.That(Local.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task In_active_mode_only_the_servers_host_may_connect()
    {
        using var other = new TcpClient(new IPEndPoint(IPAddress.Parse("127.0.0.2"), 0));
        var server = Serve(Script.Greets().Once("EPRT", async talk =>
        {
            await other.ConnectAsync(IPAddress.Loopback, int.Parse(talk.Argument.Split('|')[3]));
            await other.Client.SendAsync("wrong\n"u8.ToArray());
            await talk.ProceedAsync();
        }));

        IsSilent(await RunAsync(server, "set retries 0; get a.txt", "-A"));

        Assert.That(server.Verbs, Does.Contain("EPRT"));
        Assert.That(Local.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task The_address_in_a_PASV_reply_is_used_once_it_is_trusted()
    {
        using var other = new TcpListener(IPAddress.Parse("127.0.0.2"), 0);
        other.Start();
        var port = ((IPEndPoint)other.LocalEndpoint).Port;
        var server = Serve(Script.Greets().Without("EPSV", "SIZE", "MLST")
            .On("PASV", $"227 Passive (127,0,0,2,{port >> 8},{port & 255})")
            .On("RETR", async talk =>
            {
                await talk.SayAsync("150 Sending");
                using (var data = await other.AcceptSocketAsync(talk.Stopping))
                    await data.SendAsync("elsewhere"u8.ToArray());
                await talk.SayAsync("226 Done");
            }));

        IsSilent(await RunAsync(server, "set pasv-address trust; get a.txt"));

        Assert.That(Local.ReadText("a.txt"), Is.EqualTo("elsewhere"));
    }
}
