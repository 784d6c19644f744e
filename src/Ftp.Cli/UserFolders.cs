namespace Ftp.Cli;

/// <summary>Where a user's own files are, by the XDG rules. Each is null if there is no home folder.</summary>
internal sealed class UserFolders(Func<string, string?> environment)
{
    public string? Home { get; } = environment("HOME") is { Length: > 0 } home
        ? home
        : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } profile ? profile : null;

    public string? Netrc =>
        environment("NETRC") is { Length: > 0 } named ? named : Home is null ? null : Path.Join(Home, ".netrc");

    public string? StateFile(string name) => Within("XDG_STATE_HOME", ".local/state", name);

    public string? ConfigFile(string name) => Within("XDG_CONFIG_HOME", ".config", name);

    private string? Within(string variable, string fallback, string name) =>
        environment(variable) is { } folder && Path.IsPathRooted(folder) ? Path.Join(folder, "ftp", name)
        : Home is null ? null : Path.Join(Home, fallback, "ftp", name);
}
