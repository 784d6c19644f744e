using System.IO.Abstractions;
using Ftp.Transfers;
using Ftp.Transfers.Local;

namespace Ftp.Shell.Names;

/// <summary>
/// The local names of the files of one mget. They came from the server, so none may lead out of the folder.
/// </summary>
internal sealed class DownloadNames(IFileSystem files, NameRules rules)
{
    private readonly Dictionary<string, string> given = [];

    /// <summary>
    /// As in the classic clients a path is kept, if it leads down into local folders; otherwise only its last name.
    /// </summary>
    public string For(string remote)
    {
        var steps = LocalNames.For(remote).Split('/').Where(step => step != ".").ToList();
        if (steps is [] || !LocalNames.IsSafe(steps[^1]))
            throw Failure.Remote($"{remote} cannot be a local name");
        var folders = Enumerable.Range(1, steps.Count - 1).Select(count => string.Join('/', steps.Take(count)));
        var keepsPath = steps.All(LocalNames.IsSafe)
            && folders.All(folder => files.Directory.Exists(folder) && !files.IsLink(folder));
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
            local = LocalNames.Unique(local, variant => given.ContainsKey(variant) || files.Path.Exists(variant));
        return given.TryAdd(local, remote) ? local : throw Failure.Local(
            local, $"both {given[local]} and {remote} would be written here; only the first was fetched");
    }

    private static int Escapes(string path) =>
        path.Split('/').Count(step => step == "..") + (path.StartsWith('/') ? 1 : 0);
}
