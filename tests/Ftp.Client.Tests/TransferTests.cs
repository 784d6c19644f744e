using System.IO.Pipelines;
using System.Text;
using Ftp.Control;
using Ftp.Data;
using Ftp.Platform;
using Ftp.Quirks;

namespace Ftp.Client.Tests;

/// <summary>Downloads and uploads alone, with both connections in memory.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class TransferTests : IDisposable
{
    private static readonly FtpTransferOptions Binary = new(), Text = new() { Type = FtpType.Ascii };

    private readonly ControlStream server = new();
    private readonly DataStream data = new();
    private readonly Connection connection;

    public TransferTests()
    {
        connection = new Connection(new ControlChannel(server, new FtpOptions(), new ServerCapabilities()), "host");
        connection.Ports.Dial = (_, _, _, _) => Task.FromResult<Stream>(data);
    }

    public void Dispose()
    {
        connection.Dispose();
        server.Dispose();
        data.Dispose();
    }

    [Test]
    public async Task A_download_is_what_the_data_connection_carried()
    {
        server["SIZE"] = "213 6";
        data.Pieces = ["abc", "def"];

        Assert.That(await DownloadAsync(Binary), Is.EqualTo("abcdef"));
        Assert.That(server.Verbs, Is.EqualTo(new[] { "TYPE", "EPSV", "SIZE", "MDTM", "RETR" }));
    }

    [Test]
    public async Task A_download_that_ends_before_its_size_fails_whatever_the_reply()
    {
        server["SIZE"] = "213 7";
        data.Pieces = ["abc"];

        var failure = await Assert.ThrowsAsync<FtpTransferException>(() => DownloadAsync(Binary));

        Assert.That(failure!.Message, Is.EqualTo("the transfer ended after 3 of 7 bytes"));
    }

    [Test]
    public async Task A_download_fails_with_the_closing_reply_whatever_the_data()
    {
        server["RETR"] = "150 Here\r\n451 Read error";
        data.Pieces = ["abc"];

        var refusal = await Assert.ThrowsAsync<FtpRefusedException>(() => DownloadAsync(Binary));

        Assert.That(refusal!.Reply.Code, Is.EqualTo(451));
    }

    [Test]
    public async Task A_reset_after_the_last_byte_is_no_failure()
    {
        server["SIZE"] = "213 3";
        (data.Pieces, data.EndsWithReset) = (["abc"], true);

        Assert.That(await DownloadAsync(Binary), Is.EqualTo("abc"));
    }

    [Test]
    public async Task A_server_that_ignores_the_restart_point_is_noticed()
    {
        server["SIZE"] = "213 6";
        data.Pieces = ["abcdef"];

        var failure = await Assert.ThrowsAsync<FtpTransferException>(() => DownloadAsync(new() { Offset = 2 }));

        Assert.That(failure!.MustStartOver, Is.True);
    }

    [Test]
    public async Task A_line_end_may_be_cut_between_two_pieces()
    {
        data.Pieces = ["a\r", "\nb\r", "c\r"];

        Assert.That(await DownloadAsync(Text), Is.EqualTo("a\nb\rc\r"));
    }

    [Test]
    public async Task Text_goes_up_with_the_line_ends_of_the_wire()
    {
        var result = await UploadAsync("a\nb\n", Text);

        Assert.That((data.Received, result.Bytes), Is.EqualTo(("a\r\nb\r\n", 6)));
    }

    [Test]
    public async Task An_upload_that_the_server_holds_less_of_fails()
    {
        server["SIZE"] = "213 2";

        var failure = await Assert.ThrowsAsync<FtpTransferException>(() => UploadAsync("abc", Binary));

        Assert.That(failure!.Message, Is.EqualTo("the server has 2 bytes where 3 were sent"));
    }

    [Test]
    public async Task A_refused_upload_sends_nothing()
    {
        server["STOR"] = "553 No";

        await Assert.ThrowsAsync<FtpRefusedException>(() => UploadAsync("abc", Binary));

        Assert.That((data.Received, connection.Control.IsIdle), Is.EqualTo(("", true)));
    }

    [Test]
    public async Task Nothing_is_appended_where_the_server_would_replace_the_file()
    {
        server["STOU"] = "150 FILE: f.1\r\n226-File successfully transferred\r\n226 0.001 seconds";
        await UploadAsync("abc", new() { WriteMode = FtpWriteMode.Unique });

        var failure = await Assert.ThrowsAsync<FtpException>(
            () => UploadAsync("def", new() { WriteMode = FtpWriteMode.Append }));

        Assert.That(failure!.Message, Does.Contain("would replace it"));
        Assert.That(server.Verbs, Does.Not.Contain("APPE"));
    }

    private async Task<string> DownloadAsync(FtpTransferOptions options)
    {
        using var received = new MemoryStream();
        await using var download = new Download(connection, "f", options, default);
        await using var stream = await download.StartAsync();
        await download.CopyToAsync(stream, received);
        await download.FinishAsync();
        return Encoding.Latin1.GetString(received.ToArray());
    }

    private async Task<FtpTransferResult> UploadAsync(string text, FtpTransferOptions options)
    {
        await using var upload = new Upload(connection, "f", options, default);
        await using var stream = await upload.StartAsync(isSmallFile: true);
        await stream.WriteAsync(Encoding.Latin1.GetBytes(text));
        return await upload.FinishAsync();
    }

    // Answers each command by its verb.
    private sealed class ControlStream : SequentialStream
    {
        private readonly Pipe replies = new();

        private readonly Dictionary<string, string> answers = new()
        {
            ["TYPE"] = "200 OK",
            ["NOOP"] = "200 OK",
            ["PWD"] = "257 \"/\"",
            ["EPSV"] = "229 (|||2000|)",
            ["REST"] = "350 Go on",
            ["RETR"] = "150 Here\r\n226 Done",
            ["STOR"] = "150 Go on\r\n226 Done",
        };

        public List<string> Verbs { get; } = [];

        public string this[string verb] { set => answers[verb] = value; }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            replies.Reader.AsStream().ReadAsync(buffer, cancel);

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            foreach (var line in Encoding.Latin1.GetString(buffer.Span).Split("\r\n").SkipLast(1))
            {
                Verbs.Add(line.Split(' ')[0]);
                var answer = answers.GetValueOrDefault(Verbs[^1], "550 No");
                await replies.Writer.WriteAsync(Encoding.Latin1.GetBytes(answer + "\r\n"), cancel);
            }
        }
    }

    private sealed class DataStream : SequentialStream
    {
        private int next;

        public string[] Pieces { get; set; } = [];

        public bool EndsWithReset { get; set; }

        public string Received { get; private set; } = "";

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            next < Pieces.Length ? new(Encoding.Latin1.GetBytes(Pieces[next++], buffer.Span))
            : EndsWithReset ? throw new IOException("Connection reset by peer")
            : new(0);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            Received += Encoding.Latin1.GetString(buffer.Span);
            return default;
        }
    }
}
