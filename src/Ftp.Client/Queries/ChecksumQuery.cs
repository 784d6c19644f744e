using Ftp.Control;

namespace Ftp.Queries;

/// <summary>Asks for a file's digest by the best command that the server has.</summary>
internal static class ChecksumQuery
{
    // The server reads the whole file before it answers, so a big one, or one of unknown size, gets more timeouts.
    private const int MostTimeouts = 30, BytesPerTimeout = 16 << 20;

    private static readonly (string Name, int Digits)[] Algorithms =
        [("SHA-256", 64), ("SHA-512", 128), ("SHA-1", 40), ("MD5", 32), ("CRC32", 8)];

    private static readonly (string Command, string Algorithm)[] OlderCommands =
        [("XSHA256", "SHA-256"), ("XMD5", "MD5"), ("XCRC", "CRC32"), ("SITE MD5", "MD5")];

    /// <summary>Null if the server has no such command.</summary>
    public static async Task<FtpChecksum?> AskAsync(
        Connection connection, string path, long? size, CancellationToken cancel)
    {
        await connection.PrepareAsync(cancel);
        await connection.EnsureTypeAsync(Connection.Binary, cancel);
        var capabilities = connection.Capabilities;
        var offered = capabilities.Features?["HASH"]?.Split(';', StringSplitOptions.TrimEntries) ?? [];
        var best = Algorithms.Select(algorithm => algorithm.Name)
            .FirstOrDefault(name =>
                offered.Any(offer => offer.TrimEnd('*').Equals(name, StringComparison.OrdinalIgnoreCase)));
        foreach (var (command, algorithm) in best is null ? OlderCommands : [("HASH", best), .. OlderCommands])
        {
            if (capabilities.Works(command) == false)
                continue;
            if (command == "HASH")
                await connection.Control.PostSafelyAsync(Request.Of("OPTS", $"HASH {algorithm}"), cancel);
            var reply = await AwaitAsync(connection.Control, Request.Of(command, path), size, cancel);
            if (reply.Kind == FtpReplyKind.Completed && Read(reply, command, algorithm, path) is { } checksum)
            {
                capabilities.Learn(command, true);
                return checksum;
            }
            // A refusal is about the file if the command is known to be there.
            if (reply.IsFailure && !reply.IsUnsupported
                && (capabilities.Works(command) == true || capabilities.Offers(command)))
            {
                throw new FtpRefusedException(reply);
            }

            if (reply.Code is not (450 or 550))
                capabilities.Learn(command, false);
        }
        return null;
    }

    /// <summary>
    /// Finds the digest among the words of a reply. The file's name may look like one, and is left out.
    /// </summary>
    public static FtpChecksum? Read(FtpReply reply, string command, string algorithm, string path)
    {
        var words = reply.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (command == "HASH")
        {
            (algorithm, words) = words is [var named, _, var value, ..]
                ? (named.ToUpperInvariant(), new[] { value })
                : ("", []);
        }

        var digits = Array.Find(Algorithms, known => known.Name == algorithm).Digits;
        // CRCs often come without their leading zeros.
        var digest = words.Where(word => word.Length == digits || (digits == 8 && words.Length == 1 && word.Length < 8))
            .Where(word => word.All(char.IsAsciiHexDigit))
            .OrderBy(word => word == path).FirstOrDefault();
        return digest is null ? null : new FtpChecksum(algorithm, digest.ToLowerInvariant().PadLeft(digits, '0'));
    }

    private static async Task<FtpReply> AwaitAsync(
        ControlChannel control, Request request, long? size, CancellationToken cancel)
    {
        var exchange = control.Post(request);
        var timeouts = Math.Min(1 + (size / BytesPerTimeout) ?? MostTimeouts, MostTimeouts);
        var timeout = control.Options.Timeout * (control.Options.Timeout > TimeSpan.Zero ? timeouts : 1);
        var reply = await control.NextAsync(exchange, timeout, cancel);
        return reply.Kind == FtpReplyKind.Preliminary ? await control.FinalAsync(exchange, cancel) : reply;
    }
}
