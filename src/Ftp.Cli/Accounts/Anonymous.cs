namespace Ftp.Cli.Accounts;

internal static class Anonymous
{
    /// <summary>What anonymous users give as their password: a mail address, of which the start will do.</summary>
    public static string Password => $"{Environment.UserName}@";

    public static bool Is(string? user) => user is "anonymous" or "ftp";
}
