using System.Globalization;
using System.Text;
using Ftp.Cli;
using Ftp.Cli.Sites;

namespace Ftp.Shell.Settings;

/// <summary>Reads the values that users type. Each throws a usage failure that says what is wanted.</summary>
internal static class Values
{
    // The longest wait that the runtime's timers take, less the factors that are applied to a timeout.
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(1);

    public static bool Switch(string text) => text.ToLowerInvariant() switch
    {
        "on" or "yes" or "y" or "true" or "1" => true,
        "off" or "no" or "n" or "false" or "0" => false,
        _ => throw Failure.Usage("the value must be on or off"),
    };

    public static string OnOff(bool value) => value ? "on" : "off";

    public static int Number(string text, int least, int most) =>
        int.TryParse(text, NumberStyles.None, null, out var number) && number >= least && number <= most
            ? number
            : throw Failure.Usage($"{text} is not a number from {least} to {most}");

    public static int Port(string text) => text.ToLowerInvariant() switch
    {
        "ftp" => Site.UsualPort,
        "ftps" => Site.ImplicitPort,
        _ => ushort.TryParse(text, NumberStyles.None, null, out var port) && port > 0
            ? port
            : throw Failure.Usage($"{text} is not a port number from 1 to 65535"),
    };

    /// <summary>A count with an optional b, k, m or g.</summary>
    public static long Bytes(string text, long most = long.MaxValue)
    {
        var (digits, unit) = SplitUnit(text, "bkmg");
        var shift = 10 * unit;
        if (long.TryParse(digits, NumberStyles.None, null, out var count) && count <= most >> shift)
            return count << shift;
        var bound = most < long.MaxValue ? $" up to {most}" : "";
        throw Failure.Usage($"{text} is not a number of bytes{bound}, such as 512, 64k or 2m");
    }

    /// <summary>Seconds, or a number with s, m, h or d.</summary>
    public static TimeSpan Duration(string text)
    {
        var (digits, unit) = SplitUnit(text, "smhd");
        var isNumber = double.TryParse(
            digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count);
        return isNumber && count is >= 0 and < 100_000
            ? TimeSpan.FromSeconds(count * (unit switch { 1 => 60, 2 => 3600, 3 => 86400, _ => 1 }))
            : throw Failure.Usage($"{text} is not a time such as 30, 30s, 5m, 2h or 1d");
    }

    /// <summary>A wait of up to a day.</summary>
    public static TimeSpan Wait(string text) =>
        Duration(text) is var time && time <= LongestTimeout
            ? time
            : throw Failure.Usage($"{text} is longer than a day");

    /// <summary>0 is none.</summary>
    public static TimeSpan Timeout(string text) =>
        Wait(text) is { Ticks: > 0 } time ? time : System.Threading.Timeout.InfiniteTimeSpan;

    /// <summary>An offset from UTC, such as +2, -05:00 or +0530.</summary>
    public static TimeSpan Zone(string text)
    {
        var digits = text.TrimStart('+', '-');
        var parts = digits.Length == 4 && !digits.Contains(':') ? [digits[..2], digits[2..]] : digits.Split(':');
        return parts.Length <= 2 && byte.TryParse(parts[0], out var hours) && hours < 24
            && byte.TryParse(parts.ElementAtOrDefault(1) ?? "0", out var minutes) && minutes < 60
            ? new TimeSpan(hours, minutes, 0) * (text.StartsWith('-') ? -1 : 1)
            : throw Failure.Usage($"{text} is not an offset from UTC such as +2 or -05:30");
    }

    public static Encoding Encoding(string name)
    {
        var found = name.ToLowerInvariant().Replace('_', '-') switch
        {
            "utf-8" or "utf8" => System.Text.Encoding.UTF8,
            "latin1" or "latin-1" or "iso-8859-1" or "iso8859-1" => System.Text.Encoding.Latin1,
            "shift-jis" or "sjis" => CodePagesEncodingProvider.Instance.GetEncoding(932),
            ['c', 'p', .. var page] when ushort.TryParse(page, out var number) && number > 3 =>
                CodePagesEncodingProvider.Instance.GetEncoding(number),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(name),
        };
        // Commands are ASCII whatever the names are.
        return found is not null && found.GetBytes("RETR a/\r\n").AsSpan().SequenceEqual("RETR a/\r\n"u8)
            ? found
            : throw Failure.Usage($"{name} is not an encoding for names; try utf-8, latin1, shift-jis, gbk or cp1251");
    }

    // The unit is given by its place among the letters. With no letter, it is the first.
    private static (string Digits, int Unit) SplitUnit(string text, string letters) =>
        text is [.., var last] && letters.IndexOf(char.ToLowerInvariant(last)) is >= 0 and var unit
            ? (text[..^1], unit)
            : (text, 0);
}
