using System.IO.Abstractions;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Accounts;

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
}

/// <summary>The logins in a .netrc file.</summary>
internal sealed class Netrc(string path, IReadOnlyList<NetrcEntry> entries, bool othersCanRead)
{
    public IEnumerable<string> Hosts => entries.Select(entry => entry.Machine).OfType<string>().Distinct();

    /// <summary>A file that is not there is empty, unless the user asked for it by name.</summary>
    public static Netrc Load(IFileSystem files, string? path, bool mustExist = false)
    {
        if (path is null || (!mustExist && !files.Path.Exists(path)))
            return new Netrc("", [], othersCanRead: false);
        var entries = NetrcParser.Parse(TextLines.OfFile(files, path), path);
        var othersCanRead = !OperatingSystem.IsWindows() && !files.IsSpecial(path)
            && (files.File.GetUnixFileMode(path) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0;
        return new Netrc(path, entries, othersCanRead);
    }

    /// <summary>The first entry for the host that suits the user, if one is named; failing that, the default.</summary>
    public NetrcEntry? Find(string host, int port, string? user)
    {
        var suitable = entries.Where(entry => (user is null || (entry.Login ?? user) == user) && (entry.Port ?? port) == port).ToList();
        var found = suitable.Find(entry => host.TrimEnd('.').Equals(entry.Machine?.TrimEnd('.'), StringComparison.OrdinalIgnoreCase))
            ?? suitable.Find(entry => entry.Machine is null);
        if (othersCanRead && found is { Login: not ("anonymous" or "ftp") } && (found.Password ?? found.Account) is not null)
            throw new Failure(ExitCode.Login, $"{path} holds a password and others can read it; mend that with: chmod 600 {path}");
        return found;
    }
}
