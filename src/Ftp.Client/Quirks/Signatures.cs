namespace Ftp.Quirks;

/// <summary>The words by which a kind of server is known, and what follows from that.</summary>
internal static class Signatures
{
    public static bool IsProFtpd(FtpReply greeting) => greeting.Text.Contains("ProFTPD", StringComparison.Ordinal);

    /// <summary>After one STOU, Pure-FTPd renames what STOR sends and replaces what APPE should add to.</summary>
    public static bool StaysUnique(FtpReply stored) =>
        stored.Lines.Any(line => line.EndsWith("File successfully transferred", StringComparison.Ordinal));

    public static bool IsVsftpd(FtpReply greeting) => greeting.Text.Contains("vsFTPd", StringComparison.Ordinal);

    /// <summary>vsftpd reads no command until it has confirmed an upload, so one can be sent early.</summary>
    public static bool IsVsftpdUpload(FtpReply? opening) => opening?.Text == "Ok to send data.";

    /// <summary>Pure-FTPd cuts a STAT at its limit, and says so only after a listing on a data connection.</summary>
    public static bool IsPureFtpdStatus(FtpReply status) => status.Lines[0] == "213-STAT";

    /// <summary>
    /// pyftpdlib closes a data connection that speaks before STOR, and says this as it waits for another.
    /// </summary>
    public static bool HasDroppedEarlyData(FtpReply opening) =>
        opening.Text == "File status okay. About to open data connection.";
}
