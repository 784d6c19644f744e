using System.Runtime.InteropServices;

namespace Ftp.Platform;

/// <summary>Linux error numbers, and the exception that carries one in its HResult as System.IO's do.</summary>
internal static class Errno
{
    public const int Interrupted = 4, TryAgain = 11, Invalid = 22, BrokenPipe = 32, NotImplemented = 38;

    public static int Last => Marshal.GetLastPInvokeError();

    public static IOException Failure(int number) => new(Marshal.GetPInvokeErrorMessage(number), number);

    /// <summary>The cause of a local failure as strerror words it, without the path that System.IO adds.</summary>
    public static string Describe(Exception failure) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException => "No such file or directory",
        PathTooLongException => "File name too long",
        UnauthorizedAccessException { InnerException: IOException cause } => Describe(cause),
        UnauthorizedAccessException => "Permission denied",
        IOException { HResult: > 0 and < 200 } => Marshal.GetPInvokeErrorMessage(failure.HResult),
        _ => failure.Message,
    };
}
