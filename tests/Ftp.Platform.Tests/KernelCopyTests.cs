using System.Net;
using System.Net.Sockets;
using Ftp.Platform.Sockets;

namespace Ftp.Platform.Tests;

public class KernelCopyTests
{
    private static readonly byte[] Bytes = Noise.Bytes(5_000_003);

    private Scratch scratch;
    private Socket ours, peer;

    [SetUp]
    public void Connect()
    {
        scratch = new Scratch();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        ours = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        ours.Connect(listener.LocalEndpoint);
        peer = listener.AcceptSocket();
    }

    [TearDown]
    public void Close()
    {
        ours.Dispose();
        peer.Dispose();
        scratch.Dispose();
    }

    [Test]
    public async Task What_arrives_is_written_from_the_offset([Values(0, 1234)] int offset)
    {
        using var file = File.OpenHandle(scratch.Write("f", Bytes[..offset]), access: FileAccess.Write);
        using var copy = new KernelCopy(ours, file);
        var sending = Task.Run(() =>
        {
            peer.Send(Bytes.AsSpan(offset));
            peer.Shutdown(SocketShutdown.Send);
        });
        Assert.That(Repeat(copy.Receive, offset), Is.EqualTo(Bytes.Length));
        await sending;
        Assert.That(scratch.Read("f"), Is.EqualTo(Bytes));
    }

    [Test]
    public async Task A_file_is_sent_from_the_offset([Values(0, 1234)] int offset)
    {
        using var file = File.OpenHandle(scratch.Write("f", Bytes));
        using var copy = new KernelCopy(ours, file);
        using var stream = new NetworkStream(peer);
        using var received = new MemoryStream();
        var receiving = Task.Run(() => stream.CopyToAsync(received));
        Repeat(copy.Send, offset);
        ours.Shutdown(SocketShutdown.Send);
        await receiving;
        Assert.That(received.ToArray(), Is.EqualTo(Bytes[offset..]));
    }

    [Test]
    public void A_silent_peer_gives_the_caller_its_turn()
    {
        using var file = File.OpenHandle(scratch.Write("f", ""), access: FileAccess.Write);
        using var copy = new KernelCopy(ours, file);
        Assert.That(copy.Receive(0), Is.EqualTo(KernelCopy.NotReady));
    }

    [Test]
    public async Task A_peer_that_stops_reading_gives_the_caller_its_turn_and_misses_nothing()
    {
        (ours.SendBufferSize, peer.ReceiveBufferSize) = (100_000, 100_000);
        using var file = File.OpenHandle(scratch.Write("f", Bytes));
        using var copy = new KernelCopy(ours, file);
        long offset = 0;
        for (int count; (count = copy.Send(offset)) > 0;)
            offset += count;
        Assert.That(offset, Is.InRange(1, Bytes.Length - 1));

        using var stream = new NetworkStream(peer);
        using var received = new MemoryStream();
        var receiving = Task.Run(() => stream.CopyToAsync(received));
        Repeat(copy.Send, offset);
        ours.Shutdown(SocketShutdown.Send);
        await receiving;
        Assert.That(received.ToArray(), Is.EqualTo(Bytes));
    }

    [Test]
    public async Task What_went_before_a_reset_is_counted()
    {
        using var file = File.OpenHandle(scratch.Write("f", Bytes));
        using var copy = new KernelCopy(ours, file);
        (ours.SendBufferSize, peer.ReceiveBufferSize) = (100_000, 100_000);
        var reading = Task.Run(() =>
        {
            new NetworkStream(peer).ReadExactly(new byte[100_000]);
            peer.Close(timeout: 0);
        });
        long counted = 0;

        Assert.That(() => Repeat(offset => copy.Send(counted = offset), 0), Throws.TypeOf<SocketException>());

        await reading;
        Assert.That(counted, Is.AtLeast(100_000));
    }

    [Test]
    public async Task A_slow_and_steady_reader_does_not_hold_one_step_for_long()
    {
        (ours.SendBufferSize, peer.ReceiveBufferSize) = (100_000, 100_000);
        using var file = File.OpenHandle(scratch.Write("f", Bytes));
        using var copy = new KernelCopy(ours, file);
        var step = Task.Run(() => copy.Send(0));

        for (var piece = new byte[64 << 10]; !step.IsCompleted;)
        {
            if (peer.Available > 0)
                peer.Receive(piece);
            await Task.Delay(20);
        }

        Assert.That(await step, Is.LessThan(4 << 20));
    }

    [Test]
    public void A_reset_is_a_failure_of_the_socket([Values] bool sending)
    {
        using var file = File.OpenHandle(scratch.Write("f", Bytes), access: FileAccess.ReadWrite);
        using var copy = new KernelCopy(ours, file);
        peer.Close(timeout: 0);
        Assert.That(() => Repeat(sending ? copy.Send : copy.Receive, 0), Throws.TypeOf<SocketException>());
    }

    // This device also refuses splice, so the bytes take the way by hand.
    [Test]
    public void A_full_disk_is_a_failure_of_the_file()
    {
        using var file = File.OpenHandle("/dev/full", access: FileAccess.Write, share: FileShare.ReadWrite);
        using var copy = new KernelCopy(ours, file);
        peer.Send("abc"u8);
        Assert.That(() => Repeat(copy.Receive, 0), Throws.TypeOf<IOException>().With.Message.Contains("No space left"));
    }

    private static long Repeat(Func<long, int> step, long offset)
    {
        while (step(offset) is not 0 and var count)
        {
            Assert.That(count, Is.Not.EqualTo(KernelCopy.Unsupported));
            offset += Math.Max(0, count);
        }
        return offset;
    }
}
