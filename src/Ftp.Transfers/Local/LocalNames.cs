using System.IO.Abstractions;
using System.Security.Cryptography;
using System.Text;
using Ftp.Control;

namespace Ftp.Transfers.Local;

/// <summary>The local names of remote files, and of the files that are on their way.</summary>
internal static class LocalNames
{
    public const string PartSuffix = ".ftp-part";
    private const int LongestName = 255, MostUniqueSuffixes = 99;

    /// <summary>Whether a name from a server is one plain step down.</summary>
    public static bool IsSafe(string name) => name is not ("" or "." or "..")
        && !name.AsSpan().ContainsAny(OperatingSystem.IsWindows() ? "/\0\\:" : "/\0");

    /// <summary>.NET cannot name a file with bytes that are not UTF-8, so each such byte is spelt %XX.</summary>
    public static string For(string remote) => !remote.AsSpan().ContainsAnyInRange('\uDC80', '\uDCFF')
        ? remote
        : string.Concat(
            remote.Select((c, i) => WireEncoding.EscapedByte(remote, i) is { } raw ? $"%{raw:X2}" : c.ToString()));

    /// <summary>Whether .NET has garbled a local name that is not UTF-8, and so cannot open the file.</summary>
    public static bool IsGarbled(IFileSystem files, string path) => path.Contains('\uFFFD') && !files.Path.Exists(path);

    public static Failure Garbled(string path) =>
        Failure.Local(path, "the name is not UTF-8, so the file cannot be opened; rename it");

    public static bool IsPart(string name) => name.EndsWith(PartSuffix, StringComparison.Ordinal);

    /// <summary>The path with a suffix. A name with no room for it is cut, and told apart by a hash.</summary>
    public static string WithSuffix(string path, string suffix = PartSuffix)
    {
        var name = path[(path.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)..];
        var bytes = Encoding.UTF8.GetBytes(name);
        if (bytes.Length + suffix.Length <= LongestName)
            return path + suffix;
        var start = string.Concat(name.EnumerateRunes().Take(40));
        return $"{path[..^name.Length]}{start}-{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 8)}{suffix}";
    }

    /// <summary>The name, and then the name with .1 to .99.</summary>
    public static IEnumerable<string> Variants(string path) =>
        Enumerable.Range(1, MostUniqueSuffixes).Select(number => $"{path}.{number}").Prepend(path);

    public static string Unique(IFileSystem files, string path) => Unique(path, files.Path.Exists);

    public static string Unique(string path, Func<string, bool> isTaken) =>
        Variants(path).FirstOrDefault(variant => !isTaken(variant))
        ?? throw Failure.Local(path, $"no unique name is left up to .{MostUniqueSuffixes}");
}
