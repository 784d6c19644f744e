using Ftp.Platform.Files;
using Ftp.Server.Files;

namespace Ftp.Server.Listings;

/// <summary>A line of ls -l. Times are in UTC, so that they agree with MDTM.</summary>
internal sealed class LongFormat(OwnerNames owners)
{
    private const int RecentDays = 182;

    public string Line(NamedFile file, DateTimeOffset now)
    {
        var status = file.Status;
        var time = Time(status);
        // Without a year, a client takes the date for a recent one.
        var isRecent = time > now.AddDays(-RecentDays) && time <= now.AddHours(1);
        var date = $"{time:MMM} {time.Day,2} {(isRecent ? $"{time:HH:mm}" : $"{time.Year,5}")}";
        var target = file.Target is null ? "" : $" -> {file.Target}";
        return $"{Mode(status)} {status.Links,3} {owners.User(status.User),-8} {owners.Group(status.Group),-8} "
            + $"{status.Size,10} {date} {file.Name}{target}";
    }

    /// <summary>File systems can hold times that have no four-digit year.</summary>
    public static DateTimeOffset Time(FileStatus status) => DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(
        status.Modified, DateTimeOffset.MinValue.ToUnixTimeSeconds(), DateTimeOffset.MaxValue.ToUnixTimeSeconds()));

    private static string Mode(FileStatus status)
    {
        Span<char> mode = stackalloc char[10];
        mode[0] = "?pc?d?b?-?l?s???"[(int)status.Type];
        for (var i = 0; i < 9; i++)
            mode[1 + i] = (status.Permissions & (0x100 >> i)) != 0 ? "rwx"[i % 3] : '-';
        // Setuid, setgid and sticky each share a column with an x.
        for (var i = 0; i < 3; i++)
        {
            if ((status.Permissions & (0x800 >> i)) != 0)
                mode[3 + (3 * i)] = (mode[3 + (3 * i)] == 'x' ? "sst" : "SST")[i];
        }
        return new string(mode);
    }
}
