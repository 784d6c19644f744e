using Ftp.Platform;
using Ftp.Terminal;

namespace Ftp.Shell.Interactive;

/// <summary>
/// The keyboard while the editor is not in charge. It starts with what the editor has read ahead, such as the rest of
/// a paste, and takes one byte at a time, so that it never holds a line that the editor should get.
/// </summary>
internal sealed class TerminalInput(UserTerminal terminal, Stream keyboard) : SequentialStream
{
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        if (terminal.ReadAhead is not [var next, ..])
            return await keyboard.ReadAsync(buffer[..1], cancel);
        terminal.ReadAhead.RemoveAt(0);
        buffer.Span[0] = next == '\r' ? (byte)'\n' : next;
        return 1;
    }
}
