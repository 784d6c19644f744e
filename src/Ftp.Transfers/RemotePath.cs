namespace Ftp.Transfers;

/// <summary>Paths on a server, with slashes. Null stands for the working folder.</summary>
internal static class RemotePath
{
    public static string Join(string? folder, string name) =>
        folder is null or "" or "." ? name : folder.EndsWith('/') ? folder + name : $"{folder}/{name}";

    public static string Name(string path) => path[(path.LastIndexOf('/') + 1)..];

    public static string? Folder(string path) => path.LastIndexOf('/') switch
    {
        < 0 => null,
        0 => "/",
        var slash => path[..slash],
    };
}
