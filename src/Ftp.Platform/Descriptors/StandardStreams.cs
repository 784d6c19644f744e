using System.Runtime.InteropServices;

namespace Ftp.Platform.Descriptors;

#pragma warning disable RS0030 // Console is the portable twin.

/// <summary>Standard input, output and error as plain bytes.</summary>
internal static partial class StandardStreams
{
    public static bool InputIsTerminal => OperatingSystem.IsLinux() ? isatty(0) == 1 : !Console.IsInputRedirected;

    public static bool OutputIsTerminal => OperatingSystem.IsLinux() ? isatty(1) == 1 : !Console.IsOutputRedirected;

    public static bool ErrorIsTerminal => OperatingSystem.IsLinux() ? isatty(2) == 1 : !Console.IsErrorRedirected;

    public static Stream OpenInput() =>
        OperatingSystem.IsLinux() ? new DescriptorStream(0) : Console.OpenStandardInput();

    public static Stream OpenOutput() =>
        OperatingSystem.IsLinux() ? new DescriptorStream(1) : Console.OpenStandardOutput();

    public static Stream OpenError() =>
        OperatingSystem.IsLinux() ? new DescriptorStream(2) : Console.OpenStandardError();

    [LibraryImport("libc")]
    private static partial int isatty(int descriptor);
}
