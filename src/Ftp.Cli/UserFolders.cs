using Ftp.Platform;

namespace Ftp.Cli;

/// <summary>Where a user's own files are, by the XDG rules or those of Windows. Each may be null.</summary>
internal sealed class UserFolders(Func<string, string?> environment)
{
    public string? Home { get; } = environment("HOME") is { Length: > 0 } home
        ? home
        : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } profile ? profile : null;

    public string? Netrc
    {
        get
        {
            if (environment("NETRC") is { Length: > 0 } named)
                return named;
            var usual = Home is null ? null : Path.Join(Home, ".netrc");
            if (LocalSystem.ProfileFolders is null)
                return usual;
            // A Unix shell on Windows may have a HOME of its own.
            return new[] { Home, environment("USERPROFILE") }.Where(folder => !string.IsNullOrEmpty(folder))
                .SelectMany(folder => new[] { Path.Join(folder, ".netrc"), Path.Join(folder, "_netrc") })
                .FirstOrDefault(File.Exists) ?? usual;
        }
    }

    public string? StateFile(string name) =>
        Within("XDG_STATE_HOME", ".local/state", LocalSystem.ProfileFolders?.State, name);

    public string? ConfigFile(string name) =>
        Within("XDG_CONFIG_HOME", ".config", LocalSystem.ProfileFolders?.Settings, name);

    private string? Within(string variable, string belowHome, string? profileFolder, string name)
    {
        if (environment(variable) is { } folder && Path.IsPathRooted(folder))
            return Path.Join(folder, "ftp", name);
        var inHome = Home is null ? null : Path.Join(Home, belowHome, "ftp", name);
        // A file that is below the home folder already stays in use.
        return string.IsNullOrEmpty(profileFolder) || File.Exists(inHome)
            ? inHome
            : Path.Join(profileFolder, "ftp", name);
    }
}
