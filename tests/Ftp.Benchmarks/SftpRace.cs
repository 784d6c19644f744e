namespace Ftp.Benchmarks;

/// <summary>The SFTP clients against one OpenSSH server.</summary>
internal static class SftpRace
{
    public static readonly string[] Names = ["ftp", "sftp", "lftp", "rclone"];

    private const string Get = "get data", Put = "put data", Mirror = "mirror . .", Down = ":sftp: .", Up = ". :sftp:";
    private const string LftpMirror = "mirror --parallel=8 --no-perms";

    public static Workload[] Workloads =>
    [
        new("sftp-get", Samples.Binary(512), Get, Get, Get, Down) { Rounds = 3 },
        new("sftp-put", Samples.Binary(512), Put, Put, Put, Up) { Rounds = 3, IsUpload = true },
        new("sftp-far-get", Samples.Binary(256), Get, Get, Get, Down) { Rounds = 3, IsFar = true },
        new("sftp-tree-get", Samples.Tree(40, 15), Mirror, "get -r . .", $"{LftpMirror} . .", Down)
        {
            Rounds = 3,
            IsFar = true,
        },
        new("sftp-tree-put", Samples.Tree(40, 15), "mirror -R . .", "put -r . .", $"{LftpMirror} -R . .", Up)
        {
            Rounds = 3,
            IsFar = true,
            IsUpload = true,
        },
        new("sftp-tree-again", Samples.Tree(150, 10), Mirror, null, $"{LftpMirror} . .", Down)
        {
            Rounds = 3,
            IsFar = true,
            IsRepeat = true,
        },
        new("sftp-tree-100k", Samples.Tree(1000, 100), Mirror) { Rounds = 3 },
    ];

    /// <summary>Returns the workload's row.</summary>
    public static async Task<string> RunAsync(Workload workload)
    {
        using var server = new SftpServer(SftpKind.OpenSsh);
        await using var relay = workload.IsFar ? Relay.Start(server, ClientRace.OneWay) : null;
        return ClientRace.Compare(workload, Names, server.Root, (client, job, isTimed) =>
        {
            var (command, input) = Start(client, job, server, isTimed ? relay?.Port ?? server.Port : server.Port);
            return (["env", $"PATH={server.SearchPath}", .. command], input);
        });
    }

    private static (string[] Command, string Input) Start(
        string client, string job, SftpServer to, int port) => client switch
        {
            "ftp" => ([Repository.Dist("ftp"), "-i", $"sftp://{SftpServer.Alias}:{port}"], $"{job}\n"),
            "sftp" =>
                (["sftp", "-q", "-F", to.Configuration, "-P", $"{port}", "-b", "-", SftpServer.Alias], $"{job}\n"),
            "lftp" => (["lftp", "-u", $"{to.User},unused", "-p", $"{port}", $"sftp://{to.Host}"], $"{job}\n"),
            _ => (
                [
                    "rclone", "--quiet", "--config=", "--transfers=8", "--checkers=8", $"--sftp-host={to.Host}",
                    $"--sftp-port={port}", $"--sftp-user={to.User}", $"--sftp-key-file={to.KeyFile}",
                    "--sftp-disable-hashcheck", "--sftp-shell-type=none", "copy", .. job.Split(' '),
                ],
                ""),
        };
}
