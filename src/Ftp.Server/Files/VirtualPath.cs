namespace Ftp.Server.Files;

/// <summary>Paths as a client sees them: absolute, below the session's root, and free of dot and dot-dot.</summary>
internal static class VirtualPath
{
    /// <summary>
    /// Follows a path from a folder by its text alone, as a shell's cd does. The root is its own parent.
    /// </summary>
    public static string Resolve(string folder, string path)
    {
        List<string> names = [];
        foreach (var name in (path.StartsWith('/') ? path : $"{folder}/{path}").Split('/'))
        {
            if (name == ".." && names.Count > 0)
                names.RemoveAt(names.Count - 1);
            else if (name is not ("" or "." or ".."))
                names.Add(name);
        }
        return "/" + string.Join('/', names);
    }

    public static string Join(string folder, string name) =>
        folder == "" || folder.EndsWith('/') ? folder + name : $"{folder}/{name}";

    public static string Parent(string path) => Resolve(path, "..");
}
