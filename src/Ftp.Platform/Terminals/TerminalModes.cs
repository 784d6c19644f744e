using System.Runtime.InteropServices;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Terminals;

/// <summary>
/// A terminal's settings: struct termios, as glibc and musl lay it out. On Windows only two of its flags count.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 60)]
internal partial struct TerminalModes
{
    private const uint ReturnIsNewline = 0x100;
    private const uint Signals = 0x1, WholeLines = 0x2, Echo = 0x8, EchoNewline = 0x40, Extensions = 0x8000;

    [FieldOffset(0)] private uint input;
    [FieldOffset(12)] private uint local;
    [FieldOffset(22)] private byte readTimeout;
    [FieldOffset(23)] private byte readMinimum;

    // PowerPC numbers the flags in its own way.
    public static bool IsSupported => OperatingSystem.IsWindows()
        || (OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture != Architecture.Ppc64le);

    /// <summary>Null if the descriptor is not a terminal.</summary>
    public static TerminalModes? Of(int descriptor)
    {
        if (!OperatingSystem.IsWindows())
            return IsSupported && tcgetattr(descriptor, out var modes) == 0 ? modes : null;
        return ConsoleKeyboard.Instance is { Exists: true } keyboard
            ? new TerminalModes { local = (keyboard.GivesLines ? WholeLines : 0) | (keyboard.Echoes ? Echo : 0) }
            : null;
    }

    /// <summary>
    /// Every key arrives at once, unechoed, and none is a signal. Return still becomes a newline, so that lines which
    /// are left unread make sense to whoever reads them in the normal modes.
    /// </summary>
    public readonly TerminalModes ForEditing() => this with
    {
        input = input | ReturnIsNewline,
        local = local & ~(Signals | WholeLines | Echo | EchoNewline | Extensions),
        readTimeout = 0,
        readMinimum = 1,
    };

    public readonly TerminalModes WithoutEcho() => this with { local = local & ~(Echo | EchoNewline) };

    /// <summary>Keeps what was typed ahead. It fails only if the terminal is gone, as a read will tell.</summary>
    public readonly void ApplyTo(int descriptor)
    {
        const int Now = 0;
        if (!OperatingSystem.IsWindows())
        {
            _ = tcsetattr(descriptor, Now, in this);
            return;
        }
        ConsoleKeyboard.Instance.GivesLines = (local & WholeLines) != 0;
        ConsoleKeyboard.Instance.Echoes = (local & Echo) != 0;
    }

    [LibraryImport("libc")]
    private static partial int tcgetattr(int descriptor, out TerminalModes modes);

    [LibraryImport("libc")]
    private static partial int tcsetattr(int descriptor, int when, in TerminalModes modes);
}
