namespace Ftp.EndToEnd.Faults;

public sealed class AtomicPutTests : UnattendedTests
{
    [SetUp]
    public void WriteTheNewFile() => Local.Write("file", Big);

    [Test]
    public async Task Files_are_made_and_replaced_and_no_part_stays([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write("file", "old");
        Local.Write("empty", "");

        await SucceedsAsync(server, "mput --atomic *");

        AssertSame(server.Root.Snapshot(), Local.Snapshot());
    }

    [Test]
    public async Task An_upload_that_breaks_leaves_the_old_file()
    {
        await using var server = Script.Greets().With("file", Other).On("STOR", Act.DropAt(1000)).Start();

        await EndsWithAsync(3, server, "set retries 0\nput --atomic file");

        Assert.That(server.Files.Read("file").SequenceEqual(Other));
    }

    [Test]
    public async Task Where_a_rename_replaces_nothing_the_old_file_steps_aside()
    {
        await using var server = Unwilling().With("file.ftp-old", "someone's").Start();

        await SucceedsAsync(server, "put --atomic file");

        AssertSame(server.Files.Snapshot(),
            new Dictionary<string, byte[]> { ["file"] = Big, ["file.ftp-old"] = [.. "someone's"u8] });
    }

    [Test]
    public async Task The_replacement_survives_a_lost_connection_at_each_step(
        [Values("RNFR file", "RNTO file.ftp-old", "RNTO file", "DELE")] string step, [Values] bool isObeyed)
    {
        await using var server = Unwilling().Once("RNTO file", "553 It exists")
            .Once(step, isObeyed ? Act.LoseReply() : Act.HangUp()).Start();

        await SucceedsAsync(server, "put --atomic file");

        AssertHoldsOnly(server.Files.Snapshot(), "file", Big);
    }

    [Test]
    public async Task The_old_file_comes_back_if_the_new_one_is_refused_its_name()
    {
        await using var server = Unwilling().On("RNFR file.ftp-part", "550 Locked").Start();

        await EndsWithAsync(1, server, "put --atomic file");

        Assert.That(server.Files.Read("file").SequenceEqual(Other));
    }

    [Test]
    public async Task An_old_file_that_cannot_come_back_is_kept_and_named()
    {
        await using var server = Unwilling().On("RNTO file", "553 No").Start();

        Assert.That(await EndsWithAsync(1, server, "put --atomic file"), Does.Contain("is now file.ftp-old"));
        Assert.That(server.Files.Read("file.ftp-old").SequenceEqual(Other));
    }

    [Test]
    public async Task An_old_file_that_may_not_be_deleted_does_not_undo_the_success()
    {
        await using var server = Unwilling().On("DELE", "550 No").Start();

        Assert.That(await SucceedsAsync(server, "put --atomic file"), Does.Contain("stays as file.ftp-old"));
        Assert.That(server.Files.Read("file").SequenceEqual(Big));
    }

    [Test]
    public async Task A_folder_of_that_name_is_not_pushed_aside()
    {
        await using var server = Script.Greets().With("file/inner", "x").Start();

        await EndsWithAsync(1, server, "put --atomic file");

        Assert.That(server.Files.ReadText("file/inner"), Is.EqualTo("x"));
    }

    private static Script Unwilling() => Script.Greets().With("file", Other)
        .On("RNTO", talk => talk.Files.Exists(talk.Path) ? talk.SayAsync("553 It exists") : talk.ProceedAsync());
}
