using System.IO.Abstractions;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Trust;

/// <summary>Why a certificate is remembered.</summary>
internal enum Standing
{
    /// <summary>It did not verify, and was accepted on first use.</summary>
    Seen,

    /// <summary>It verified, so this host is known to have TLS.</summary>
    Verified,

    /// <summary>The user vouched for it, which is enough for -z secure.</summary>
    Trusted,
}

internal sealed record KnownCertificate(string Host, int Port, string Fingerprint, Standing Standing)
{
    public bool IsFor(string host, int port) => Port == port && Host.Equals(host, StringComparison.OrdinalIgnoreCase);

    public override string ToString() => $"{Host} {Port} {Fingerprint} {Standing.ToString().ToLowerInvariant()}";
}

/// <summary>The file of remembered certificates: a line that states its version, and then one line a host and port.</summary>
internal sealed class KnownCertificates(IFileSystem files, string? path)
{
    private const string Heading = "ftp-certificates 1";
    private const int LockAttempts = 500;

    public string? Path => path;

    /// <summary>A damaged file is an error: passing over a line would let a changed certificate in.</summary>
    public List<KnownCertificate> All()
    {
        if (path is null || !files.File.Exists(path))
            return [];
        var lines = TextLines.OfFile(files, path);
        if (lines.Count > 0 && lines[0].Trim() != Heading)
            throw new Failure(ExitCode.Tls, $"{path}:1: expected \"{Heading}\"; the file is damaged, or from a newer version");
        return [.. lines.Index().Skip(1).Where(line => line.Item.Trim() is not ("" or ['#', ..])).Select(line => Parse(line.Item)
            ?? throw new Failure(ExitCode.Tls, $"{path}:{line.Index + 1}: expected HOST PORT FINGERPRINT and seen, verified or trusted"))];
    }

    public KnownCertificate? Find(string host, int port) => All().Find(known => known.IsFor(host, port));

    /// <summary>Decides on a host's entry, null for none, while no other client can write. Returns the old one.</summary>
    public KnownCertificate? Update(string host, int port, Func<KnownCertificate?, KnownCertificate?> change)
    {
        var file = path ?? throw new Failure(ExitCode.Local, "there is no home folder to keep certificates in");
        return Failure.Naming(file, () =>
        {
            if (OperatingSystem.IsWindows())
                files.Directory.CreateDirectory(files.FolderOf(file));
            else
                files.Directory.CreateDirectory(files.FolderOf(file), LocalFiles.OwnerOnly | UnixFileMode.UserExecute);
            using var turn = Lock(file + ".lock");
            var all = All();
            var old = all.Find(known => known.IsFor(host, port));
            var others = all.Where(known => !known.IsFor(host, port));
            if (change(old) is var entry && entry != old)
                files.WriteAtomically(file, file + ".new", [Heading, .. others.Append(entry).OfType<KnownCertificate>().Select(known => known.ToString())]);
            return old;
        });
    }

    /// <summary>A SHA-256 as people paste it, with colons or a prefix, in the form that is stored; null if it is none.</summary>
    public static string? ParseFingerprint(string text) =>
        text.ToLowerInvariant().Replace("sha256", "").Replace(":", "").TrimStart('=', '/') is { Length: 64 } digits
        && digits.All(char.IsAsciiHexDigit) ? digits : null;

    private static KnownCertificate? Parse(string line) =>
        line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var host, var port, var print, var word]
        && ushort.TryParse(port, out var number) && ParseFingerprint(print) is { } fingerprint
        && word is "seen" or "verified" or "trusted"
            ? new KnownCertificate(host, number, fingerprint, Enum.Parse<Standing>(word, ignoreCase: true))
            : null;

    private Stream Lock(string lockFile)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return files.Open(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, LocalFiles.OwnerOnly);
            }
            catch (IOException failure) when (LocalFiles.IsLocked(failure) && attempt < LockAttempts)
            {
                Thread.Sleep(10);
            }
        }
    }
}
