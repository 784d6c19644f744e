using System.Text.RegularExpressions;
using Ftp.Control;
using Ftp.Transfers;

namespace Ftp.Quirks;

/// <summary>What a refusal means. Nearly all have the code 550, so the words count too.</summary>
internal static partial class Refusals
{
    public static StoreError KindOf(FtpReply reply) => reply switch
    {
        { Code: 530 } => StoreError.Login,
        { Code: 452 or 552 } => StoreError.NoSpace,
        _ when NoSpace().IsMatch(reply.Text) => StoreError.NoSpace,
        { Code: 425 or 426 or 451 or 522 } => StoreError.TransferFailed,
        { IsUnsupported: true } => StoreError.NotSupported,
        _ when NotFound().IsMatch(reply.Text) => StoreError.NotFound,
        _ when Denied().IsMatch(reply.Text) => StoreError.Denied,
        _ => StoreError.Refused,
    };

    /// <summary>Whether a refused listing might be had under TYPE A.</summary>
    public static bool MayBeAboutType(FtpReply reply) =>
        Type().IsMatch(reply.Text) || (reply.Code is 503 or 504 or 550 && !ReplyValues.MeansNoFiles(reply)
            && KindOf(reply) is StoreError.Refused or StoreError.NotSupported);

    /// <summary>Whether a data connection was turned away because it did not resume the TLS session.</summary>
    public static bool DemandsSessionReuse(FtpReply reply) =>
        reply.Code is 425 or 450 or 522 && SessionReuse().IsMatch(reply.Text);

    // ProFTPD gives no reason but EPERM's.
    [GeneratedRegex(@"\bsession\b.*\b(reuse|resum)|data connection: Operation not permitted", RegexOptions.IgnoreCase)]
    private static partial Regex SessionReuse();

    [GeneratedRegex(
        @"\b(no space|(not enough|out of|insufficient) (disk |storage )?space|disk (is )?full|quota (is )?exceeded)",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoSpace();

    [GeneratedRegex(@"\b(no such|not found|(not|n't) exist|(cannot|can't) find)", RegexOptions.IgnoreCase)]
    private static partial Regex NotFound();

    [GeneratedRegex(
        @"\b((permission|access)( is)? denied|(not|n't) (permitted|allowed)|enough privileges)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Denied();

    [GeneratedRegex(@"\b(ascii|binary|type [ai])\b", RegexOptions.IgnoreCase)]
    private static partial Regex Type();
}
