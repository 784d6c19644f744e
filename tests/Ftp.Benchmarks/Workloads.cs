namespace Ftp.Benchmarks;

/// <summary>Some files, and what each client, in the order of their names, is told to do; null if it cannot.</summary>
internal sealed record Workload(string Name, Action<Scratch> Make, params string?[] Jobs)
{
    public bool IsUpload { get; init; }

    /// <summary>Through a relay that makes a round trip take 20 ms.</summary>
    public bool IsFar { get; init; }

    /// <summary>The second run is the one that is timed.</summary>
    public bool IsRepeat { get; init; }

    public int Rounds { get; init; } = 11;

    public ServerOptions Server { get; init; } = new();

    /// <summary>Makes what should arrive, where that differs from what was sent.</summary>
    public Action<Scratch>? MakeExpected { get; init; }
}

internal static class Workloads
{
    private const string Get = "get data", Put = "put data", CurlGet = "-O @/data", CurlPut = "-T data @/";
    private const string Mirror = "mirror . .", LftpMirror = "mirror --parallel=8 --no-perms";

    private static readonly ServerOptions Tls = new() { Tls = ServerTls.Explicit };

    // The server leaves line ends alone, so that the client's conversion is what takes the time.
    private static readonly ServerOptions Verbatim =
        new() { Extra = "ascii_download_enable=NO\nascii_upload_enable=NO" };

    public static Workload[] All =>
    [
        new("one-file", Samples.Tree(1, 1), "get part0", "get part0", "get part0", "-O @/part0") { Rounds = 31 },
        new("big-get", Samples.Binary(1024), Get, Get, Get, CurlGet),
        new("big-put", Samples.Binary(1024), Put, Put, Put, CurlPut) { IsUpload = true },
        new("tls-get", Samples.Binary(512), Get, null, Get, CurlGet) { Server = Tls },
        new("tls-put", Samples.Binary(512), Put, null, Put, CurlPut) { Server = Tls, IsUpload = true },
        new("text-get", Samples.Text("\r\n"), $"ascii; {Get}", $"ascii; {Get}", "get -a data")
        {
            Server = Verbatim,
            MakeExpected = Samples.Text("\n"),
            Rounds = 3,
        },
        new("text-put", Samples.Text("\n"), $"ascii; {Put}", $"ascii; {Put}", "put -a data")
        {
            Server = Verbatim,
            MakeExpected = Samples.Text("\r\n"),
            Rounds = 3,
            IsUpload = true,
        },
        Far(new("mget", Samples.Tree(1, 150), "mget *", "mget *", "mget *", "-O @/part[0-149]")),
        Far(new("tree-get", Samples.Tree(40, 15), Mirror, null, $"{LftpMirror} . .", null, "sync @ .")),
        Far(new("tree-put", Samples.Tree(40, 15), "mirror -R . .", null, $"{LftpMirror} -R . .", null, "sync . @")
        {
            IsUpload = true,
        }),
        Far(new("tree-again", Samples.Tree(150, 10), Mirror, null, $"{LftpMirror} . .", null, "sync @ .")
        {
            IsRepeat = true,
        }),
        Far(new("segments", Samples.Binary(48), "pget -n 8 data", null, "pget -n 8 data")
        {
            Server = new() { Extra = "anon_max_rate=3000000" },
        }),
        new("tree-10k", Samples.Tree(100, 100), Mirror) { Rounds = 3 },
        new("tree-100k", Samples.Tree(1000, 100), Mirror) { Rounds = 3 },
        new("flat-100k", Samples.Tree(1, 100_000), Mirror) { Rounds = 3 },
    ];

    // These times are set by the round trips, and hardly vary.
    private static Workload Far(Workload workload) => workload with { IsFar = true, Rounds = 3 };
}
