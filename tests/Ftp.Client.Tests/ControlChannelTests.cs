using System.IO.Pipelines;
using System.Text;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Quirks;

namespace Ftp.Client.Tests;

/// <summary>The dialogue alone, over streams in memory.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class ControlChannelTests : IDisposable
{
    private readonly ScriptedStream server = new();
    private readonly ServerCapabilities capabilities = new();
    private readonly ControlChannel control;

    public ControlChannelTests() => control = new ControlChannel(server, new FtpOptions(), capabilities);

    public void Dispose()
    {
        control.Dispose();
        server.Dispose();
    }

    [Test]
    public async Task Posted_commands_go_out_together_and_each_gets_its_own_reply()
    {
        server.Answers("213 7\r\n550 No\r\n");
        var (size, time) = (control.Post(Request.Of("SIZE", "a")), control.Post(Request.Of("MDTM", "a")));

        Assert.That((await control.FinalAsync(time, default)).Code, Is.EqualTo(550));
        Assert.That((await control.FinalAsync(size, default)).Text, Is.EqualTo("7"));
        Assert.That(server.Packets, Is.EqualTo(new[] { "SIZE a\r\nMDTM a\r\n" }));
    }

    [Test]
    public async Task A_preliminary_reply_is_not_the_final_one()
    {
        server.Answers("150 Sending\r\n226-Some\r\n226 more\r\n");

        var reply = await SendAsync("RETR");

        Assert.That((reply.Code, reply.Lines.Count, control.IsIdle), Is.EqualTo((226, 2, true)));
    }

    [Test]
    public async Task A_421_ends_the_connection_with_its_words()
    {
        server.Answers("421 Closing time\r\n");

        var lost = await Assert.ThrowsAsync<FtpConnectionException>(() => SendAsync("NOOP"));

        Assert.That((lost!.Message, control.IsOpen), Is.EqualTo(("Closing time", false)));
    }

    [Test]
    public async Task A_reply_that_is_cut_loses_the_connection_and_the_command_may_have_happened()
    {
        server.Answers("250-Half of", thenCloses: true);

        var lost = await Assert.ThrowsAsync<FtpConnectionException>(() => SendAsync("DELE"));

        Assert.That((lost!.MayHaveHappened, control.IsOpen), Is.EqualTo((true, false)));
    }

    [Test]
    public async Task Silence_behind_another_command_turns_pipelining_off()
    {
        control.Post(Request.Of("SIZE", "a"));
        var second = control.Post(Request.Of("MDTM", "a"));

        var lost =
            await Assert.ThrowsAsync<FtpConnectionException>(() => control.NextAsync(second, TimeSpan.Zero, default));

        Assert.That((lost!.IsTimeout, capabilities.Pipelines), Is.EqualTo((true, false)));
    }

    [Test]
    public async Task Replies_without_end_are_refused()
    {
        server.Answers(string.Concat(Enumerable.Repeat("150 Soon\r\n", 2000)));

        var lost = await Assert.ThrowsAsync<FtpConnectionException>(() => SendAsync("RETR"));

        Assert.That(lost!.Message, Does.Contain("replies without end"));
    }

    [Test]
    public async Task Resynchronizing_drops_every_reply_before_that_to_PWD()
    {
        server.Answers("426 Aborted\r\n226 Done\r\n257 \"/\"\r\n").Answers("200 Fine\r\n");

        await control.ResynchronizeAsync(Timeout.InfiniteTimeSpan, default);

        Assert.That((await SendAsync("NOOP")).Code, Is.EqualTo(200));
    }

    [TestCase(false, "DELE \xFF\xFF\r\n")]
    [TestCase(true, "DELE \xFF\r\n")]
    public async Task The_byte_255_is_doubled_unless_the_server_takes_it_raw(bool isRaw, string sent)
    {
        capabilities.TakesRawIac = isRaw;
        control.Options = control.Options with { Encoding = Encoding.Latin1 };
        server.Answers("250 Gone\r\n");

        await control.SendAsync(Request.Of("DELE", "\xFF"), default);

        Assert.That(server.Packets, Is.EqualTo(new[] { sent }));
    }

    [Test]
    public async Task Clear_text_after_the_reply_to_AUTH_prevents_the_handshake()
    {
        server.Answers("234 Go on\r\n230 Forged");
        await SendAsync("AUTH");

        var failure = await Assert.CatchAsync(() => control.EncryptAsync(_ => throw new InvalidOperationException()));

        Assert.That(failure!.Message, Does.Contain("more clear text"));
    }

    [Test]
    public void A_command_past_the_limit_is_not_sent()
    {
        Assert.Throws<ArgumentException>(() => control.Post(Request.Of("CWD", new string('x', 70_000))));
        Assert.That((control.IsIdle, server.Packets.Count), Is.EqualTo((true, 0)));
    }

    private Task<FtpReply> SendAsync(string verb) => control.SendAsync(Request.Of(verb), default);

    // Gives the next answer each time that it is written to.
    private sealed class ScriptedStream : SequentialStream
    {
        private readonly Pipe replies = new();
        private readonly Queue<(string Text, bool Closes)> answers = [];

        public List<string> Packets { get; } = [];

        public ScriptedStream Answers(string text, bool thenCloses = false)
        {
            answers.Enqueue((text, thenCloses));
            return this;
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            replies.Reader.AsStream().ReadAsync(buffer, cancel);

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            Packets.Add(Encoding.Latin1.GetString(buffer.Span));
            if (!answers.TryDequeue(out var answer))
                return;
            await replies.Writer.WriteAsync(Encoding.Latin1.GetBytes(answer.Text), cancel);
            if (answer.Closes)
                await replies.Writer.CompleteAsync();
        }
    }
}
