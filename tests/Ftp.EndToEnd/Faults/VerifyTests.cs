using System.Security.Cryptography;

namespace Ftp.EndToEnd.Faults;

public sealed class VerifyTests : UnattendedTests
{
    [TestCase("HASH", "HASH SHA-256*", "213 SHA-256 0-3 {0} file",
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")]
    [TestCase("XSHA256", "XSHA256", "250 {0}", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")]
    [TestCase("XMD5", "XMD5", "250 {0}", "900150983cd24fb0d6963f7d28e17f72")]
    [TestCase("XCRC", "XCRC", "250 {0}", "352441c2")]
    [TestCase("SITE", "SITE MD5", "200 {0} file", "900150983cd24fb0d6963f7d28e17f72")]
    public async Task Whichever_checksum_the_server_has_is_shown_and_used(
        string verb, string feature, string reply, string digest)
    {
        await using var server = Script.Greets().Offers(feature).With("file", "abc")
            .On(verb, reply.Replace("{0}", digest)).Start();

        var said = await SucceedsAsync(server, "checksum file\nset verify required\nget file\nput file");

        Assert.That(said, Does.Contain(digest));
        Assert.That(Sent(server, verb).Count(), Is.EqualTo(3));
    }

    [Test]
    public async Task ProFtpd_confirms_each_kind_of_transfer()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        var content = Noise.Bytes(900_000);
        Local.Write("file", content);

        var said = await SucceedsAsync(
            server, "set verify required\nput --atomic file\nget file one\npget file two\nchecksum file");

        Assert.That(said, Does.Contain(Convert.ToHexStringLower(SHA256.HashData(content))));
        Assert.That(Local.Snapshot().Values.Count(content.SequenceEqual), Is.EqualTo(3));
    }

    [Test]
    public async Task A_download_that_was_damaged_on_the_way_is_fetched_again()
    {
        await using var server = Hashing().With("file", "right").Once("RETR", Act.Send("wrong")).Start();

        await SucceedsAsync(server, "set verify on\nget file");

        AssertSame(Local.Snapshot(), server.Files.Snapshot());
    }

    [Test]
    public async Task A_download_that_stays_damaged_replaces_nothing()
    {
        await using var server = Hashing().With("file", "right").On("RETR", Act.Send("wrong")).Start();
        Local.Write("file", "old");

        var said = await EndsWithAsync(1, server, "set verify on\nset retries 1\nget file");

        Assert.That(said, Does.Contain("checksums of the two copies differ"));
        AssertHoldsOnly(Local.Snapshot(), "file", [.. "old"u8]);
    }

    [Test]
    public async Task A_damaged_upload_does_not_get_its_final_name()
    {
        await using var server = Script.Greets().With("file", "old").On("XMD5", $"250 {new string('0', 32)}").Start();
        Local.Write("file", "new");

        await EndsWithAsync(1, server, "set verify on\nset retries 0\nput --atomic file");

        Assert.That(server.Files.ReadText("file"), Is.EqualTo("old"));
    }

    [Test]
    public async Task The_checksum_of_a_small_file_is_awaited_no_longer_than_any_reply()
    {
        await using var server = Hashing().With("file", "abc").On("XSHA256", Act.Stall()).Start();

        var said = await EndsWithAsync(3, server, "set verify on\nset retries 0\nset timeout 2\nget file");

        Assert.That(said, Does.Contain("no reply from the server for 2 s"));
    }

    [TestCase("on", 0, "not verified")]
    [TestCase("required", 1, "cannot be verified")]
    public async Task A_server_without_checksums_is_never_passed_over_in_silence(string need, int status, string words)
    {
        await using var server = Script.Greets().With("file", "abc").Start();

        Assert.That(await EndsWithAsync(status, server, $"set verify {need}\nget file"), Does.Contain(words));
        Assert.That(Local.Exists("file"), Is.EqualTo(status == 0));
    }

    internal static Script Hashing() => Script.Greets().Offers("XSHA256").On("XSHA256", talk => talk.SayAsync(
        $"250 {Convert.ToHexString(SHA256.HashData(talk.Files.Read(talk.Path)))}"));
}
