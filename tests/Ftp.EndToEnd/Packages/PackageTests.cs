using System.IO.Compression;

namespace Ftp.EndToEnd.Packages;

/// <summary>Installs what <c>make package</c> has built, outside the checkout, and moves a file with it.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[NonParallelizable]
[Category("Slow")]
public sealed class PackageTests : IDisposable
{
    private static readonly string Folder = Repository.PathOf("dist/packages");
    private static readonly TimeSpan TimeToBuild = TimeSpan.FromMinutes(8);

    private readonly Scratch place = new();
    private readonly RealServer server = RealServer.Start(ServerKind.Vsftpd);

    [Test]
    public void Make_installs_and_uninstalls()
    {
        string[] where = [$"DESTDIR={place.Path}", "PREFIX=/opt/my ftp"];

        Run.Program("make", ["--old-file=all", "install", .. where]).In(Repository.Root).Wait().Check();
        AssertMovesFiles(place.PathOf("opt/my ftp/bin/pftp"));
        Assert.That(place.Exists("opt/my ftp/share/man/man5/netrc.5"));
        Run.Program("make", ["uninstall", .. where]).In(Repository.Root).Wait().Check();

        Assert.That(Run.Program("find", place.Path, "!", "-type", "d").Wait().Out, Is.Empty);
    }

    [Test]
    public void The_tarball_runs_where_it_is_unpacked()
    {
        var processor = Run.Program("uname", "-m").Wait().Out.Trim();
        Run.Program("tar", "-xf", Built($"ftp-*-{processor}.tar.gz"), "--strip-components=1").In(place)
            .Wait().Check();

        AssertMovesFiles(place.PathOf("bin/ftp"));
        Assert.That(place.Snapshot().Keys, Is.SupersetOf(new[]
        {
            "bin/ftpx", "sbin/ftpd", "LICENSE", "share/bash-completion/completions/ftp",
                "share/zsh/site-functions/_ftp",
        }));
    }

    [TestCase("windows-x64.zip", "windows", ".exe")]
    [TestCase("linux-arm64.tar.gz", "linux-arm64", "")]
    [TestCase("linux-musl-x64.tar.gz", "linux-musl-x64", "")]
    public void An_archive_for_another_system_holds_its_programs(string archive, string folder, string suffix)
    {
        var unpack = suffix == ".exe" ? Run.Program("unzip", "-q") : Run.Program("tar", "-xf");
        unpack.With(Built($"ftp-*-{archive}")).In(place).Wait().Check();
        var top = Directory.GetDirectories(place.Path).Single();

        foreach (var name in new[] { $"ftp{suffix}", $"ftpx{suffix}" })
            Run.Program("cmp", Path.Join(top, name), Repository.Dist($"{folder}/{name}")).Wait().Check();
        Assert.That(Path.Join(top, "docs/systems.md"), Does.Exist);
    }

    [Test]
    public void The_Debian_package_becomes_ftp_and_pftp_until_it_is_removed()
    {
        Array.ForEach(["var/lib/dpkg/updates", "var/lib/dpkg/alternatives", "etc/alternatives"], name =>
            place.MakeFolder(name));
        place.Write("var/lib/dpkg/status", "");
        var dpkg = Run.Program("dpkg", $"--root={place.Path}", $"--log={place.PathOf("log")}", "--force-depends",
            "--force-not-root", "--force-bad-path", "--force-script-chrootless");

        dpkg.With("--install", Built("dotnet-ftp_*.deb"), Built("dotnet-ftpd_*.deb")).Wait().Check();

        Assert.That(Follow("/usr/bin/pftp"), Is.EqualTo(Follow("/usr/bin/ftp")));
        AssertMovesFiles(Follow("/usr/bin/ftp"));
        Assert.That(Follow("/usr/share/man/man1/ftp.1.gz"), Does.Exist);
        Assert.That(place.PathOf("usr/sbin/ftpd"), Does.Exist);
        dpkg.With("--remove", "dotnet-ftp").Wait().Check();
        Assert.That(Directory.GetFileSystemEntries(place.PathOf("etc/alternatives")), Is.Empty);

        // The links are absolute, and meant for the root that they were installed under.
        string Follow(string path) =>
            new FileInfo(place.PathOf(path)).LinkTarget is { } next ? Follow(next) : place.PathOf(path);
    }

