using Ftp.Platform.Windows;

namespace Ftp.Platform.Files;

/// <summary>How this system spells names and paths.</summary>
internal static class LocalNames
{
    /// <summary>A path from elsewhere, with each of its steps spelt so that it is an ordinary name here.</summary>
    public static string Escape(string path) =>
        OperatingSystem.IsWindows() ? string.Join('/', path.Split('/').Select(WindowsNames.Escape)) : path;

    /// <summary>The same local path with slashes, which every system takes.</summary>
    public static string WithSlashes(string path) => path.Replace(Path.DirectorySeparatorChar, '/');
}
