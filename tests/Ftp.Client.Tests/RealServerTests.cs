namespace Ftp.Client.Tests;

[TestFixture(ServerKind.Vsftpd)]
[TestFixture(ServerKind.ProFtpd)]
[TestFixture(ServerKind.PureFtpd)]
[TestFixture(ServerKind.Pyftpdlib)]
[Parallelizable(ParallelScope.Fixtures)]
[Category("Servers")]
public sealed class RealServerTests(ServerKind kind)
{
    // Long enough for the kernel's copy to take over.
    private static readonly byte[] Contents = Noise.Bytes(1_500_000, 7);
    private static readonly DateTimeOffset Then = new(2019, 2, 3, 4, 5, 6, TimeSpan.Zero);

    [Test]
    public async Task Files_go_both_ways(
        [Values("127.0.0.1", "::1")] string host, [Values(FtpDataMode.Passive, FtpDataMode.Active)] FtpDataMode mode)
    {
        using var server = RealServer.Start(kind, new ServerOptions { Host = host });
        using var local = new Scratch();
        await using var client = await server.LogInAsync(new() { DataMode = mode });

        await using (var source = File.OpenRead(local.Write("sent", Contents)))
            Assert.That((await client.UploadAsync(source, "a näme")).Bytes, Is.EqualTo(Contents.Length));
        await using (var target = File.Create(local.PathOf("back")))
            await client.DownloadAsync("a näme", target);

        Assert.That(server.Root.Read("a näme"), Is.EqualTo(Contents));
        Assert.That(local.Read("back"), Is.EqualTo(Contents));
    }

    [Test]
    public async Task Streams_go_both_ways_over_TLS()
    {
        using var server = RealServer.Start(kind, ServerTls.Explicit);
        await using var client = await server.LogInAsync(
            new() { Tls = new() { Mode = FtpTlsMode.Required, CaFile = Certificates.AuthorityFile } });
        using var back = new MemoryStream();

        await using (var upload = await client.OpenWriteAsync("f"))
            await upload.WriteAsync(Contents);
        await using (var download = await client.OpenReadAsync("f"))
            await download.CopyToAsync(back);

        Assert.That(back.ToArray(), Is.EqualTo(Contents));
        Assert.That(client.Tls?.Certificate.IsVerified, Is.True);
    }

    [Test]
    public async Task A_transfer_can_start_in_the_middle_or_add_to_the_end()
    {
        using var server = RealServer.Start(kind);
        await using var client = await server.LogInAsync();

        await client.UploadAsync(new MemoryStream("abc"u8.ToArray()), "f");
        await client.UploadAsync(new MemoryStream("def"u8.ToArray()), "f", new() { Offset = 3 });
        await client.UploadAsync(new MemoryStream("ghi"u8.ToArray()), "f", new() { WriteMode = FtpWriteMode.Append });
        var unique = await client.UploadAsync(
            new MemoryStream("new"u8.ToArray()), "f", new() { WriteMode = FtpWriteMode.Unique });

        Assert.That(await client.ReadBytesAsync("f", new() { Offset = 2 }), Is.EqualTo("cdefghi"u8.ToArray()));
        Assert.That(server.Root.ReadText(Path.GetFileName(unique.UniqueName!)), Is.EqualTo("new"));
    }

    [Test]
    public async Task Folders_and_files_can_be_managed_and_listed()
    {
        using var server = RealServer.Start(kind);
        await using var client = await server.LogInAsync();

        await client.CreateDirectoryAsync("in");
        await client.ChangeDirectoryAsync("in");
        await client.CreateDirectoryAsync("gone");
        await client.DeleteDirectoryAsync("gone");
        await client.CreateDirectoryAsync("kept");
        await client.UploadAsync(new MemoryStream(new byte[5]), "old");
        await client.RenameAsync("old", "new");
        Assert.That(await client.TrySetModifiedAsync("new", Then));
        var listing = await client.ListAsync();

        Assert.That(await client.GetCurrentDirectoryAsync(), Does.EndWith("/in"));
        Assert.That((await client.GetSizeAsync("new"), await client.GetModifiedAsync("new")), Is.EqualTo((5L, Then)));
        Assert.That(listing.IsComplete);
        Assert.That(listing.Entries.Select(entry => (entry.Name, entry.Kind)),
            Is.EquivalentTo(new[] { ("kept", FtpEntryKind.Directory), ("new", FtpEntryKind.File) }));
        await Assert.ThrowsAsync<FtpRefusedException>(() => client.ListAsync("nowhere"));
    }

    [Test]
    public async Task A_stream_can_be_left_unread()
    {
        using var server = RealServer.Start(kind);
        server.Root.Write("big", new byte[40 << 20]);
        server.Root.Write("small", "abc");
        await using var client = await server.LogInAsync();

        await using (var download = await client.OpenReadAsync("big"))
            await download.ReadExactlyAsync(new byte[10]);

        Assert.That(await client.ReadTextAsync("small"), Is.EqualTo("abc"));
    }

    [Test]
    public async Task A_file_goes_straight_to_another_server()
    {
        using RealServer source = RealServer.Start(kind), target = RealServer.Start(ServerKind.ProFtpd);
        source.Root.Write("f", Contents);
        await using FtpClient from = await source.LogInAsync(), to = await target.LogInAsync();

        await from.CopyToAsync("f", to, "copy");

        Assert.That(target.Root.Read("copy"), Is.EqualTo(Contents));
    }
}
