using System.IO.Abstractions;
using System.IO.Abstractions.TestingHelpers;
using System.Reflection;

namespace Ftp.Transfers.Tests.Support;

/// <summary>A file system in memory that fills up.</summary>
internal sealed class SmallDisk : MockFileSystem
{
    private const int NoSpace = 28;

    /// <summary>How many more bytes can be written.</summary>
    public long Room { get; set; }

    /// <summary>Like a network disk, it takes every write and admits only on a flush that it is full.</summary>
    public bool FailsLate { get; init; }

    public override IFileStreamFactory FileStream
    {
        get
        {
            var factory = DispatchProxy.Create<IFileStreamFactory, Opener>();
            ((Opener)factory).Open = (method, arguments) => new Metered(this, (FileSystemStream)method.Invoke(
                base.FileStream, BindingFlags.DoNotWrapExceptions, null, arguments, null)!);
            return factory;
        }
    }

    private void ThrowIfFull()
    {
        if (Room < 0)
            throw new IOException("No space left on device", NoSpace);
    }

    internal class Opener : DispatchProxy
    {
        public Func<MethodInfo, object?[]?, object>? Open { get; set; }

        protected override object Invoke(MethodInfo? targetMethod, object?[]? args) => Open!(targetMethod!, args);
    }

    private sealed class Metered(SmallDisk disk, FileSystemStream inner) : FileSystemStream(inner, inner.Name, false)
    {
        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            lock (disk)
            {
                base.Write(buffer[..(int)Math.Clamp(disk.Room, 0, buffer.Length)]);
                base.Flush();
                disk.Room -= buffer.Length;
            }
            if (!disk.FailsLate)
                disk.ThrowIfFull();
        }

        public override void Flush() => disk.ThrowIfFull();
    }
}
