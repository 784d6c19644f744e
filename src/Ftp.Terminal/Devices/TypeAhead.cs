using Ftp.Platform.Terminals;

namespace Ftp.Terminal.Devices;

/// <summary>What came in while the editor had the echo off and is still unread, like the rest of a paste.</summary>
internal sealed class TypeAhead
{
    private int leftInTerminal;

    /// <summary>Bytes that had to be taken from the terminal early. They come before what is still in it.</summary>
    public List<byte> Taken { get; } = [];

    /// <summary>To be called just before the echo comes on again.</summary>
    public void Count() => leftInTerminal = TerminalDevice.WaitingBytes(UserTerminal.Input);

    public byte? TakeEarly()
    {
        if (Taken is not [var next, ..])
            return null;
        Taken.RemoveAt(0);
        return next == '\r' ? (byte)'\n' : next;
    }

    /// <summary>Notes that a byte has been read from the terminal. True if it was never echoed.</summary>
    public bool NoteRead() => (leftInTerminal = Math.Max(-1, leftInTerminal - 1)) >= 0;
}
