using Ftp.Platform.Descriptors;

namespace Ftp.Platform.Tests;

public class DescriptorStreamTests
{
    private DescriptorStream reader, writer;

    [SetUp]
    public void OpenPipe()
    {
        var (read, write) = Descriptor.Pipe();
        (reader, writer) = (new(read, owned: true), new(write, owned: true));
    }

    [TearDown]
    public void ClosePipe()
    {
        reader.Dispose();
        writer.Dispose();
    }

    [Test]
    public async Task More_than_a_pipe_holds_gets_through([Values] bool cancellable)
    {
        using var source = new CancellationTokenSource();
        var cancel = cancellable ? source.Token : default;
        var bytes = Noise.Bytes(1_000_003);
        using var received = new MemoryStream();
        var reading = Task.Run(() => reader.CopyToAsync(received, cancel));
        await writer.WriteAsync(bytes, cancel);
        writer.Dispose();
        await reading;
        Assert.That(received.ToArray(), Is.EqualTo(bytes));
    }

    [Test]
    public async Task A_cancelled_read_takes_nothing()
    {
        using var soon = new CancellationTokenSource(50);
        await Assert.ThatAsync(
            () => reader.ReadAsync(new byte[1], soon.Token).AsTask(), Throws.InstanceOf<OperationCanceledException>());
        writer.Write([7]);
        Assert.That(reader.ReadByte(), Is.EqualTo(7));
    }

    [Test]
    public async Task A_write_to_a_full_pipe_can_be_cancelled()
    {
        using var soon = new CancellationTokenSource(50);
        await Assert.ThatAsync(
            () => writer.WriteAsync(new byte[4 << 20], soon.Token).AsTask(),
            Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public void A_closed_pipe_is_not_hidden()
    {
        reader.Dispose();
        Assert.That(
            () => writer.Write(new byte[4 << 20]),
            Throws.TypeOf<IOException>().With.Property(nameof(IOException.HResult)).EqualTo(Errno.BrokenPipe));
    }

    [Test]
    public void Two_writers_share_the_offset_and_leave_a_borrowed_descriptor_open()
    {
        using var scratch = new Scratch();
        using var file = File.OpenHandle(scratch.PathOf("log"), FileMode.Create, FileAccess.Write, FileShare.Read);
        using var ours = new DescriptorStream((int)file.DangerousGetHandle());
        ours.Write("a"u8);
        using (var theirs = new DescriptorStream((int)file.DangerousGetHandle()))
            theirs.Write("b"u8);
        ours.Write("c"u8);
        Assert.That(scratch.ReadText("log"), Is.EqualTo("abc"));
    }
}
