namespace Ftp.Terminal;

/// <summary>Sizes and times as people read them.</summary>
internal static class Quantities
{
    private const string Prefixes = "KMGTPE";

    /// <summary>Such as "512 B" or "1.50 MiB".</summary>
    public static string Bytes(double bytes)
    {
        if (Math.Round(bytes) < 1024)
            return $"{bytes:F0} B";
        var prefix = 0;
        for (bytes /= 1024; Math.Round(bytes, 2) >= 1024 && prefix < Prefixes.Length - 1; bytes /= 1024)
            prefix++;
        return $"{bytes:F2} {Prefixes[prefix]}iB";
    }

    /// <summary>Such as "01:05" or "1:02:03".</summary>
    public static string Duration(TimeSpan time)
    {
        var seconds = Math.Max(0, (long)time.TotalSeconds);
        var withinHour = $"{seconds / 60 % 60:00}:{seconds % 60:00}";
        return seconds < 3600 ? withinHour : $"{seconds / 3600}:{withinHour}";
    }
}