    [Test]
    public void The_dotnet_tool_installs()
    {
        Dotnet("tool", "install", "Ftp.Tool", "--tool-path", place.PathOf("tools"), "--source", Folder).Wait().Check();

        AssertMovesFiles(place.PathOf("tools/ftp"));
    }

    [Test]
    public void The_sample_builds_against_the_library_package()
    {
        server.Root.Write("older", "1", DateTimeOffset.UtcNow.AddYears(-2));
        server.Root.Write("newer", "22");
        foreach (var file in Directory.GetFiles(Repository.PathOf("samples/library")))
            place.Write(Path.GetFileName(file), File.ReadAllBytes(file));

        // A cache of its own, or an earlier build of the same version would be used.
        Dotnet("build", "-o", "out", $"-p:PackageFolder={Folder}", $"-p:RestorePackagesPath={place.PathOf(".cache")}")
            .Wait().Check();
        var result = Dotnet("out/Newest.dll", server.Host, $"{server.Port}", server.User)
            .Env("FTP_PASSWORD", server.Password).Wait().Check();

        Assert.That((result.Out, place.ReadText("newer")), Is.EqualTo(("2 bytes\n", "22")));
        Assert.That(server.Root.ReadText("newer.seen"), Is.EqualTo("Thank you.\n"));
    }

    [Test]
    public void The_mirror_sample_builds_against_the_library_package()
    {
        server.Root.Write("pub/a", "1");
        server.Root.Write("pub/deep/b", "22");
        foreach (var file in Directory.GetFiles(Repository.PathOf("samples/library/mirror")))
            place.Write(Path.GetFileName(file), File.ReadAllBytes(file));

        Dotnet("build", "-o", "out", $"-p:PackageFolder={Folder}", $"-p:RestorePackagesPath={place.PathOf(".cache")}")
            .Wait().Check();
        var result = Dotnet("out/Mirror.dll", server.Host, $"{server.Port}", server.User, "pub", "copy")
            .Env("FTP_PASSWORD", server.Password).Wait().Check();

        Assert.That(result.Out, Does.EndWith("2 files\n"));
        Assert.That(place.Snapshot("copy"), Is.EqualTo(server.Root.Snapshot("pub")));
    }

    [Test]
    public void The_library_package_is_documented()
    {
        using var package = ZipFile.OpenRead(Built("Ftp.Client.*.nupkg"));

        Assert.That(package.Entries.Select(entry => entry.Name),
            Is.SupersetOf(new[] { "Ftp.Client.xml", "Ftp.Protocol.xml", "Ftp.Platform.dll", "library.md" })
                .And.SupersetOf(new[] { "Ftp.Transfers.xml", "Ftp.Sftp.xml" }));
    }

    [Test]
    public void A_clone_builds_even_without_a_C_linker()
    {
        Run.Program("git", "clone", "--quiet", "--depth=1", $"file://{Repository.Root}", place.Path).Wait().Check();

        var result = Run.Program("make", "dist/ftp", "LINKER=").Env("RunAnalyzers", "false").In(place)
            .Timeout(TimeToBuild)
            .Env("MSBUILDDISABLENODEREUSE", "1").Env("UseSharedCompilation", "false").Wait().Check();

        Assert.That(result.Out, Does.Contain("No C linker"));
        AssertMovesFiles(place.PathOf("dist/ftp"));
    }

    public void Dispose()
    {
        place.Dispose();
        server.Dispose();
    }

    private static string Built(string pattern) => Directory.GetFiles(Folder, pattern).Single();

    // A build server that stayed behind would keep the output open.
    private Run Dotnet(params string[] arguments) => Run.Program("dotnet", arguments).In(place).Timeout(TimeToBuild)
        .Env("MSBUILDDISABLENODEREUSE", "1").Env("UseSharedCompilation", "false");

    private void AssertMovesFiles(string program)
    {
        using var local = new Scratch();
        var contents = Noise.Bytes(100_000);
        local.Write("there", contents);

        Run.Program(program, "-n", server.Host, $"{server.Port}").In(local).Env("HOME", local.Path)
            .Input($"user {server.User} {server.Password}\nput there\nget there back\n").Wait().Check();

        Assert.That(server.Root.Read("there"), Is.EqualTo(contents));
        Assert.That(local.Read("back"), Is.EqualTo(contents));
    }
}
