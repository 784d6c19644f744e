using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text;
using Ftp.Platform.Files;
using Ftp.Platform.Tls;

namespace Ftp.Transfers;

/// <summary>Paths in a store.</summary>
public static class StorePath
{
    /// <summary>Ends the name of every file that is on its way.</summary>
    public const string PartSuffix = ".ftp-part";

    private const int LongestName = 255;

    /// <summary>
    /// The path of an entry in a directory. A name that a server would read as a home directory, or would trim, gets
    /// "./" in front, so that it stays a name.
    /// </summary>
    public static string Join(string? directory, string name) => directory switch
    {
        null or "" or "." => name is ['~' or ' ' or '\t', ..] ? $"./{name}" : name,
        [.., '/'] => directory + name,
        _ => $"{directory}/{name}",
    };

    /// <summary>The last step of a path.</summary>
    public static string Name(string path) => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>The directory that holds a path; "." for a plain name.</summary>
    public static string Parent(string path) => path.LastIndexOf('/') switch
    {
        < 0 => ".",
        0 => "/",
        var slash => path[..slash],
    };

    /// <summary>Whether the name is that of a file on its way, which no job takes for a file to copy.</summary>
    public static bool IsPart(string name) => name.EndsWith(PartSuffix, StringComparison.Ordinal);

    /// <summary>
    /// Whether a name from a store is one plain step down. On this machine it needs <see cref="ToLocalName"/> too.
    /// </summary>
    public static bool IsSafeName(string name) => name is not ("" or "." or "..") && !name.AsSpan().ContainsAny("/\0");

    /// <summary>
    /// A name as this machine can spell it: as <see cref="ToText"/>, and on Windows with %XX too for whatever would
    /// make it a device, a stream, a path or another name.
    /// </summary>
    public static string ToLocalName(string name) => LocalNames.Escape(ToText(name));

    /// <summary>
    /// A name as valid text. A byte that is none comes from a store as the lone surrogate U+DC00 plus its value, and
    /// becomes %XX.
    /// </summary>
    public static string ToText(string name)
    {
        if (!name.AsSpan().ContainsAnyInRange('\uDC80', '\uDCFF'))
            return name;
        return string.Concat(name.Select((c, i) =>
            c is >= '\uDC80' and <= '\uDCFF' && (i == 0 || !char.IsHighSurrogate(name[i - 1]))
                ? $"%{c - '\uDC00':X2}"
                : c.ToString()));
    }

    /// <summary>The path, and then the path with .1, .2 and so on, up to a number.</summary>
    public static IEnumerable<string> Numbered(string path, int most = 99) =>
        Enumerable.Range(1, most).Select(number => WithSuffix(path, $".{number}")).Prepend(path);

    /// <summary>The path with a suffix. A name with no room for it is cut, and told apart by a hash.</summary>
    public static string WithSuffix(string path, string suffix)
    {
        var name = path[(path.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)..];
        var bytes = Encoding.UTF8.GetBytes(name);
        if (bytes.Length + suffix.Length <= LongestName)
            return path + suffix;
        var start = string.Concat(name.EnumerateRunes().Take(40));
        var hash = SystemCrypto.IsAvailable ? SHA256.HashData(bytes) : Crc64.Hash(bytes);
        return $"{path[..^name.Length]}{start}-{Convert.ToHexStringLower(hash, 0, 8)}{suffix}";
    }
}
