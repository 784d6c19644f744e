using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Terminals;

/// <summary>
/// A terminal's bytes, its size and its job control. Hanging up is no failure, but the end of input. On Windows every
/// descriptor stands for the console.
/// </summary>
internal static partial class TerminalDevice
{
    private const int WindowsConsole = 3, PauseMilliseconds = 50;

    /// <summary>Whether it needs TERM to tell if it understands escape sequences.</summary>
    public static bool NeedsName => !OperatingSystem.IsWindows();

    /// <summary>Whether signals may end or stop the program while the modes are changed.</summary>
    [SupportedOSPlatformGuard("linux")]
    public static bool HasJobControl => OperatingSystem.IsLinux();

    private static bool HasTermios => TerminalModes.IsSupported && !OperatingSystem.IsWindows();

    /// <summary>Opens the controlling terminal, wherever the standard streams lead. Null if there is none.</summary>
    public static int? OpenControlling()
    {
        const int ReadWriteCloseOnExec = 0x80002;
        if (OperatingSystem.IsWindows())
        {
            // A scheduled task has a console too, which nobody can see.
            var isSeen = StandardStreams.InputIsTerminal || StandardStreams.OutputIsTerminal
                || StandardStreams.ErrorIsTerminal;
            return isSeen && ConsoleKeyboard.Instance.Exists ? WindowsConsole : null;
        }
        return HasTermios && open("/dev/tty", ReadWriteCloseOnExec) is >= 0 and var descriptor ? descriptor : null;
    }

    public static void CloseControlling(int descriptor)
    {
        if (HasTermios)
            Descriptor.Close(descriptor);
    }

    /// <summary>Whether a byte can be read within this time.</summary>
    public static bool Wait(int descriptor, int milliseconds) => OperatingSystem.IsWindows()
        ? ConsoleKeyboard.Instance.Wait(milliseconds)
        : Descriptor.Wait(descriptor, Descriptor.Readable, milliseconds);

    public static void Wait(int descriptor, CancellationToken cancel)
    {
        if (!OperatingSystem.IsWindows())
        {
            Descriptor.Wait(descriptor, Descriptor.Readable, cancel);
            return;
        }
        while (!cancel.IsCancellationRequested)
        {
            if (ConsoleKeyboard.Instance.Wait(PauseMilliseconds))
                return;
        }
        ConsoleKeyboard.Instance.DropLine();
        throw new OperationCanceledException(cancel);
    }

    /// <summary>The next byte, or -1 at the end of input.</summary>
    public static int Read(int descriptor)
    {
        if (OperatingSystem.IsWindows())
            return ConsoleKeyboard.Instance.Read();
        try
        {
            Span<byte> one = stackalloc byte[1];
            return Descriptor.Read(descriptor, one) == 1 ? one[0] : -1;
        }
        catch (IOException)
        {
            return -1;
        }
    }

    public static void Write(int descriptor, string text) => Write(descriptor, Encoding.UTF8.GetBytes(text));

    public static void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (OperatingSystem.IsWindows())
                ConsoleScreen.Instance.Write(bytes);
            else
                Descriptor.Write(descriptor, bytes);
        }
        catch (IOException)
        {
            // Nobody is left to see it.
        }
    }

    /// <summary>Zero for what is not known, as on a serial line or a pipe.</summary>
    public static (int Columns, int Rows) SizeOf(int descriptor)
    {
        const nuint GetWindowSize = 0x5413;
        if (OperatingSystem.IsWindows())
            return StandardStreams.IsTerminal(descriptor) ? ConsoleScreen.Instance.Size : (0, 0);
        return HasTermios && ioctl(descriptor, GetWindowSize, out WindowSize size) == 0
            ? (size.Columns, size.Rows)
            : (0, 0);
    }

    /// <summary>How many bytes can be read now.</summary>
    public static int WaitingBytes(int descriptor)
    {
        const nuint GetInputCount = 0x541B;
        if (OperatingSystem.IsWindows())
            return ConsoleKeyboard.Instance.WaitingBytes;
        return HasTermios && ioctl(descriptor, GetInputCount, out int count) == 0 ? count : 0;
    }

    /// <summary>Whether the descriptor is our controlling terminal and another job has it.</summary>
    public static bool IsInBackground(int descriptor) =>
        HasTermios && tcgetpgrp(descriptor) is > 0 and var owner && owner != getpgrp();

    /// <summary>Stops our process group, as Ctrl-Z does. It may return a moment before we are stopped.</summary>
    public static void SuspendJob()
    {
        const int OwnGroup = 0, TerminalStop = 20;
        if (HasJobControl)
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
