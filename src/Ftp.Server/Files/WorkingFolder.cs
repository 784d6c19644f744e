namespace Ftp.Server.Files;

/// <summary>
/// Where a session stands, and what its client's names mean from there. A file that exists under the very name given
/// always wins over a reading of that name as a tilde or a pattern.
/// </summary>
/// <param name="files">What the session can reach.</param>
/// <param name="start">The first working folder.</param>
/// <param name="homeOf">The home of a user, or null; the empty name is the session's own user.</param>
internal sealed class WorkingFolder(UserFiles files, string start, Func<string, string?> homeOf)
{
    public string Path { get; private set; } = start;

    public void Enter(string path)
    {
        files.RequireEnterable(path);
        Path = path;
    }

    /// <summary>The path that a name stands for. Wildcards are plain characters.</summary>
    public string Resolve(string name) => VirtualPath.Resolve(Path, ExpandTilde(name));

    /// <summary>
    /// For listings alone: the names that a pattern matches, spelled as it spells them. Null if the name is no pattern.
    /// </summary>
    public List<string>? Expand(string name) => Glob.IsPattern(name) && files.Find(Resolve(name)) is null
        ? new Glob(files, Path).Expand(ExpandTilde(name))
        : null;

    private string ExpandTilde(string name)
    {
        if (!name.StartsWith('~'))
            return name;
        var first = name.Split('/')[0];
        return files.Find(VirtualPath.Join(Path, first)) is null && homeOf(first[1..]) is { } home
            ? VirtualPath.Join(home, name[first.Length..].TrimStart('/'))
            : name;
    }
}
