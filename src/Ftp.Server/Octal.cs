namespace Ftp.Server;

/// <summary>Permission bits as people write them.</summary>
internal static class Octal
{
    /// <summary>A number from 0 to 777, or null. Set-id and sticky bits are not a client's to set.</summary>
    public static int? Permissions(string text) =>
        text != "" && text.TrimStart('0') is { Length: <= 3 } digits
        && !digits.AsSpan().ContainsAnyExceptInRange('0', '7')
            ? Convert.ToInt32("0" + digits, 8)
            : null;

    public static string Format(int bits, int digits) => Convert.ToString(bits, 8).PadLeft(digits, '0');
}
