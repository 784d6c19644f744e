using System.Buffers;

namespace Ftp.Platform.Windows;

/// <summary>The names that Windows takes for something other than a file of that name.</summary>
internal static class WindowsNames
{
    // A colon starts a stream or ends a drive, and a backslash is a path.
    private static readonly SearchValues<char> Reserved = SearchValues.Create(
        [.. "<>:\"\\|?*", .. Enumerable.Range(0, ' ').Select(code => (char)code)]);

    /// <summary>Whether it is a device in any folder, and with any extension.</summary>
    public static bool IsDevice(string name) => name.Split('.', ':')[0].TrimEnd(' ').ToUpperInvariant()
        is "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$"
        or (['C', 'O', 'M', _] or ['L', 'P', 'T', _]) and [.., (>= '0' and <= '9') or '\u00B9' or '\u00B2' or '\u00B3'];

    /// <summary>
    /// Spells as %XX each reserved character, the first letter of a device's name, and a last dot or space, which
    /// Windows would drop.
    /// </summary>
    public static string Escape(string name)
    {
        if (name is "" or "." or "..")
            return name;
        var (isDevice, endsBadly) = (IsDevice(name), name[^1] is '.' or ' ');
        if (!isDevice && !endsBadly && !name.AsSpan().ContainsAny(Reserved))
            return name;
        return string.Concat(name.Select((c, i) => MustEscape(i) ? $"%{(int)c:X2}" : $"{c}"));

        bool MustEscape(int i) =>
            Reserved.Contains(name[i]) || (isDevice && i == 0) || (endsBadly && i == name.Length - 1);
    }
}
