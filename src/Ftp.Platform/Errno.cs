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

    public static IOException Failure(int number) => new(Describe(number), number);

    /// <summary>The number behind a failure, or the one nearest to what Windows gave. 0 if there is none.</summary>
    public static int Of(Exception failure) => (uint)failure.HResult switch
    {
        > 0 and < 200 => failure.HResult,
        0x80070002 or 0x80070003 => NoSuchFile,
        0x80070005 => AccessDenied,
        0x80070020 => TryAgain,
        0x80070027 or 0x80070070 => DiskFull,
        0x8007006D or 0x800700E8 => BrokenPipe,
        _ => 0,
    };

    /// <summary>
    /// Whether a local file is the cause. System.IO reports EFBIG as an argument that is out of range.
    /// </summary>
    public static bool IsOfFiles(Exception failure) =>
        failure is IOException or UnauthorizedAccessException || IsTooLarge(failure);

    /// <summary>Whether opening failed because another process holds the file's lock.</summary>
    public static bool IsLocked(IOException failure)
    {
        const int BsdTryAgain = 35;
        return Of(failure) is TryAgain or BsdTryAgain;
    }

    /// <summary>The cause of a local failure as strerror words it, without the path that System.IO adds.</summary>
    public static string Describe(Exception failure) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException => "No such file or directory",
        PathTooLongException => "File name too long",
        UnauthorizedAccessException { InnerException: IOException cause } => Describe(cause),
        UnauthorizedAccessException => "Permission denied",
        IOException { HResult: > 0 and < 200 } => Describe(failure.HResult),
        IOException when OperatingSystem.IsWindows() && failure.HResult >>> 16 == 0x8007 =>
            Marshal.GetPInvokeErrorMessage(failure.HResult & 0xFFFF).TrimEnd().TrimEnd('.'),
        _ when IsTooLarge(failure) => "File too large",
        _ => failure.Message,
    };

    // Windows would take the number for one of its own.
    private static string Describe(int number) => !OperatingSystem.IsWindows()
        ? Marshal.GetPInvokeErrorMessage(number)
        : number switch
        {
            NoSuchFile => "No such file or directory",
            AccessDenied => "Permission denied",
            IsAFolder => "Is a directory",
            TooManyLinks => "Too many levels of symbolic links",
            _ => $"Error {number}",
        };

    private static bool IsTooLarge(Exception failure) => failure is ArgumentOutOfRangeException { ParamName: "value" }
        && failure.Message.Contains("too large for the file system", StringComparison.Ordinal);
}
