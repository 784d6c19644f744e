using System.IO.Hashing;
using System.Security.Cryptography;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>
/// Compares local bytes with a server's digest. MD5 and CRC32 serve against accidents, which is all that is asked.
/// </summary>
internal static class Digests
{
    public static async Task<string> ComputeAsync(Stream contents, string algorithm, CancellationToken cancel)
    {
        if (algorithm != "CRC32")
        {
            var name = new HashAlgorithmName(algorithm.Replace("-", ""));
            return Convert.ToHexStringLower(await CryptographicOperations.HashDataAsync(name, contents, cancel));
        }
        var crc = new Crc32();
        await crc.AppendAsync(contents, cancel);
        return crc.GetCurrentHashAsUInt32().ToString("x8");
    }

    public static Task<FtpChecksum?> AskAsync(Session session, string remote, long? size, CancellationToken cancel) =>
        session.RunAsync(client => client.GetChecksumAsync(remote, size, cancel), cancel);

    public static FtpTransferException Differ(FtpChecksum theirs) =>
        Failure.Spoilt($"the {theirs.Algorithm} checksums of the two copies differ");

    /// <summary>Throws if the digests differ, or if one is required and cannot be had.</summary>
    public static async Task VerifyAsync(
        Session session, string remote, Stream? contents, Verification need, IMoveWatcher watcher,
        CancellationToken cancel)
    {
        if (contents is not null && await AskAsync(session, remote, contents.Length, cancel) is { } theirs)
        {
            if (await ComputeAsync(contents, theirs.Algorithm, cancel) != theirs.Value)
                throw Differ(theirs);
            return;
        }
        var reason = contents is null ? "a stream cannot be read twice" : "the server has no checksum command";
        if (need == Verification.Required)
            throw Failure.Remote($"{remote} cannot be verified: {reason}");
        watcher.Warn($"not verified by a checksum: {reason}");
    }
}
