using Ftp.Platform;
using Ftp.Transfers;

namespace Ftp.Cli;

/// <summary>The exit status of the programs. Scripts depend on these numbers.</summary>
internal enum ExitCode
{
    Success = 0,
    Remote = 1,
    Usage = 2,
    Connection = 3,
    Login = 4,
    Tls = 5,
    Local = 6,
    Interrupted = 130,
}

/// <summary>A failure whose message is ready to be shown.</summary>
internal class Failure : StoreException
{
    public Failure(ExitCode code, string message, Exception? cause = null)
        : base(code == ExitCode.Login ? StoreError.Login : StoreError.Refused, message, cause) =>
        (Code, IsLocal) = (code, code == ExitCode.Local);

    public ExitCode Code { get; }

    /// <summary>A likely cause and its remedy, for a line of its own.</summary>
    public string? Hint { get; init; }

    public static Failure Usage(string message) => new(ExitCode.Usage, message);

    public static Failure Remote(string message) => new(ExitCode.Remote, message);

    public static Failure Local(string path, string reason) => new(ExitCode.Local, $"{path}: {reason}");

    public static Failure Local(string path, Exception cause) =>
        new(ExitCode.Local, $"{path}: {Errno.Describe(cause)}", cause);

    /// <summary>Whether it comes of the world or the input, and not of a fault in the program.</summary>
    public static bool IsExpected(Exception failure) =>
        failure is StoreException or InvalidDataException || Errno.IsOfFiles(failure);

    /// <summary>Runs a local operation, and names the path if it fails.</summary>
    public static T Naming<T>(string path, Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw Local(path, failure);
        }
    }

    public static void Naming(string path, Action operation) => Naming(path, () =>
    {
        operation();
        return true;
    });

    public static ExitCode CodeOf(Exception failure) => failure switch
    {
        Failure known => known.Code,
        OperationCanceledException => ExitCode.Interrupted,
        JobFailedException job => CodeOf(job.Failures[0]),
        StoreException { InnerException: Failure cause } => cause.Code,
        StoreException { IsLocal: true } => ExitCode.Local,
        StoreException { Kind: StoreError.Security } => ExitCode.Tls,
        StoreException { Kind: StoreError.ConnectionLost } or StoreException { TimedOut: true } => ExitCode.Connection,
        StoreException { Kind: StoreError.Login } => ExitCode.Login,
        StoreException { Kind: StoreError.InvalidName } or InvalidDataException => ExitCode.Usage,
        StoreException => ExitCode.Remote,
        _ => ExitCode.Local,
    };

    /// <summary>The server's own words for a failure, if it had any.</summary>
    public static FtpReply? ReplyOf(Exception? failure) => failure switch
    {
        null => null,
        FtpRefusedException refusal => refusal.Reply,
        FtpConnectionException { Reply: { } reply } => reply,
        _ => ReplyOf(failure.InnerException),
    };
}
