using Ftp.Platform.Terminals;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Devices;

/// <summary>Reads one line from a terminal with the echo off. The kernel does the editing.</summary>
internal sealed class SecretReader(int device, ModeKeeper keeper, TypeAhead typeAhead)
{
    /// <summary>Null at end of input.</summary>
    public string? Read(string prompt, CancellationToken cancel)
    {
        // The echo goes off first, because a script answers the instant that it sees the prompt.
        using var quiet = keeper.Change(device, modes => modes.WithoutEcho(), cancel);
        Write(prompt);
        try
        {
            List<byte> line = [];
            int next;
            while ((next = ReadByte(prompt, cancel)) is not (-1 or '\n' or '\r'))
                line.Add((byte)next);
            var keys = KeyDecoder.DecodeAll([.. line]).Select(key => key.Text);
            return next == -1 && line.Count == 0
                ? null
                : string.Concat(keys.Where(key => key is not (Key.PasteStart or Key.PasteEnd)));
        }
        finally
        {
            Write("\n");
        }
    }

    // One byte at a time, as the lines of a paste that follow belong to the next reader.
    private int ReadByte(string prompt, CancellationToken cancel)
    {
        if (typeAhead.TakeEarly() is { } early)
            return early;
        while (keeper.WaitForInput(device, cancel) is not Disturbance.None and var happened)
        {
            if (happened.HasFlag(Disturbance.Resumed))
                Write(prompt);
        }
        typeAhead.NoteRead();
        return TerminalDevice.Read(device);
    }

    private void Write(string text) => TerminalDevice.Write(device, text);
}
