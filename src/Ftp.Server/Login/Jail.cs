namespace Ftp.Server.Login;

/// <summary>Where a confined user's root is, and the folder inside it where they start.</summary>
internal sealed record Jail(string Root, string Start)
{
    /// <summary>
    /// From a home and the folder that a configuration file names, which may be empty or relative to the home. A "/./"
    /// marks where the root ends.
    /// </summary>
    public static Jail Of(string home, string folder)
    {
        var path = folder.StartsWith('/') ? folder : Path.Join(home, folder);
        var parts = $"{path}/".Split("/./", 2);
        // An empty home must not come out as the whole system.
        return path.StartsWith('/')
            ? new(Tidy(parts[0]), Tidy(parts.ElementAtOrDefault(1) ?? ""))
            : throw new LoginRefusedException($"cannot confine a user to '{path}', which is no absolute path");

        static string Tidy(string part) => "/" + part.Trim('/');
    }
}
