namespace Ftp.EndToEnd.Systems;

[Category("Slow")]
[Category("Systems")]
public sealed class OtherLinuxTests
{
    // What glibc's CPU_ALLOC and CPU_FREE expand to in the .NET runtime, which musl has a build of its own of.
    private static readonly string[] OfTheRuntime = ["__sched_cpualloc", "__sched_cpufree"];

    [Test]
    public void The_arm64_build_mirrors_under_emulation()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        using var local = new Scratch();
        server.Root.Write("pub/deep/big", Noise.Bytes(1_000_000), MemoryTree.Past);
        server.Root.Write("pub/small", "1");

        Run.Program("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", Repository.Dist("linux-arm64/ftp"), server.Url())
            .In(local).Env("HOME", local.Path).Input("mirror pub\nmirror -R pub back\nget pub/small /dev/null\n")
            .Timeout(TimeSpan.FromMinutes(5)).Wait().Check();

        Assert.That(new[] { local.Snapshot("pub"), server.Root.Snapshot("back") },
            Has.All.EqualTo(server.Root.Snapshot("pub")));
        Assert.That(local.Modified("pub/deep/big"), Is.EqualTo(MemoryTree.Past));
    }

    [Test]
    public void The_native_build_calls_nothing_that_musl_lacks([Values("ftp", "ftpx", "ftpd")] string program)
    {
        var called = Symbols(Repository.Dist(program), "--undefined-only");

        Assert.That(called, Does.Contain("socket"));
        Assert.That(called.Except(Symbols("/usr/lib/x86_64-linux-musl/libc.so", "--defined-only")),
            Is.SubsetOf(OfTheRuntime));
    }

    // A weak symbol that is not defined may stay missing.
    private static string[] Symbols(string file, string which) =>
    [
        .. Run.Program("nm", "--dynamic", "--portability", which, file).Wait().Check().Out.Split('\n')
            .Select(line => line.Split(' ')).Where(fields => fields is [_, not "w", ..])
            .Select(fields => fields[0].Split('@')[0]),
    ];
}
