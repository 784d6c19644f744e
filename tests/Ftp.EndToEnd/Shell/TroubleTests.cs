namespace Ftp.EndToEnd.Shell;

/// <summary>Each kind of trouble gets one clear line and a status of its own.</summary>
public class TroubleTests : ShellTest
{
    [TestCase("-Y", "there is no option -Y")]
    [TestCase("127.0.0.1 port", "port is not a port number")]
    [TestCase("127.0.0.1 21 more", "expected a host and perhaps a port")]
    public async Task A_bad_command_line(string arguments, string message) =>
        FailsWithOneLine(await Ftp.With(arguments.Split(' ')).WaitAsync(), 2, message);

    [Test]
    public async Task A_bad_variable() =>
        FailsWithOneLine(await Ftp.With().Env("FTPSERVERPORT", "gate").WaitAsync(), 2, "FTPSERVERPORT: gate is not");

    [Test]
    public async Task A_port_where_nobody_listens()
    {
        using var port = new ReservedPort();

        FailsWithOneLine(await Ftp.With("127.0.0.1", $"{port.Port}").WaitAsync(), 3, "Connection refused");
    }

    [Test]
    public async Task A_server_that_never_speaks() =>
        FailsWithOneLine(await Connecting(Serve(Script.Greets(Act.Stall())), "-q", "1").WaitAsync(), 3, "no reply");

    [Test]
    public async Task A_second_server_that_falls_silent_after_the_first_has_sent_all()
    {
        var second = Serve(Script.Greets().On("STOR", Act.StallAt(int.MaxValue)));

        var result = await RunAsync(
            Serve(), $"proxy open {second.Host} {second.Port}; proxy user u p; set timeout 1; proxy get a.txt");

        FailsWithOneLine(result, 3, "no reply");
    }

    [Test]
    public async Task A_server_that_dies_in_the_middle_of_a_script()
    {
        var server = Serve(ServerKind.ProFtpd);
        using var running = Ftp.Script(server, Lines("set retries 1; pwd")).Start();
        running.WaitFor("257 ");

        server.Stop();
        running.Write("get a.txt\n");

        var result = await running.WaitAsync();
        Assert.That(result.Status, Is.EqualTo(3));
        Assert.That(result.Error, Does.Match(@"\Aftp: .*\n\z"));
        Assert.That(LocalNames, Is.Empty);
    }

    [Test]
    public async Task A_server_without_the_TLS_that_was_demanded() =>
        FailsWithOneLine(await Connecting(Serve(), "-z", "secure").WaitAsync(), 5, "TLS");

    [TestCase("get c.bin /dev/full")]
    [TestCase("ls . /dev/full")]
    public async Task A_full_disk(string command) =>
        FailsWithOneLine(await RunAsync(Serve(), command), 6, "/dev/full: No space left on device");

    [Test]
    public async Task A_full_disk_under_the_report() =>
        FailsWithOneLine(await RunAsync(Serve(), "get a.txt", "--report", "/dev/full"), 6, "No space left on device");

    [TestCase("get c.bin -", ">/dev/full", "No space left on device")]
    [TestCase("pwd", ">/dev/full", "No space left on device")]
    [TestCase("get c.bin -", ">&3", "Broken pipe")]
    [TestCase("ls", ">&3", "Broken pipe")]
    public async Task Output_that_nobody_can_take_ends_the_script(string command, string redirection, string cause)
    {
        var server = Serve();

        // Descriptor 3 is a pipe whose reader has gone.
        var result = await Run.Bash($"exec 3> >(:); wait $!; \"$@\" {redirection}", Repository.Dist("ftp"), "-n")
            .With(server.Host, $"{server.Port}").In(Local).Env("HOME", Ftp.Home.Path)
            .Input(Lines($"user u p; {command}; delete c.bin")).WaitAsync();

        FailsWithOneLine(result, 6, $"standard output: {cause}");
        Assert.That(server.Files.Exists("c.bin"));
    }

    [TestCase("put .", "Is a directory")]
    [TestCase("put \"|exit 3\" x", "ended with status 3")]
    [TestCase("get a.txt \"|cat >/dev/null && exit 3\"", "ended with status 3")]
    [TestCase("fget absent", "absent: No such file or directory")]
    public async Task A_local_end_that_fails(string command, string message) =>
        FailsWithOneLine(await RunAsync(Serve(), command), 6, message);

    [Test]
    public async Task Arbitrary_bytes_as_a_script_run_nothing_and_fail()
    {
        // Each line starts with a byte that no command does, so that none is run by chance.
        byte[] junk = [.. Noise.Bytes(100_000).SelectMany(value => value == '\n' ? [value, 0xE9] : new[] { value })];

        var result = await Ftp.With("-n").Input(junk).WaitAsync();

        Assert.That(result.Out.TrimEnd().Split('\n'), Is.All.EqualTo("?Invalid command."));
        Assert.That(result.Error, Does.Contain("has a NUL"));
        Assert.That(result.Status, Is.EqualTo(2));
    }
}
