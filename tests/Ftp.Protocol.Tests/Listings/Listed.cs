using System.Globalization;
using Ftp.Listings;

namespace Ftp.Protocol.Tests.Listings;

/// <summary>Short ways to parse a listing and to say what should come of it.</summary>
internal static class Listed
{
    public static DateTimeOffset Now { get; } = Utc("2021-02-10 08:00");

    public static DateTimeOffset Utc(string time) =>
        DateTimeOffset.Parse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    /// <summary>The entries of lines that must all be readable.</summary>
    public static IReadOnlyList<FtpEntry> Entries(params string[] lines)
    {
        var listing = ListingParser.ParseList(lines, Now);
        Assert.That(listing.Unreadable, Is.Empty);
        return listing.Entries;
    }

    public static FtpEntry Entry(params string[] lines) => Entries(lines).Single();

    public static IEnumerable<string> Names(params string[] lines) => Entries(lines).Select(entry => entry.Name);

    /// <summary>The kind, name, size and time, with the time cut to its precision.</summary>
    public static string Summary(this FtpEntry entry) => $"{entry.Kind}|{entry.Name}|{entry.Size}|{entry.Time()}";

    public static string? Time(this FtpEntry entry) => entry.Modified?.ToString(entry.Precision switch
    {
        FtpTimePrecision.Day => "yyyy-MM-dd",
        FtpTimePrecision.Minute => "yyyy-MM-dd HH:mm",
        _ => "yyyy-MM-dd HH:mm:ss",
    });
}
