using System.Runtime.InteropServices;
using Ftp.Platform.Processes;

namespace Ftp.Platform.Tls;

/// <summary>Finds OpenSSL 3. Windows and macOS have it only where some program has brought it.</summary>
internal static class OpenSslLibrary
{
    /// <summary>How to get it, for a message.</summary>
    public static string HowToInstall =>
        OperatingSystem.IsWindows() ? $"put OpenSSL's {Names.Ssl} and {Names.Crypto} beside the program, or on PATH"
        : OperatingSystem.IsMacOS() ? "install Homebrew's openssl@3"
        : "install OpenSSL 3";

    private static (string Ssl, string Crypto) Names
    {
        get
        {
            var processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
            return OperatingSystem.IsWindows()
                ? ($"libssl-3-{processor}.dll", $"libcrypto-3-{processor}.dll")
                : ("libssl.3.dylib", "libcrypto.3.dylib");
        }
    }

    private static IEnumerable<string> Folders
    {
        get
        {
            if (OperatingSystem.IsMacOS())
                return ["/opt/homebrew/opt/openssl@3/lib", "/usr/local/opt/openssl@3/lib"];
            var programs = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles);
            string[] usual = [Path.Join(programs, @"OpenSSL-Win64\bin"), Path.Join(programs, @"Git\mingw64\bin")];
            return ProgramPath.Folders.Prepend(AppContext.BaseDirectory).Concat(usual);
        }
    }

    /// <summary>To be called once, before any call into it.</summary>
    public static bool TryLoad()
    {
        if (!OperatingSystem.IsWindows() && !OperatingSystem.IsMacOS())
            return OperatingSystem.IsLinux() && NativeLibrary.TryLoad(OpenSsl.Ssl, out _);
        foreach (var folder in Folders)
        {
            // libcrypto first, so that libssl is bound to this one and the system looks for no other.
            if (!NativeLibrary.TryLoad(Path.Join(folder, Names.Crypto), out var crypto)
                || !NativeLibrary.TryLoad(Path.Join(folder, Names.Ssl), out var ssl))
            {
                continue;
            }
            NativeLibrary.SetDllImportResolver(typeof(OpenSsl).Assembly,
                (name, _, _) => name switch { OpenSsl.Ssl => ssl, OpenSsl.Crypto => crypto, _ => 0 });
            return true;
        }
        return false;
    }
}
