using System.Runtime.Versioning;

namespace Ftp.Platform;

/// <summary>The conventions of this operating system, which code outside this project asks for by name.</summary>
internal static class LocalSystem
{
    /// <summary>Lines of text end in CR LF.</summary>
    public static bool HasCrLfText => OperatingSystem.IsWindows();

    /// <summary>Paths have backslashes and drive letters.</summary>
    public static bool HasDosPaths => OperatingSystem.IsWindows();

    /// <summary>The usual file system takes names that differ only in case for one.</summary>
    public static bool IgnoresCase => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();

    public static StringComparer NameComparer =>
        IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    [UnsupportedOSPlatformGuard("windows")]
    public static bool HasFileModes => !OperatingSystem.IsWindows();

    /// <summary>Where a program's settings and its state go, on a system with folders of its own for them.</summary>
    public static (string Settings, string State)? ProfileFolders => OperatingSystem.IsWindows()
        ? (ProfileFolder("APPDATA", Environment.SpecialFolder.ApplicationData),
            ProfileFolder("LOCALAPPDATA", Environment.SpecialFolder.LocalApplicationData))
        : null;

    /// <summary>SIGUSR1 and SIGUSR2, which .NET has no names for.</summary>
    public static (int First, int Second)? UserSignals => OperatingSystem.IsLinux() ? (10, 12) : null;

    private static string ProfileFolder(string variable, Environment.SpecialFolder folder) =>
        Environment.GetEnvironmentVariable(variable) is [_, ..] named ? named : Environment.GetFolderPath(folder);
}
