using Ftp.Transfers;

namespace Ftp.Sftp.Files;

/// <summary>A path as the caller gave it, for messages, and as the server needs it.</summary>
internal readonly record struct RemotePath(string Given, string Full)
{
    // Two of them fit the 34,000 bytes that every server must take in one packet, whatever their characters.
    private const int LongestPath = 4096;

    /// <summary>SFTP has no working directory. As on FTP servers, "~" is the login directory.</summary>
    /// <param name="directory">Null for the login directory.</param>
    /// <param name="path">What the caller gave.</param>
    public static RemotePath In(string? directory, string path)
    {
        var full = path switch
        {
            ['/', ..] => path,
            "~" or ['~', '/', ..] => $".{path[1..]}",
            "" or "." => directory ?? ".",
            _ => StorePath.Join(directory, path),
        };
        // A server would cut the path there, and so work on another file.
        if (full.Contains('\0'))
            throw new StoreException(StoreError.InvalidName, "a path cannot hold a NUL character");
        return full.Length <= LongestPath
            ? new RemotePath(path, full)
            : throw new StoreException(StoreError.InvalidName, $"a path can have at most {LongestPath} characters");
    }

    public RemotePath Below(string name) => new(StorePath.Join(Given, name), StorePath.Join(Full, name));
}
