using Ftp.Platform;
using Ftp.Terminal.Devices;

namespace Ftp.Shell.Interactive;

/// <summary>
/// The keyboard while the editor is not in charge. It starts with what the editor has left, such as the rest of a
/// paste, and gives that the echo which it missed. It takes one byte at a time, so that it never holds a line that the
/// editor should get.
/// </summary>
internal sealed class TerminalInput(TypeAhead typeAhead, Stream keyboard, Stream screen) : SequentialStream
{
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        if (typeAhead.TakeEarly() is { } early)
            buffer.Span[0] = early;
        else if (await keyboard.ReadAsync(buffer[..1], cancel) == 0)
            return 0;
        else if (!typeAhead.NoteRead())
            return 1;
        if (buffer.Span[0] is >= (byte)' ' or (byte)'\n' or (byte)'\t')
            screen.Write(buffer.Span[..1]);
        return 1;
    }
}
