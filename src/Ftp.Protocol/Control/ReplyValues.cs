using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ftp.Control;

/// <summary>The values that replies carry in their text. Each reader returns null for nonsense.</summary>
internal static partial class ReplyValues
{
    private const string TimeFormat = "yyyyMMddHHmmss";

    /// <summary>The folder in a 257, where a quote inside the name is doubled.</summary>
    public static string? Folder(FtpReply reply)
    {
        var text = reply.Lines.Select(reply.WithoutCode).FirstOrDefault(line => line.Contains('"'));
        if (text is null)
            return reply.Text.Split(' ').FirstOrDefault(word => word.StartsWith('/'));
        var name = new StringBuilder();
        for (var i = text.IndexOf('"') + 1; i < text.Length; i++)
        {
            if (text[i] == '"' && (++i == text.Length || text[i] != '"'))
                return name.ToString();
            name.Append(text[i]);
        }
        return null;
    }

    public static string Quote(string folder) => $"\"{folder.Replace("\"", "\"\"")}\"";

    /// <summary>The answer to SIZE.</summary>
    public static long? Size(FtpReply reply) =>
        reply.Code == 213 && long.TryParse(FirstWord(reply.Text), NumberStyles.None, null, out var size) ? size : null;

    /// <summary>The answer to MDTM.</summary>
    public static DateTimeOffset? Time(FtpReply reply) => reply.Code == 213 ? Time(FirstWord(reply.Text)) : null;

    /// <summary>A time-val of RFC 3659, in UTC. A fraction of a second is dropped.</summary>
    public static DateTimeOffset? Time(string text)
    {
        var whole = text.Split('.')[0];
        // Servers with the year 2000 fault write "19" and then the years since 1900.
        if (whole.Length == 15 && whole.StartsWith("191", StringComparison.Ordinal))
            whole = "20" + whole[3..];
        return DateTimeOffset.TryParseExact(
            whole, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                ? time
                : null;
    }

    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);

    /// <summary>The size that a 150 mentions. Servers disagree on what it counts after REST and in ASCII.</summary>
    public static long? AnnouncedSize(FtpReply reply) =>
        BytesNote().Match(reply.Text) is { Success: true } note ? long.Parse(note.Groups[1].ValueSpan) : null;

    /// <summary>The name that STOU chose (RFC 1123, section 4.1.2.9).</summary>
    public static string? UniqueName(FtpReply reply) => reply.Lines.Select(reply.WithoutCode)
        .FirstOrDefault(line => line.StartsWith("FILE: ", StringComparison.Ordinal))?[6..];

    /// <summary>Whether the reply that ends a listing admits that it is not whole, whatever its code says.</summary>
    public static bool AdmitsIncompleteListing(FtpReply reply) => reply.Lines.Any(IncompleteNote().IsMatch);

    /// <summary>Whether a refusal only says that there is nothing to list.</summary>
    public static bool MeansNoFiles(FtpReply reply) => reply.Code is 450 or 550 && NoFilesNote().IsMatch(reply.Text);

    private static string FirstWord(string text) => text.Trim().Split(' ')[0];

    [GeneratedRegex(@"\(([0-9]{1,18}) bytes\)[ .]*$")]
    private static partial Regex BytesNote();

    // Pure-FTPd cuts long listings, and vsftpd lists an unreadable folder as empty. Both still reply 226.
    [GeneratedRegex(
        @"output truncated|failed to open directory|couldn't read|permission denied", RegexOptions.IgnoreCase)]
    private static partial Regex IncompleteNote();

    // Refusals often repeat the name, which may itself be "empty".
    [GeneratedRegex(
        @"\b(no (files?|data ?sets|members|entries|match(es|ing)?)"
        + @"|(is|directory|folder) empty|empty (dir|directory|folder|list|listing))\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoFilesNote();
}
