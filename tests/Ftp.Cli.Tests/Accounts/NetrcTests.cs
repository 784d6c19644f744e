using System.IO.Abstractions.TestingHelpers;
using System.Text;
using CsCheck;
using Ftp.Cli.Accounts;
using Ftp.Cli.Tests.Text;
using Ftp.Control;
using Ftp.Platform.Files;

namespace Ftp.Cli.Tests.Accounts;

public class NetrcTests
{
    private const string Path = "/home/.netrc", Good = "machine h login ada password right\n";

    [TestCaseSource(typeof(SavedText), nameof(SavedText.Forms))]
    public void However_it_is_saved_a_file_gives_the_same_login(string form)
    {
        const string Text = "machine h\n\tlogin josé\nmacdef init\ncd pub\nls\n\naccount books\npassword sésame\n";

        var entry = Load(SavedText.As(form, Text)).Find("h", 21, null)!;

        // Bytes that are not UTF-8 are kept until the server is known.
        var (login, password) = (LegacyText.Decode(entry.Login!), LegacyText.Decode(entry.Password!));
        Assert.That((login, password, entry.Account), Is.EqualTo(("josé", "sésame", "books")));
        Assert.That(entry.Macros["init"], Is.EqualTo(new[] { "cd pub", "ls" }));
        Assert.That(entry.Warnings, Is.Empty);
    }

    [TestCase("machine\nh\n\npassword\nright login ada")]
    [TestCase("MACHINE H. user ada passwd right")]
    [TestCase("machine h, login ada, password right, account x")]
    [TestCase("# machine h login old password stale\nmachine h login ada password right # since May")]
    [TestCase("default login anonymous password guest\n" + Good)]
    [TestCase("machine other login bob password wrong\ndefault login ada password right")]
    [TestCase(Good + "machine h login bob password wrong")]
    [TestCase("machine h port 2121 login bob password wrong\n" + Good)]
    [TestCase("machine other macdef init\nmachine h login bob password wrong\n\n" + Good)]
    [TestCase("macdef shared\nget a\n\n" + Good)]
    [TestCase("my logins\n" + Good)]
    [TestCase("machine other password \"not closed\n" + Good + "machine last password")]
    [TestCase(Good + "mahcine other login bob password wrong")]
    public void The_right_entry_is_found(string text)
    {
        var entry = Find(text)!;

        Assert.That((entry.Login, entry.Password), Is.EqualTo(("ada", "right")));
    }

    [TestCase("\"two words\"", "two words")]
    [TestCase(@"two\ words", "two words")]
    [TestCase("a\\\"b\\\\c", "a\"b\\c")]
    [TestCase("a\"b", "a\"b")]
    [TestCase("#1#", "#1#")]
    [TestCase("a,b", "a,b")]
    [TestCase("machine", "machine")]
    [TestCase("\"\"", "")]
    public void A_password_may_hold_anything(string written, string password) =>
        Assert.That(Find($"machine h login ada password {written}")!.Password, Is.EqualTo(password));

    [Test]
    public void A_named_user_picks_among_the_entries_of_a_host()
    {
        var netrc = Load(Good + "machine h login bob password his");

        Assert.That(netrc.Find("h", 21, "bob")!.Password, Is.EqualTo("his"));
        Assert.That(netrc.Find("h", 21, "eve"), Is.Null);
        Assert.That(netrc.Find("h.example.org", 21, null), Is.Null);
    }

    [Test]
    public void A_misspelt_machine_never_lends_its_password_to_the_entry_before()
    {
        var entry = Find("machine h login ada\nmahcine other login bob password his")!;

        Assert.That(entry.Password, Is.Null);
        Assert.That(entry.Warnings, Has.Some.StartsWith($"{Path}:2: a second login was ignored"));
    }

    [TestCase("\nhost h login ada", "2: expected \"machine\" or \"default\"")]
    [TestCase("machine h\nlogin ada\npassword \"open secret\n", "3: a double quote is not closed")]
    [TestCase("machine h login ada\npassword\n\n", "2: \"password\" has no value")]
    [TestCase("machine", "1: \"machine\" has no value")]
    public void An_error_names_the_file_the_line_and_the_cause(string text, string message) =>
        Assert.That(() => Find(text), Throws.TypeOf<Failure>().With.Message.EqualTo($"{Path}:{message}"));

