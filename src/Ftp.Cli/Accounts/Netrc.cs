using Ftp.Cli.Text;
using Ftp.Control;
using Ftp.Platform;
using Ftp.Platform.Files;

namespace Ftp.Cli.Accounts;

/// <summary>One machine of a .netrc, or the default if Machine is null.</summary>
internal sealed class NetrcEntry(string? machine)
{
    public string? Machine => machine;

    public string? Login { get; set; }

    public string? Password { get; set; }

    public string? Account { get; set; }

    public int? Port { get; set; }

    public Dictionary<string, IReadOnlyList<string>> Macros { get; } = [];

    /// <summary>What was passed over, each with its file and line.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Why the entry cannot be used, with its file and line.</summary>
    public string? Flaw { get; set; }

    public bool HasSecret => !Anonymous.Is(Login) && (Password ?? Account) is not null;

    public bool Suits(int port, string? user) => (Port ?? port) == port
        && (user is null || LegacyText.Decode(Login ?? user) == LegacyText.Decode(user));

    public bool Names(string host) =>
        host.TrimEnd('.').Equals(machine?.TrimEnd('.'), StringComparison.OrdinalIgnoreCase);
}

/// <summary>The logins in a .netrc file. A mistake in one entry does not stand in the way of the others.</summary>
internal sealed class Netrc(string path, List<NetrcEntry> entries, string? firstFlaw, bool othersCanRead)
{
    public IEnumerable<string> Hosts => entries.Select(entry => entry.Machine).OfType<string>().Distinct();

    /// <summary>A file that is not there is empty, unless the user asked for it by name.</summary>
    public static Netrc Load(Disk disk, string? path, bool mustExist = false)
    {
        if (path is null || (!mustExist && !disk.Exists(path)))
            return new Netrc("", [], null, othersCanRead: false);
        var (entries, firstFlaw) = NetrcParser.Parse(TextLines.OfFile(disk, path, keepBytes: true), path);
        const UnixFileMode Shared = UnixFileMode.GroupRead | UnixFileMode.OtherRead;
        var othersCanRead = LocalSystem.HasFileModes && !disk.IsSpecial(path)
            && (disk.Files.File.GetUnixFileMode(disk.Resolve(path)) & Shared) != 0;
        return new Netrc(path, entries, firstFlaw, othersCanRead);
    }

    /// <summary>The first entry for the host that suits the user, if one is named; failing that, the default.</summary>
    /// <exception cref="Failure">The entry has a mistake, or there is none and a mistake may be the reason.</exception>
    public NetrcEntry? Find(string host, int port, string? user, string? bookmark = null)
    {
        var suitable = entries.FindAll(entry => entry.Suits(port, user));
        var found = suitable.Find(entry => entry.Names(host))
            ?? entries.Find(entry => bookmark is not null && entry.Names(bookmark)
                && entry.Suits(entry.Port ?? 0, user))
            ?? suitable.Find(entry => entry.Machine is null);
        if ((found is null ? firstFlaw : found.Flaw) is { } flaw)
            throw Failure.Usage(flaw);
        if (othersCanRead && found is { HasSecret: true })
        {
            throw new Failure(
                ExitCode.Login, $"{path} holds a password and others can read it; mend that with: chmod 600 {path}");
        }
        return found;
    }
}
