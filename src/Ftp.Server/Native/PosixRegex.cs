using System.Runtime.InteropServices;

namespace Ftp.Server.Native;

/// <summary>Extended regular expressions as regex(3) reads them, which is not quite as .NET does.</summary>
internal static partial class PosixRegex
{
    private const int ExtendedWithoutGroups = 1 | 8;

    /// <summary>Whether the pattern occurs in the text, or null if it is no valid pattern.</summary>
    public static bool? IsMatch(string pattern, string text)
    {
        // Larger than any libc's regex_t.
        Span<long> compiled = stackalloc long[64];
        if (regcomp(compiled, pattern, ExtendedWithoutGroups) != 0)
            return null;
        var found = regexec(compiled, text, 0, 0, 0) == 0;
        regfree(compiled);
        return found;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int regcomp(Span<long> compiled, string pattern, int flags);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int regexec(Span<long> compiled, string text, nint groups, nint places, int flags);

    [LibraryImport("libc")]
    private static partial void regfree(Span<long> compiled);
}