    [Test]
    public void Stray_words_are_warned_of_once_and_never_shown() => Assert.That(
        Find("machine h\npassword open sesame now")!.Warnings,
        Has.One.Items.And.All.StartsWith($"{Path}:2: ").And.None.Contains("sesame"));

    [TestCase(UnixFileMode.GroupRead)]
    [TestCase(UnixFileMode.OtherRead)]
    public void A_password_that_others_can_read_is_refused(UnixFileMode mode)
    {
        var text = Good + "machine plain login ada\ndefault login anonymous password me@";
        var netrc = Load(Encoding.UTF8.GetBytes(text), mode);

        Assert.That(() => netrc.Find("h", 21, null), Throws.TypeOf<Failure>().With.Message.EndsWith($"600 {Path}"));
        Assert.That(netrc.Find("plain", 21, null)!.Login, Is.EqualTo("ada"));
        Assert.That(netrc.Find("public", 21, null)!.Password, Is.EqualTo("me@"));
    }

    [Test]
    public void A_missing_file_is_an_error_only_if_it_was_named()
    {
        Assert.That(Netrc.Load(new Disk(new MockFileSystem()), Path).Hosts, Is.Empty);
        Assert.That(
            () => Netrc.Load(new Disk(new MockFileSystem()), Path, mustExist: true),
            Throws.TypeOf<Failure>().With.Message.StartsWith(Path));
    }

    [Test]
    public void Any_password_comes_back_from_quotes() =>
        Gen.String[Gen.OneOf(Gen.Char[' ', '~'], Gen.Char["\"\\ \t#,é"]), 0, 20].ForAll(password =>
        {
            var quoted = password.Replace("\\", "\\\\").Replace("\"", "\\\"");
            Assert.That(Find($"machine h password \"{quoted}\" login ada")!.Password, Is.EqualTo(password));
        });

    [Test]
    public void Nothing_that_follows_an_entry_harms_it()
    {
        string[] pieces = ["machine ", "h ", "default ", "login ", "password ", "macdef ", "\"", "\\", "#", "\n", ","];
        var piece = Gen.OneOf(Gen.OneOf(pieces).Select(Encoding.UTF8.GetBytes), Gen.Byte.Array[0, 5]);

        piece.Array[0, 20].ForAll(rest =>
        {
            byte[] bytes = [.. Encoding.UTF8.GetBytes($"{Good}machine "), .. rest.SelectMany(chosen => chosen)];
            Assert.That(Load(bytes).Find("h", 21, null)!.Password, Is.EqualTo("right"));
        });
    }

    [TestCase("machine h login “ada l” password “two words”", "ada l", "two words", 0)]
    [TestCase("machine\u00A0'h' login 'ada l'\u00A0password ‘x y’", "ada l", "x y", 0)]
    [TestCase("machine h login ada password 'so'", "ada", "'so'", 1)]
    public void Other_quotes_and_spaces_work_or_get_a_warning(string text, string login, string password, int warnings)
    {
        var entry = Find(text)!;

        Assert.That((entry.Login, entry.Password, entry.Warnings.Count), Is.EqualTo((login, password, warnings)));
    }

    [Test]
    public void A_login_in_Latin_1_is_found_by_its_name() => Assert.That(
        Load(Encoding.Latin1.GetBytes("machine h login josé password right")).Find("h", 21, "josé")?.Password,
        Is.EqualTo("right"));

    private static NetrcEntry? Find(string text) => Load(text).Find("h", 21, null);

    private static Netrc Load(string text) => Load(Encoding.UTF8.GetBytes(text));

    private static Netrc Load(byte[] bytes, UnixFileMode others = UnixFileMode.None)
    {
        var files = new MockFileSystem();
        files.AddFile(Path, new MockFileData(bytes) { UnixMode = Disk.OwnerOnly | others });
        return Netrc.Load(new Disk(files), Path);
    }
}
