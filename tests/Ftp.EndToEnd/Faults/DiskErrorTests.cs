namespace Ftp.EndToEnd.Faults;

/// <summary>A network disk may report a failed write only at the flush or the close. strace makes it so.</summary>
public sealed class DiskErrorTests : UnattendedTests
{
    [TestCase("fsync,fdatasync:error=EIO", "collect a", "Input/output error")]
    [TestCase("fsync,fdatasync:error=EIO", "mget --remove-source a", "Input/output error")]
    [TestCase("close:error=EDQUOT", "get a", "quota")]
    public async Task A_late_error_of_the_disk_fails_the_download(string fault, string command, string cause)
    {
        await using var server = Script.Greets().With("a", "the only copy").Start();
        Local.Write("a", "old");

        var result = await Run.Program(
                "strace", "-fqq", "-o", "/dev/null", "-P", Local.PathOf("a.ftp-part"), "-e", $"inject={fault}",
                Repository.Dist("ftp"), "--execute", command, server.Url())
            .In(Local).Env("HOME", Ftp.Home.Path).WaitAsync();

        Assert.That(result.Status, Is.EqualTo(6), result.ToString());
        Assert.That(result.Error, Does.Contain(cause));
        AssertHoldsOnly(server.Files.Snapshot(), "a", [.. "the only copy"u8]);
        AssertHoldsOnly(Local.Snapshot(), "a", [.. "old"u8]);
    }

    [Test]
    public async Task A_replaced_file_keeps_its_ACL()
    {
        await using var server = Script.Greets().With("a", "new").Start();
        var path = Local.Write("a", "old");
        Run.Program("setfacl", "-m", "u:4711:r", path).Wait().Check();

        await SucceedsAsync(server, "get a");

        Assert.That(Local.ReadText("a"), Is.EqualTo("new"));
        Assert.That(Run.Program("getfacl", "-n", path).Wait().Check().Out, Does.Contain("user:4711:r--"));
    }

    [Test]
    public async Task A_file_that_cannot_be_renamed_over_is_overwritten_once_the_download_is_whole([Values] bool isCut)
    {
        var script = Script.Greets().With("a", Big);
        await using var server = (isCut ? script.On("RETR", Act.CutAt(1000, "552 No more")) : script).Start();
        Local.Write("a", "old");

        // The answer for a file that is mounted into a container.
        var result = await Run.Program(
                "strace", "-fqq", "-o", "/dev/null", "-e", "inject=/^rename:error=EBUSY",
                Repository.Dist("ftp"), "--execute", "get a", server.Url())
            .In(Local).Env("HOME", Ftp.Home.Path).WaitAsync();

        Assert.That(result.Status, Is.EqualTo(isCut ? 1 : 0), result.ToString());
        Assert.That(Local.Read("a").SequenceEqual(isCut ? [.. "old"u8] : Big));
    }
}
