namespace Ftp.Sync.Finding;

/// <summary>A file argument, taken apart.</summary>
/// <param name="Drive">Its drive letter, as a capital.</param>
/// <param name="IsAbsolute">Whether it starts at the root.</param>
/// <param name="Steps">The folders and then the file. Any ".." comes first.</param>
internal sealed record TypedPath(char? Drive, bool IsAbsolute, IReadOnlyList<string> Steps)
{
    /// <summary>Either slash separates folders on every system, so that one list serves them all.</summary>
    public static TypedPath Parse(string text, bool hasDrives)
    {
        var drive = hasDrives ? DriveOf(text) : null;
        var path = drive is null ? text : text[2..];
        List<string> steps = [];
        foreach (var step in path.Split('/', '\\').Where(step => step is not ("" or ".")))
        {
            if (step == ".." && steps is [.., not ".."])
                steps.RemoveAt(steps.Count - 1);
            else
                steps.Add(step);
        }
        return new TypedPath(drive, path is ['/' or '\\', ..], steps);
    }

    /// <summary>The local folder that the steps start from. As with cd, each drive has its own.</summary>
    /// <param name="localFolders">The values of -L.</param>
    /// <param name="currentDrive">Null where there are no drives.</param>
    public string StartAmong(IEnumerable<string> localFolders, char? currentDrive)
    {
        var prefix = Drive is null ? "" : $"{Drive}:";
        if (IsAbsolute)
            return prefix + "/";
        var given = localFolders.LastOrDefault(
            folder => currentDrive is null || (DriveOf(folder) ?? currentDrive) == (Drive ?? currentDrive));
        return given ?? prefix + ".";
    }

    public static char? DriveOf(string path) =>
        path is [var letter, ':', ..] && char.IsAsciiLetter(letter) ? char.ToUpperInvariant(letter) : null;
}
