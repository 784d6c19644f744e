using System.Text.Json;

namespace Ftp.EndToEnd.Shell;

/// <summary>--batch, --execute, --errexit, source, the start-up file and --report.</summary>
public class StrictScriptTests : ShellTest
{
    private const string Startup = ".config/ftp/startup";

    [TestCase("mkdir pub", 1)]
    [TestCase("mget absent b.txt", 1)]
    [TestCase("nonsense", 2)]
    [TestCase("cd; pub", 2)]
    [TestCase("delete b.txt and more", 2)]
    [TestCase("close; pwd", 3)]
    [TestCase("user u; p", 4)]
    [TestCase("lcd absent", 6)]
    [TestCase("!exit 9", 6)]
    public async Task A_batch_never_asks_and_stops_at_its_first_failure(string commands, int status)
    {
        var job = Ftp.Home.Write("job", Lines($"user u p; get a.txt; {commands}; get c.bin"));

        var result = await Connecting(Serve(), "-n", "--batch", job).Input("p\n").WaitAsync();

        Assert.That(result.Status, Is.EqualTo(status), result.ToString);
        Assert.That(result.Error, Does.Match($"ftp: stopped at {job}:[34]\n"));
        Assert.That(LocalNames, Is.EqualTo("a.txt"));
    }

    [Test]
    public async Task Files_and_commands_run_in_their_order_and_standard_input_is_data()
    {
        var (server, job) = (Serve(), Ftp.Home.Write("job", Lines("mdelete *.txt; cd pub")));

        IsSilent(await Connecting(server, "-n", "--execute", "user u p", "--batch", job, "--execute", "put - in")
            .Input(Binary).WaitAsync());

        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "c.bin", "pub/d.txt", "pub/in" }));
        Assert.That(server.Files.Read("pub/in"), Is.EqualTo(Binary));
    }

    [Test]
    public async Task A_missing_batch_file_costs_no_connection()
    {
        var server = Serve();

        FailsWithOneLine(await Connecting(server, "--batch", "absent").WaitAsync(), 6, "absent: No such file");
        Assert.That(server.Connections, Is.Zero);
    }

    [TestCase("--errexit")]
    [TestCase("--batch=-")]
    public async Task Standard_input_can_stop_at_a_failure_unless_a_dash_allows_it(string flag)
    {
        var result = await RunAsync(Serve(), "-mkdir pub; -!false; get a.txt; cd absent; get b.txt", flag);

        var refusal = flag == "--errexit" ? "" : "No such file or directory\n";
        Assert.That((result.Status, result.Error),
            Is.EqualTo((1, $"{refusal}ftp: stopped at line 5 of standard input\n")));
        Assert.That(LocalNames, Is.EqualTo("a.txt"));
    }

    [Test]
    public async Task A_sourced_file_runs_in_place_and_its_failure_names_each_level()
    {
        var inner = Ftp.Home.Write("inner", Lines("get a.txt; get absent; get b.txt"));

        var result = await RunAsync(Serve(), "source ~/inner; get c.bin", "--errexit");

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Error, Is.EqualTo(Lines(
            $"ftp: stopped at {inner}:2; ftp: stopped at line 2 of standard input")));
        Assert.That(LocalNames, Is.EqualTo("a.txt"));
    }

    [Test]
    public async Task The_startup_file_runs_silently_and_the_command_line_wins()
    {
        Ftp.Home.Write(Startup, Lines("runique on; prompt on; macdef twice; get $1; get $1"));

        IsSilent(await RunAsync(Serve(), "$ twice a.txt; mdelete b.txt"));

        Assert.That(LocalNames, Is.EqualTo("a.txt a.txt.1"));
    }

    [Test]
    public async Task The_startup_file_can_be_skipped()
    {
        Ftp.Home.Write(Startup, "!echo ran\n");

        IsSilent(await Ftp.With("--no-startup").WaitAsync());
    }

    [Test]
    public async Task A_mistake_in_the_startup_file_is_shown_with_its_place()
    {
        var path = Ftp.Home.Write(Startup, Lines("hash; nonsense"));

        var result = await Ftp.With().WaitAsync();

        Assert.That((result.Status, result.Out), Is.EqualTo((0, "")));
        Assert.That(result.Error, Does.Contain("?Invalid command.").And.Contains($"{path}:2"));
    }

    [Test]
    public async Task The_report_gains_a_line_for_each_file_whatever_became_of_it()
    {
        Local.Write("report", "{}\n");
        Local.MakeFolder("inner");

        await RunAsync(Serve(), "lcd inner; get a.txt x; put x y; get absent", "--report", "report");

        string[] fields = ["direction", "remote", "local", "bytes", "outcome"];
        var lines = File.ReadLines(Local.PathOf("report")).Skip(1).Select(line => JsonElement.Parse(line)).ToList();
        Assert.That(
            lines.Select(line => string.Join(' ', fields.Select(field => line.GetProperty(field)))),
            Is.EqualTo(["get a.txt x 6 ok", "put y x 6 ok", "get absent absent 0 failed"]));
        Assert.That(lines[2].GetProperty("reply").GetString(), Does.StartWith("550 "));
    }
}
