using System.Runtime.InteropServices;

namespace Ftp.Platform.Terminals;

/// <summary>A terminal's size and its job control.</summary>
internal static partial class TerminalDevice
{
    /// <summary>Opens the controlling terminal, wherever the standard streams lead. Null if there is none.</summary>
    public static int? OpenControlling()
    {
        const int ReadWriteCloseOnExec = 0x80002;
        return TerminalModes.IsSupported && open("/dev/tty", ReadWriteCloseOnExec) is >= 0 and var descriptor
            ? descriptor
            : null;
    }

    /// <summary>Zero for what is not known, as on a serial line or a pipe.</summary>
    public static (int Columns, int Rows) SizeOf(int descriptor)
    {
        const nuint GetWindowSize = 0x5413;
        return TerminalModes.IsSupported && ioctl(descriptor, GetWindowSize, out WindowSize size) == 0
            ? (size.Columns, size.Rows)
            : (0, 0);
    }

    /// <summary>How many bytes can be read now.</summary>
    public static int WaitingBytes(int descriptor)
    {
        const nuint GetInputCount = 0x541B;
        return TerminalModes.IsSupported && ioctl(descriptor, GetInputCount, out int count) == 0 ? count : 0;
    }

    /// <summary>Whether the descriptor is our controlling terminal and another job has it.</summary>
    public static bool IsInBackground(int descriptor) =>
        TerminalModes.IsSupported && tcgetpgrp(descriptor) is > 0 and var owner && owner != getpgrp();

    /// <summary>Stops our process group, as Ctrl-Z does. It may return a moment before we are stopped.</summary>
    public static void SuspendJob()
    {
        const int OwnGroup = 0, TerminalStop = 20;
        _ = kill(OwnGroup, TerminalStop);
    }

    [StructLayout(LayoutKind.Sequential, Size = 8)]
    private readonly record struct WindowSize(ushort Rows, ushort Columns);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc")]
    private static partial int ioctl(int descriptor, nuint request, out WindowSize size);

    [LibraryImport("libc")]
    private static partial int ioctl(int descriptor, nuint request, out int count);

    [LibraryImport("libc")]
    private static partial int tcgetpgrp(int descriptor);

    [LibraryImport("libc")]
    private static partial int getpgrp();

    [LibraryImport("libc")]
    private static partial int kill(int process, int signal);
}
