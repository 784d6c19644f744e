using Ftp.Cli.Text;
using Ftp.Platform.Files;

namespace Ftp.Cli.Trust;

/// <summary>Why a certificate is remembered.</summary>
internal enum TrustLevel
{
    /// <summary>It did not verify, and was accepted on first use.</summary>
    Seen,

    /// <summary>It verified, so this host is known to have TLS.</summary>
    Verified,

    /// <summary>The user vouched for it, which is enough for -z secure.</summary>
    Trusted,
}

internal sealed record KnownCertificate(string Host, int Port, string Fingerprint, TrustLevel TrustLevel)
{
    /// <summary>If a trusted authority issued it for other names than the host's: those, joined by commas.</summary>
    public string? Names { get; init; }

    /// <summary>Neither letter case nor a final dot makes it another host.</summary>
    public bool IsFor(string host, int port) =>
        Port == port && Host.TrimEnd('.').Equals(host.TrimEnd('.'), StringComparison.OrdinalIgnoreCase);

    public override string ToString() =>
        $"{Host} {Port} {Fingerprint} {TrustLevel.ToString().ToLowerInvariant()} {Names}".TrimEnd();
}

/// <summary>The file of remembered certificates: a line with its version, and then one a host and port.</summary>
internal sealed class KnownCertificates(Disk disk, string? path)
{
    // Version 2 adds the names. A file that has none stays version 1, which older programs can read too.
    private const string Heading = "ftp-certificates 1", HeadingWithNames = "ftp-certificates 2";

    public string? Path => path;

    /// <summary>A damaged file is an error: passing over a line would let a changed certificate in.</summary>
    public List<KnownCertificate> All() => [.. Read().Select(line => line.Entry).OfType<KnownCertificate>()];

    public KnownCertificate? Find(string host, int port) => All().Find(known => known.IsFor(host, port));

    /// <summary>Decides on a host's entry, null for none, while no other client writes. Returns the old one.</summary>
    public KnownCertificate? Update(string host, int port, Func<KnownCertificate?, KnownCertificate?> change)
    {
        var file = path ?? throw new Failure(ExitCode.Local, "there is no home folder to keep certificates in");
        if (host is "" or ['#', ..] || host.Any(c => char.IsWhiteSpace(c) || char.IsControl(c)))
            throw Failure.Local(file, "that is not a host name");
        return Failure.Naming(file, () =>
        {
            using var turn = StateFiles.Lock(disk, file);
            var lines = Read().ToLookup(line => line.Entry?.IsFor(host, port) == true);
            var old = lines[true].FirstOrDefault().Entry;
            var entry = change(old);
            if (entry != old)
            {
                var hasNames = entry?.Names is not null || lines[false].Any(line => line.Entry?.Names is not null);
                var others = lines[false].Select(line => line.Text).Prepend(hasNames ? HeadingWithNames : Heading);
                disk.WriteAtomically(file, file + ".new", entry is null ? others : others.Append(entry.ToString()));
            }
            return old;
        });
    }

    /// <summary>A SHA-256 as people paste it, with colons or a prefix, as it is stored; null if it is none.</summary>
    public static string? ParseFingerprint(string text) =>
        text.ToLowerInvariant().Replace("sha256", "").Replace(":", "").TrimStart('=', '/') is { Length: 64 } digits
        && digits.All(char.IsAsciiHexDigit) ? digits : null;

    private static KnownCertificate? Parse(string line, bool mayHaveNames) =>
        line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            is [var host, var port, var print, var word, .. var names]
        && ushort.TryParse(port, out var number) && ParseFingerprint(print) is { } fingerprint
        && word is "seen" or "verified" or "trusted" && (names is [] || (mayHaveNames && names is [_]))
            ? new KnownCertificate(host, number, fingerprint, Enum.Parse<TrustLevel>(word, ignoreCase: true))
            {
                Names = names.FirstOrDefault(),
            }
            : null;

    // The lines after the heading. A comment or a blank line has no entry.
    private List<(string Text, KnownCertificate? Entry)> Read()
    {
        if (path is null || !disk.IsFile(path))
            return [];
        var lines = TextLines.OfFile(disk, path);
        if (lines.Count > 0 && lines[0].Trim() is not (Heading or HeadingWithNames))
            throw Damaged(0, $"\"{Heading}\" or 2; the file is damaged, or from a newer version");
        return [.. lines.Index().Skip(1).Select(line => (line.Item, EntryOf(line.Item, line.Index)))];

        KnownCertificate? EntryOf(string line, int index) => line.Trim() is "" or ['#', ..]
            ? null
            : Parse(line, mayHaveNames: lines[0].Trim() == HeadingWithNames)
                ?? throw Damaged(index, "HOST PORT FINGERPRINT and seen, verified or trusted");

        Failure Damaged(int index, string expected) => new(ExitCode.Tls, $"{path}:{index + 1}: expected {expected}");
    }
}
