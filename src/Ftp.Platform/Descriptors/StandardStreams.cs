using System.Runtime.InteropServices;
using Ftp.Platform.Terminals;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Descriptors;

#pragma warning disable RS0030 // Console is the portable twin.

/// <summary>Standard input, output and error as plain bytes.</summary>
internal static partial class StandardStreams
{
    private const int Input = 0, Output = 1, Error = 2;

    public static bool InputIsTerminal => IsTerminal(Input);

    public static bool OutputIsTerminal => IsTerminal(Output);

    public static bool ErrorIsTerminal => IsTerminal(Error);

    /// <summary>False where errors go to the same place as the output, or may do so through a pipe.</summary>
    public static bool OutputIsOwnFile
    {
        get
        {
            if (OperatingSystem.IsLinux())
                return !OutputIsTerminal && TargetOf(Output) is ['/', ..] file && file != TargetOf(Error);
            return !OutputIsTerminal && ErrorIsTerminal;

            static string? TargetOf(int descriptor) => new FileInfo($"/proc/self/fd/{descriptor}").LinkTarget;
        }
    }

    public static bool IsTerminal(int descriptor) => OperatingSystem.IsWindows()
        ? Kernel32.GetConsoleMode(Kernel32.StandardHandle(descriptor), out _) != 0
        : isatty(descriptor) == 1;

    public static Stream OpenInput() => Open(Input) ?? Console.OpenStandardInput();

    public static Stream OpenOutput() => Open(Output) ?? Console.OpenStandardOutput();

    public static Stream OpenError() => Open(Error) ?? Console.OpenStandardError();

    private static Stream? Open(int descriptor)
    {
        if (!OperatingSystem.IsWindows())
            return OperatingSystem.IsLinux() ? new DescriptorStream(descriptor) : null;
        var handle = Kernel32.StandardHandle(descriptor);
        // A program that is started without a console has no handles.
        return handle is 0 or -1 ? Stream.Null
            : IsTerminal(descriptor) ? new TerminalStream(descriptor)
            : new HandleStream(handle);
    }

    [LibraryImport("libc")]
    private static partial int isatty(int descriptor);
}
