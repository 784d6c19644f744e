using Ftp.Cli;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Transfers;

namespace Ftp.Shell.Names;

/// <summary>
/// The local names of the files of one mget. They came from the server, so none may lead out of the folder.
/// </summary>
internal sealed class DownloadNames(Disk disk, NameRules rules)
{
    private readonly Dictionary<string, string> given = new(LocalSystem.NameComparer);

    public bool OnlyLastNames { get; init; }

    /// <summary>
    /// As in the classic clients a path is kept, if it leads down into local folders; otherwise only its last name.
    /// </summary>
    public string For(string remote)
    {
        var steps = StorePath.ToLocalName(remote).Split('/').Where(step => step != ".").ToList();
        if (steps is [] || !StorePath.IsSafeName(steps[^1]))
            throw Failure.Remote($"{remote} cannot be a local name");
        var folders = Enumerable.Range(1, steps.Count - 1).Select(count => string.Join('/', steps.Take(count)));
        var keepsPath = !OnlyLastNames && steps.All(StorePath.IsSafeName)
            && folders.All(folder => disk.IsFolder(folder) && !disk.IsLink(folder));
        var plain = keepsPath ? string.Join('/', steps) : steps[^1];
        var local = rules.ForDownload(plain);
        // The user's own map may lead anywhere, but the pieces of a name must not add a way up or out.
        if (local.Length == 0 || Escapes(local) > Escapes(rules.Map is { IsCommand: false } map ? map.Output : ""))
            throw Failure.Remote($"{remote} would be written to {local}, outside this folder");
        return local;
    }

    /// <summary>Takes a name, or if it is to be unique, its first free variant. No file overwrites another.</summary>
    public string Claim(string local, string remote, bool isUnique)
    {
        if (isUnique)
            local = Unique(local, variant => given.ContainsKey(variant) || disk.Exists(variant));
        return given.TryAdd(local, remote) ? local : throw Failure.Local(
            local, $"both {given[local]} and {remote} would be written here; the second is left out");
    }

    public static string Unique(string path, Func<string, bool> isTaken) =>
        StorePath.Numbered(path).FirstOrDefault(variant => !isTaken(variant))
        ?? throw Failure.Local(path, "no unique name is left up to .99");

    private static int Escapes(string path) =>
        LocalNames.WithSlashes(path).Split('/').Count(step => step == "..") + (Path.IsPathRooted(path) ? 1 : 0);
}
