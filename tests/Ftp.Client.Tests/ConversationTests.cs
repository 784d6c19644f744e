using Microsoft.Extensions.Logging;

namespace Ftp.Client.Tests;

[Parallelizable(ParallelScope.All)]
public sealed class ConversationTests
{
    [Test]
    public async Task A_refusal_leaves_the_connection_usable()
    {
        await using var server = Script.Greets().With("f", "abc").Start();
        await using var client = await server.LogInAsync();

        var refusal = await Assert.ThrowsAsync<FtpRefusedException>(() => client.DownloadAsync("missing", Stream.Null));

        Assert.That(refusal!.Reply.Code, Is.EqualTo(550));
        Assert.That(await client.ReadTextAsync("f"), Is.EqualTo("abc"));
    }

    [Test]
    public async Task A_lost_connection_is_another_exception_and_closes_the_client()
    {
        await using var server = Script.Greets().On("PWD", Act.HangUp("421 Closing time")).Start();
        await using var client = await server.LogInAsync();

        var lost = await Assert.ThrowsAsync<FtpConnectionException>(() => client.GetCurrentDirectoryAsync());

        Assert.That((lost!.Reply?.Code, lost.Message, client.IsConnected), Is.EqualTo((421, "Closing time", false)));
    }

    [Test]
    public async Task Silence_ends_in_a_timeout()
    {
        await using var server = Script.Greets().On("PWD", Act.Stall()).Start();
        await using var client = await server.LogInAsync();
        client.Options = client.Options with { Timeout = TimeSpan.FromMilliseconds(200) };

        var failure = await Assert.ThrowsAsync<FtpConnectionException>(() => client.GetCurrentDirectoryAsync());

        Assert.That(failure!.IsTimeout);
    }

    [Test]
    public async Task Closing_the_client_ends_a_wait_for_a_reply()
    {
        await using var server = Script.Greets().On("PWD", Act.Stall()).Start();
        var client = await server.LogInAsync(new() { Timeout = Timeout.InfiniteTimeSpan });
        var waiting = client.GetCurrentDirectoryAsync();

        await client.DisposeAsync();

        await Assert.ThrowsAsync<FtpConnectionException>(() => waiting);
    }

    [Test]
    public async Task A_wrong_password_is_a_refusal_and_another_may_be_tried()
    {
        await using var server = Script.Greets("220-Hello\n220 there").Start();
        await using var client = await FtpClient.ConnectAsync(server.Host, server.Port);

        await Assert.ThrowsAsync<FtpRefusedException>(() => client.LoginAsync("u", "guess"));

        Assert.That((await client.LoginAsync("u", "p")).Code, Is.EqualTo(230));
        Assert.That(client.Greeting.Lines, Is.EqualTo(new[] { "220-Hello", "220 there" }));
        Assert.That(client.Features.Contains("mlst"));
    }

    [Test]
    public async Task The_log_has_the_commands_but_no_password_or_account()
    {
        var log = new RecordingLogger();
        await using var server = Script.Greets().On("PASS", "332 Account?").On("ACCT", Act.LogIn()).Start();
        await using var client = await FtpClient.ConnectAsync(server.Host, server.Port, new() { Logger = log });

        await client.LoginAsync("u", "sesame", "ledger");
        await client.SendAsync("pass sesame");

        Assert.That(log.Text, Does.Contain("---> USER u").And.Contain("---> PASS XXXX").And.Contain("<--- 332"));
        Assert.That(log.Text, Does.Not.Contain("sesame").And.Not.Contain("ledger"));
    }

    [TestCase("a\r\nDELE f")]
    [TestCase("a\nDELE f")]
    [TestCase("a\0b")]
    public async Task A_name_cannot_hold_a_second_command(string name)
    {
        await using var server = Script.Greets().With("f", "abc").Start();
        await using var client = await server.LogInAsync();

        await Assert.ThrowsAsync<ArgumentException>(() => client.RenameAsync("f", name));
        await Assert.ThrowsAsync<ArgumentException>(() => client.DownloadAsync(name, Stream.Null));

        Assert.That(await client.ReadTextAsync("f"), Is.EqualTo("abc"));
        Assert.That(server.Verbs, Has.None.AnyOf("DELE", "RNFR"));
    }

    [Test]
    public async Task Without_probes_only_what_was_asked_for_is_sent()
    {
        await using var server = Script.Greets().Start();
        await using var client = await server.LogInAsync(new() { Probe = false });

        await client.CreateDirectoryAsync("new");

        Assert.That(server.Commands, Is.EqualTo(new[] { "USER u", "PASS p", "MKD new" }));
    }

