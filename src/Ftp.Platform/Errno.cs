using System.Runtime.InteropServices;

namespace Ftp.Platform;

/// <summary>Linux error numbers, and the exception that carries one in its HResult as System.IO's do.</summary>
internal static class Errno
{
    public const int NoSuchFile = 2, Interrupted = 4, DeviceFailed = 5, NoReader = 6, TryAgain = 11, AccessDenied = 13;
    public const int Exists = 17, NotAFolder = 20, IsAFolder = 21, Invalid = 22, TooManyOpenFiles = 24, TooLarge = 27;
    public const int DiskFull = 28, BrokenPipe = 32, NotImplemented = 38, OverQuota = 122;
    public const int NotPermitted = 1, Busy = 16, OtherDevice = 18, TooManyLinks = 40, NotSupported = 95;

    public static int Last => Marshal.GetLastPInvokeError();

    public static IOException Failure(int number) => new(Marshal.GetPInvokeErrorMessage(number), number);

    /// <summary>
    /// Whether a local file is the cause. System.IO reports EFBIG as an argument that is out of range.
    /// </summary>
    public static bool IsOfFiles(Exception failure) =>
        failure is IOException or UnauthorizedAccessException || IsTooLarge(failure);

    /// <summary>Whether opening failed because another process holds the file's lock.</summary>
    public static bool IsLocked(IOException failure)
    {
        const int BsdTryAgain = 35, WindowsSharingViolation = unchecked((int)0x80070020);
        return failure.HResult is TryAgain or BsdTryAgain or WindowsSharingViolation;
    }

    /// <summary>The cause of a local failure as strerror words it, without the path that System.IO adds.</summary>
    public static string Describe(Exception failure) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException => "No such file or directory",
        PathTooLongException => "File name too long",
        UnauthorizedAccessException { InnerException: IOException cause } => Describe(cause),
        UnauthorizedAccessException => "Permission denied",
        IOException { HResult: > 0 and < 200 } => Marshal.GetPInvokeErrorMessage(failure.HResult),
        _ when IsTooLarge(failure) => "File too large",
        _ => failure.Message,
    };

    private static bool IsTooLarge(Exception failure) => failure is ArgumentOutOfRangeException { ParamName: "value" }
        && failure.Message.Contains("too large for the file system", StringComparison.Ordinal);
}
