namespace Ftp.Benchmarks;

/// <summary>A server as a client sees it.</summary>
internal sealed record Target(string Host, int Port, string User, string Password, bool HasTls = false);

/// <summary>How each client is given its job.</summary>
internal static class Clients
{
    public static readonly string[] Names = ["ftp", "tnftp", "lftp", "curl", "rclone"];

    /// <summary>
    /// For curl and rclone the job is arguments, with @ for the server; for the others it is commands.
    /// </summary>
    public static (string[] Command, string Input) Start(string client, string job, Target to)
    {
        var authority = Certificates.AuthorityFile;
        var script = $"user {to.User} {to.Password}\nbinary\n{job.Replace("; ", "\n")}\n";
        string[] IfTls(params string[] words) => to.HasTls ? words : [];

        return client switch
        {
            "ftp" => ([Repository.Dist("ftp"), "-in", .. IfTls("-zsecure", $"-zCAfile={authority}"), to.Host,
                $"{to.Port}"], script),
            "tnftp" => (["tnftp", "-in", to.Host, $"{to.Port}"], script),
            "lftp" => (
                ["lftp", "-u", $"{to.User},{to.Password}", "-p", $"{to.Port}", to.Host],
                $"set ssl:ca-file {authority}\nset ftp:ssl-allow-anonymous true\n"
                    + $"set ftp:ssl-protect-data true\n{job}\n"),
            "curl" => (
                [
                    "curl", "--silent", "--show-error", "--user", $"{to.User}:{to.Password}",
                    .. IfTls("--ssl-reqd", "--cacert", authority),
                    .. job.Replace("@", $"ftp://{to.Host}:{to.Port}").Split(' '),
                ],
                ""),
            _ => (
                [
                    "rclone", "--quiet", "--config=", "--transfers=8", "--checkers=8", "--ftp-writing-mdtm",
                    $"--ftp-host={to.Host}", $"--ftp-port={to.Port}", $"--ftp-user={to.User}",
                    $"--ftp-pass={Run.Program("rclone", "obscure", to.Password).Wait().Out.Trim()}",
                    .. job.Replace("@", ":ftp:").Split(' '),
                ],
                ""),
        };
    }
}
