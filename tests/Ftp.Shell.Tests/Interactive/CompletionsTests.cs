using System.IO.Abstractions.TestingHelpers;
using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Platform.Files;
using Ftp.Shell.Interactive;
using Ftp.Shell.Macros;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Tests.Table;

namespace Ftp.Shell.Tests.Interactive;

internal sealed class CompletionsTests
{
    private readonly Completions completions = Build();

    [TestCase("mde", "mdelete")]
    [TestCase("  help mir", "mirror")]
    [TestCase("proxy op", "open")]
    [TestCase("proxy lc", "")]
    [TestCase("proxy open ftp.", "ftp.example.org")]
    [TestCase("bell o", "off|on")]
    [TestCase("set edi", "editor")]
    [TestCase("set editor ", "builtin|readline")]
    [TestCase("set nonsense ", "")]
    [TestCase("$", "nightly")]
    [TestCase("$ni", "nightly")]
    [TestCase("mirror --dr", "--dry-run")]
    [TestCase("mirror -R --exclude d", "")]
    [TestCase("mirror -R --exclude x d", "docs/")]
    [TestCase("nonsense d", "")]
    [TestCase("user ada d", "")]
    [TestCase("get d", "")]
    [TestCase("get remote d", "docs/|draft.txt")]
    [TestCase("-put dr", "draft.txt")]
    [TestCase("mput a b dr", "draft.txt")]
    [TestCase("lcd ", "docs/")]
    [TestCase("lcd ..", "../")]
    [TestCase("put .", ".hidden")]
    [TestCase("put docs/", @"docs/two\ words")]
    [TestCase("put \"docs/two w", @"docs/two\ words")]
    [TestCase("put ~/n", "~/notes")]
    [TestCase("put missing/", "")]
    [TestCase("!cat ~/n", "~/notes")]
    public void The_choices_follow_the_command_table(string line, string choices) => Assert.That(
        string.Join('|', completions.Complete(line, default).Choices.Select(choice => choice.Insert)),
        Is.EqualTo(choices));

    [TestCase("put \"docs/two w", 4)]
    [TestCase("put  ", 5)]
    [TestCase("$ni", 1)]
    public void A_choice_replaces_the_whole_word(string line, int start) =>
        Assert.That(completions.Complete(line, default).Start, Is.EqualTo(start));

    [Test]
    public void Any_line_gets_an_answer_that_starts_inside_it() => Keystrokes
        .Of("put ", "set ", "proxy ", "mirror ", "-R ", "--exclude ", "$", "!", "~", "/", "docs", "\"", "\\", " ", "\0")
        .ForAll(line => Assert.That(completions.Complete(line, default).Start, Is.InRange(0, line.Length)));

    private static Completions Build()
    {
        var files = new MockFileSystem(new Dictionary<string, MockFileData>
        {
            ["/work/draft.txt"] = "",
            ["/work/.hidden"] = "",
            ["/work/docs/two words"] = "",
            ["/home/ada/notes"] = "",
            ["/home/ada/.netrc"] = "machine ftp.example.org login ada",
        }, "/work");
        var settings = new ShellSettings();
        var glob =
            new LocalGlob(new Disk(files), new UserFolders(name => name == "HOME" ? "/home/ada" : null), settings);
        return new Completions(
            new Disk(files), RealTable.Commands, new OptionTable(settings), new MacroTable { ["nightly"] = ["pwd"] },
            new Credentials(new Disk(files)) { NetrcFile = "/home/ada/.netrc" }, glob,
            new RemoteNames(new Connections()),
            settings, new Bookmarks(new Disk(files), null));
    }
}