    [Test]
    public async Task What_is_set_or_has_failed_is_not_sent_again()
    {
        await using var server = Script.Greets().With("f", "abc").On("EPSV", "500 no").Start();
        await using var client = await server.LogInAsync();

        await client.ReadTextAsync("f");
        await client.ReadTextAsync("f");

        Assert.That(server.Verbs.Where(verb => verb is "TYPE" or "EPSV" or "PASV"),
            Is.EquivalentTo(new[] { "TYPE", "EPSV", "PASV", "PASV" }));
    }

    [Test]
    public async Task Cancelling_a_download_aborts_it_and_keeps_the_connection()
    {
        await using var server = Script.Greets().With("big", Noise.Bytes(100_000, 1)).With("f", "abc")
            .On("RETR big", Act.AwaitAbortAt(50_000)).Start();
        await using var client = await server.LogInAsync();
        using var cancel = new CancellationTokenSource();
        var options = new FtpTransferOptions { Progress = new Progress<long>(_ => cancel.Cancel()) };

        await Assert.CatchAsync<OperationCanceledException>(() =>
            client.DownloadAsync("big", Stream.Null, options, cancel.Token));

        Assert.That(await client.ReadTextAsync("f"), Is.EqualTo("abc"));
        Assert.That(server.Verbs, Does.Contain("ABOR"));
    }

    [Test]
    public async Task A_stream_that_is_cut_short_never_reads_as_ended()
    {
        await using var server = Script.Greets().With("f", "abcdef").On("RETR", Act.CutAt(3, "226 Fine")).Start();
        await using var client = await server.LogInAsync();
        await using var stream = await client.OpenReadAsync("f");

        await Assert.ThrowsAsync<FtpTransferException>(() => stream.CopyToAsync(Stream.Null));
    }

    [Test]
    public async Task Closing_a_written_stream_tells_of_a_refusal()
    {
        await using var server = Script.Greets().On("STOR", Act.EndWith("552 Full")).Start();
        await using var client = await server.LogInAsync();
        var stream = await client.OpenWriteAsync("f");
        await stream.WriteAsync("abc"u8.ToArray());

        var failure = await Assert.ThrowsAsync<FtpRefusedException>(async () => await stream.DisposeAsync());

        Assert.That(failure!.Reply.Code, Is.EqualTo(552));
    }

    [Test]
    public async Task The_client_is_busy_while_a_stream_is_open()
    {
        await using var server = Script.Greets().With("f", "abc").Start();
        await using var client = await server.LogInAsync();
        await using var stream = await client.OpenReadAsync("f");

        await Assert.ThrowsAsync<InvalidOperationException>(() => client.GetCurrentDirectoryAsync());
    }

    [Test]
    public async Task A_failure_of_the_callers_stream_comes_through_as_it_is()
    {
        await using var server = Script.Greets().With("f", "abcdef").Start();
        await using var client = await server.LogInAsync();

        await Assert.ThrowsAsync<NotSupportedException>(() => client.DownloadAsync("f", new MemoryStream(new byte[2])));

        Assert.That(await client.ReadTextAsync("f"), Is.EqualTo("abcdef"));
    }

    [Test]
    public async Task An_upload_of_which_the_server_has_less_fails()
    {
        await using var server = Script.Greets().On("SIZE", "213 2").Start();
        await using var client = await server.LogInAsync();

        var failure = await Assert.ThrowsAsync<FtpTransferException>(() =>
            client.UploadAsync(new MemoryStream(new byte[5]), "f"));

        Assert.That(failure!.Message, Is.EqualTo("the server has 2 bytes where 5 were sent"));
    }

    [TestCase("XSHA256", "SHA-256", 64)]
    [TestCase("XMD5", "MD5", 32)]
    [TestCase("XCRC", "CRC32", 8)]
    [TestCase("SITE MD5 f", "MD5", 32)]
    public async Task A_checksum_comes_from_whichever_command_is_there(string command, string algorithm, int digits)
    {
        await using var server = Script.Greets().On(command, $"250 {new string('A', digits)} f").Start();
        await using var client = await server.LogInAsync();

        Assert.That(
            await client.GetChecksumAsync("f"), Is.EqualTo(new FtpChecksum(algorithm, new string('a', digits))));
    }

    private sealed class RecordingLogger : ILogger
    {
        public string Text { get; private set; } = "";

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception,
            Func<TState, Exception?, string> formatter) => Text += formatter(state, exception) + "\n";

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;
    }
}
