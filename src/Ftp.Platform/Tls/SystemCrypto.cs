using System.Runtime.InteropServices;

namespace Ftp.Platform.Tls;

/// <summary>
/// On Linux .NET takes TLS and every hash from libssl, and aborts the process if there is none. So ask here first.
/// </summary>
internal static class SystemCrypto
{
    public const string Missing = "OpenSSL's libssl is not installed";

    public static bool IsAvailable { get; } =
        !OperatingSystem.IsLinux() || OpenSsl.IsAvailable || NativeLibrary.TryLoad("libssl.so.1.1", out _);
}
