using System.Text;

namespace Ftp.EndToEnd.Shell;

/// <summary>Scripts on standard input, as they were written for the classic clients.</summary>
public class PipedScriptTests : ShellTest
{
    [TestCase("utf-8")]
    [TestCase("utf-16")]
    public async Task Marks_comments_blank_lines_indentation_and_capitals_make_no_difference(string encoding)
    {
        const string Text = "\uFEFFuser u p\r\n\r\n  # get a.txt\r\n\tCD pub \r\n  get d.txt é";

        IsSilent(await Connecting(Serve(), "-n").Input(Encoding.GetEncoding(encoding).GetBytes(Text)).WaitAsync());

        Assert.That(LocalNames, Is.EqualTo("é"));
    }

    [Test]
    public async Task Each_line_is_answered_before_the_next_is_read()
    {
        using var running = Connecting(Serve(), "-n").Input(Lines("user u p; pwd")).Start();

        running.WaitFor("257 ");
        running.Write(Lines("size a.txt; bye"));

        Assert.That((await running.WaitAsync(closeInput: false)).Out, Does.EndWith("a.txt\t6\n"));
    }

    [Test]
    public async Task A_refusal_has_its_code_only_in_verbose_mode()
    {
        var server = Serve();

        Assert.That((await RunAsync(server, "mkdir pub")).Out, Is.EqualTo("File exists\n"));
        Assert.That((await RunAsync(server, "mkdir pub", "-v")).Out, Does.Contain("\n550 File exists\n"));
    }

    [TestCase("mget *.txt; n; y", "b.txt")]
    [TestCase("mget *; y; q", "a.txt")]
    [TestCase("mget *; n; a", "b.txt c.bin")]
    [TestCase("mget *.txt; get c.bin", "a.txt b.txt c.bin")]
    [TestCase("ls . list; n; nlist . names; get a.txt", "a.txt names")]
    public async Task A_question_takes_the_next_line_only_if_it_is_an_answer(string script, string names)
    {
        (await RunAsync(Serve(), $"prompt on; {script}")).Check();

        Assert.That(LocalNames, Is.EqualTo(names));
    }

    [Test]
    public async Task With_no_answer_nothing_is_deleted()
    {
        var server = Serve();

        var result = await RunAsync(server, "prompt on; mdelete *.txt; y; get c.bin");

        Assert.That((server.Files.Exists("a.txt"), server.Files.Exists("b.txt")), Is.EqualTo((false, true)));
        Assert.That(result.Error, Does.Contain("b.txt was not deleted"));
        Assert.That(LocalNames, Is.EqualTo("c.bin"));
    }

    [TestCase("mkdir pub; delete absent; cd absent; nonsense", 0)]
    [TestCase("get absent", 1)]
    [TestCase("mget b.txt absent", 1)]
    [TestCase("put absent", 6)]
    [TestCase("source absent", 6)]
    [TestCase("get b.txt absent/b.txt; get absent", 6)]
    [TestCase("-get absent", 0)]
    [TestCase("user u wrong; user u p", 4)]
    [TestCase("open 127.0.0.2", 3)]
    public async Task A_script_runs_to_its_end_and_the_status_is_that_of_the_first_grave_failure(
        string script, int status)
    {
        var result = await RunAsync(Serve(), $"{script}; get a.txt");

        Assert.That(result.Status, Is.EqualTo(status), result.ToString);
        Assert.That(Local.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task Exit_zero_hides_every_failure() =>
        Assert.That((await RunAsync(Serve(), "get absent", "--exit-zero")).Status, Is.Zero);

    [Test]
    public async Task A_host_that_is_named_twice_is_no_failure()
    {
        var server = Serve();

        var result = await RunAsync(server, $"open {server.Host} {server.Port}");

        Assert.That((result.Status, result.Out), Is.EqualTo((0, "Already connected to 127.0.0.1, use close first.\n")));
    }

    [Test]
    public async Task An_empty_second_name_counts_as_left_out()
    {
        var server = Serve();

        IsSilent(await RunAsync(server, "get a.txt \"\"; cd pub; put a.txt \"\""));

        Assert.That(server.Files.ReadText("pub/a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task A_pattern_that_finds_nothing_is_mentioned_only_in_verbose_mode()
    {
        var server = Serve();

        IsSilent(await RunAsync(server, "mget *.csv; mdelete *.csv"));
        Assert.That((await RunAsync(server, "mget *.csv", "-v")).Error, Is.EqualTo("ftp: no files match *.csv\n"));
    }
}
