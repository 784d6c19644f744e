namespace Ftp.Sftp.Files;

/// <summary>SFTP has no words for success, so these stand in for the FTP replies that scripts search for.</summary>
internal static class FtpReplies
{
    public const string Complete = "226 Transfer complete.";
    public const string Deleted = "250 Deleted.", Renamed = "250 Renamed.", Entered = "250 Directory changed.";
    public const string ModeSet = "200 Permissions changed.";

    public static string Opening(string path, bool isText, long? size = null) =>
        $"150 Opening {(isText ? "ASCII" : "BINARY")} mode transfer of {OneLine(path)}"
        + (size is null ? "." : $" ({size} bytes).");

    public static string Created(string path) => $"257 \"{OneLine(path).Replace("\"", "\"\"")}\" created.";

    // A name must not pass for a reply of its own.
    private static string OneLine(string path) => path.ReplaceLineEndings("?");
}
