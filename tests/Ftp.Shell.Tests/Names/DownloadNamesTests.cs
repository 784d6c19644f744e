using System.IO.Abstractions.TestingHelpers;
using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Shell.Names;

namespace Ftp.Shell.Tests.Names;

public class DownloadNamesTests
{
    [TestCase("a.txt", "a.txt")]
    [TestCase("./here/a.txt", "here/a.txt")]
    [TestCase("absent/a.txt", "a.txt")]
    [TestCase("link/a.txt", "a.txt")]
    [TestCase("../a.txt", "a.txt")]
    [TestCase("here/../../a.txt", "a.txt")]
    [TestCase("/outside/a.txt", "a.txt")]
    public void A_path_is_kept_only_if_it_leads_down_into_real_folders(string remote, string local) =>
        Assert.That(Names(new NameRules()).For(remote), Is.EqualTo(local));

    [Test]
    public void A_translation_cannot_make_a_way_up() => Assert.That(
        () => Names(new NameRules { Translation = ("_", "/") }).For(".._x"),
        Throws.TypeOf<Failure>().With.Message.Contains("outside this folder"));

    [Test]
    public void The_users_own_map_may_lead_anywhere() =>
        Assert.That(Names(new NameRules { Map = new("$1", "../in/$1") }).For("a"), Is.EqualTo("../in/a"));

    [Test]
    public void Two_files_never_share_a_name()
    {
        var names = Names(new NameRules());
        names.Claim("a", "one/a", isUnique: false);

        Assert.That(() => names.Claim("a", "two/a", false), Throws.TypeOf<Failure>().With.Message.Contains("one/a"));
        Assert.That(names.Claim("a", "two/a", isUnique: true), Is.EqualTo("a.1"));
    }

    [Test]
    public void No_name_from_a_server_leads_out_of_the_folder()
    {
        var names = Names(new NameRules());
        Keystrokes.Of("..", ".", "/", "here", "link", "a", "\0").ForAll(remote =>
        {
            try
            {
                Assert.That(names.For(remote), Does.Match(@"\A(here/)?(?!\.\.?\z)[^/\0]+\z"));
            }
            catch (Failure refusal)
            {
                Assert.That(refusal.Code, Is.EqualTo(ExitCode.Remote));
            }
        });
    }

    private static DownloadNames Names(NameRules rules)
    {
        var files = new MockFileSystem(new MockFileSystemOptions { CurrentDirectory = "/local" });
        files.AddDirectory("/local/here");
        files.AddDirectory("/outside");
        files.Directory.CreateSymbolicLink("/local/link", "/outside");
        return new DownloadNames(new Disk(files), rules);
    }
}
