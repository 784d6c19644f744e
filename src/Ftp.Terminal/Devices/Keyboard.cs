using System.Runtime.InteropServices;
using Ftp.Platform.Terminals;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Devices;

/// <summary>
/// Reads keys from standard input a byte at a time, so that what follows a newline stays there for a password prompt
/// or a child. For their sake too the terminal is not asked to bracket pastes: they would read the closing bracket.
/// </summary>
internal sealed class Keyboard(UserTerminal terminal)
{
    private const int SequenceGapMilliseconds = 100;

    private readonly List<byte> bytes = terminal.TypeAhead.Taken;
    private bool isInBrackets, isTypedEarly, hasEnded;

    /// <summary>Whether a key can be read without waiting.</summary>
    public bool HasInput => bytes.Count > 0 || IsReadableWithin(0);

    /// <summary>To be called when the terminal has just left its normal modes.</summary>
    public void StartLine() => (isTypedEarly, hasEnded) = (true, false);

    /// <summary>Waits for a key, or else returns what disturbed the wait.</summary>
    public Disturbance Wait(CancellationToken cancel)
    {
        if (HasInput)
            return Disturbance.None;
        isTypedEarly = isInBrackets = false;
        return terminal.Modes.WaitForInput(UserTerminal.Input, cancel);
    }

    /// <summary>Null when the terminal is gone.</summary>
    public Key? Read()
    {
        if (bytes.Count == 0 && !TryTake(-1))
            return null;
        var (key, length) = KeyDecoder.Decode(CollectionsMarshal.AsSpan(bytes), mayContinue: true);
        while (length == 0)
        {
            var tookMore = TryTake(SequenceGapMilliseconds);
            (key, length) = KeyDecoder.Decode(CollectionsMarshal.AsSpan(bytes), tookMore);
        }
        bytes.RemoveRange(0, length);
        if (key.Text is Key.PasteStart or Key.PasteEnd)
            isInBrackets = key.Text == Key.PasteStart;
        return key.Text switch
        {
            // In the normal modes Linux stores Ctrl-D as a NUL.
            "\0" when isTypedEarly => new Key(Key.ControlD),
            "\t" when isInBrackets || IsTextWaiting() => key with { IsPasted = true },
            _ => key,
        };
    }

    /// <summary>Waits for the work to end, or for Ctrl-C, which is true and drops the keys before it.</summary>
    public bool WatchForControlC(Task work)
    {
        while (Task.WaitAny([work], millisecondsTimeout: 50) < 0)
        {
            while (TryTake(0))
            {
                if (bytes[^1] != Key.ControlC[0])
                    continue;
                bytes.Clear();
                return true;
            }
            if (hasEnded)
                return true;
        }
        return false;
    }

    // Whoever presses Tab waits to see what it brings. In a paste the rest is there already.
    private bool IsTextWaiting()
    {
        for (var i = 0; i < bytes.Count || TryTake(0); i++)
        {
            if (bytes[i] != '\t')
                return bytes[i] == '\n' || bytes[i] is >= 0x20 and not 0x7F;
        }
        return false;
    }

    private bool TryTake(int milliseconds)
    {
        if (hasEnded || (milliseconds >= 0 && !IsReadableWithin(milliseconds)))
            return false;
        var next = TerminalDevice.Read(UserTerminal.Input);
        hasEnded = next < 0;
        if (!hasEnded)
            bytes.Add((byte)next);
        return !hasEnded;
    }

    private static bool IsReadableWithin(int milliseconds) => TerminalDevice.Wait(UserTerminal.Input, milliseconds);
}
