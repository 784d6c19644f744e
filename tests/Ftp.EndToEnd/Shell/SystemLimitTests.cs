namespace Ftp.EndToEnd.Shell;

/// <summary>The programs under limits and signal settings that they inherit from whoever starts them.</summary>
public sealed class SystemLimitTests : ShellTest
{
    private const string SmallAddressSpace = "ulimit -v 2000000";
    private const string IgnoredChildren = "trap '' CHLD";

    [Test]
    public async Task Ftp_transfers_in_a_small_address_space()
    {
        IsSilent(await RunUnderAsync(SmallAddressSpace, Serve(), "get c.bin"));

        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
    }

    [Test]
    public async Task Ftpx_starts_in_a_small_address_space()
    {
        var usual = await Under("true", "ftpx", "--help").WaitAsync();
        var limited = await Under(SmallAddressSpace, "ftpx", "--help").WaitAsync();

        Assert.That((limited.Status, limited.Out, limited.Error), Is.EqualTo((0, usual.Out, "")));
    }

    [Test]
    public async Task A_command_feeds_an_upload_while_SIGCHLD_is_ignored()
    {
        var server = Serve();

        IsSilent(await RunUnderAsync(IgnoredChildren, server, "put \"|echo made\" made"));

        Assert.That(server.Files.Snapshot()["made"], Is.EqualTo("made\n"u8.ToArray()));
    }

    [Test]
    public async Task The_status_of_a_command_is_kept_while_SIGCHLD_is_ignored()
    {
        var result = await RunUnderAsync(IgnoredChildren, Serve(), "put \"|exit 37\" made");

        Assert.That(result.Status, Is.Not.Zero);
        Assert.That(result.Error, Does.Contain("status 37"));
    }

    [Test]
    public async Task A_command_does_not_inherit_an_ignored_SIGCHLD()
    {
        const long SigChild = 1 << 16;

        var result = await RunUnderAsync(IgnoredChildren, Serve(), "!exec grep SigIgn /proc/self/status");

        Assert.That(Convert.ToInt64(result.Out["SigIgn:".Length..].Trim(), 16) & SigChild, Is.Zero);
    }

    [Test]
    public void A_program_is_position_independent([Values("ftp", "ftpx", "ftpd")] string program)
    {
        const int TypeOffset = 16, SharedObject = 3;
        using var header = new BinaryReader(File.OpenRead(Repository.Dist(program)));
        header.BaseStream.Position = TypeOffset;

        Assert.That(header.ReadUInt16(), Is.EqualTo(SharedObject));
    }

    private Run Under(string setting, string program, params string[] arguments) =>
        Run.Bash($"{setting}; exec \"$@\"", [Repository.Dist(program), .. arguments])
            .In(Local).Env("HOME", Ftp.Home.Path);

    private Task<RunResult> RunUnderAsync(string setting, ScriptedServer server, string command) =>
        Under(setting, "ftp", "-in", server.Host, $"{server.Port}").Input($"user u p\n{command}\n").WaitAsync();
}
