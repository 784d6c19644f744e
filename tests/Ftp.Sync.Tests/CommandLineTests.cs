using System.IO.Abstractions.TestingHelpers;
using System.Text;
using CsCheck;
using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Platform.Files;
using Ftp.Sync.Arguments;

namespace Ftp.Sync.Tests;

public class CommandLineTests
{
    private const string List = "# a comment\n-Hhost -sb\n\n  # another\n\"café au lait\"\tx#y\n--z -@w\n";

    private static readonly Gen<string> Name = Gen.String[Gen.Char["ab Z-@#*\\/.'é日"], 1, 8];

    private static readonly Gen<string> AnyWord = Gen.OneOf(
        Gen.String, Gen.String[Gen.Char["-@LRHUPTJVz20pgntabisrh?:[]=19 \0"], 0, 6].Select(text => "-" + text), Name);

    [Test]
    public void Defaults_are_both_ways_no_touch_ascii_and_ignoring_case() => Assert.That(
        Parse("f").Files.Single().Rules,
        Is.EqualTo(new FileRules { Ways = Ways.Both, Touch = false, Type = FtpType.Ascii, Case = LetterCase.Ignore }));

    [Test]
    public void Capital_options_hold_for_the_run_wherever_they_stand()
    {
        var options = Parse("-V", "-Lhere", "f", "-Rthere", "-VVHh:2121", "-Uu", "-P-p w", "-T-90", "-J3", "-z", "ssl");

        Assert.That(
            (options.LocalFolders.Single(), options.RemoteFolder, options.Host?.Site, options.User, options.Password),
            Is.EqualTo(("here", "there", new Site("h", 2121), "u", "-p w")));
        Assert.That(
            (options.Bias?.TotalMinutes, options.Connections, options.Verbosity, options.Tls.Options.Mode),
            Is.EqualTo((-90.0, 3, 3, FtpTlsMode.Implicit)));
    }

    [Test]
    public void A_dash_makes_a_name_of_what_would_be_an_option_or_a_list() => Assert.That(
        Parse("--abc", "-@abc", "--", "--help").Files.Select(file => file.Name),
        Is.EqualTo(new[] { "-abc", "@abc", "-", "-help" }));

    [TestCase("h", "h", null)]
    [TestCase("h:21", "h", 21)]
    [TestCase("::1", "::1", null)]
    [TestCase("[::1]", "::1", null)]
    [TestCase("[::1]:990", "::1", 990)]
    public void Hosts_may_have_a_port(string text, string name, int? port) =>
        Assert.That(HostName.Parse(text).Site, Is.EqualTo(new Site(name, port)));

    [TestCase("-abc f", "no option -c")]
    [TestCase("-H host f", "-H needs its value right after it")]
    [TestCase("-hhost f", "a host goes in -H")]
    [TestCase("-Hh:0 f", "from 1 to 65535")]
    [TestCase("-Hh:ftp f", "from 1 to 65535")]
    [TestCase("-H:21 f", "not a host")]
    [TestCase("-Hu:secret@h f", "the user goes in -U")]
    [TestCase("-T1h f", "-T takes minutes from -1440 to 1440, not 1h")]
    [TestCase("-J0 f", "-J takes a number from 1 to 64")]
    [TestCase("f -z", "-z needs an option")]
    [TestCase("-zfast f", "-z fast is not understood")]
    [TestCase("-Uu f", "-U needs a host")]
    [TestCase("-Hh -V", "no file is named")]
    [TestCase("- f", "a file of that name is --")]
    [TestCase("@ f", "needs a file's name")]
    [TestCase("a\r\nDELE", "line end")]
    public void A_fault_is_named(string line, string message)
    {
        var failure = Assert.Throws<Failure>(() => Parse(line.Split(' ')))!;

        Assert.That(failure.Message, Does.Contain(message).And.Not.Contain("secret"));
        Assert.That(failure.Code, Is.EqualTo(ExitCode.Usage));
    }

    [Test]
    public void A_list_reads_the_same_however_it_was_saved(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "latin1")] string name,
        [Values("\n", "\r\n", "\r")] string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        var expected = Parse("-Hhost", "-sb", "café au lait", "x#y", "--z", "-@w").Files;
        foreach (var mark in new[] { encoding.GetPreamble(), [] })
        {
            foreach (var text in new[] { List, List.TrimEnd() })
            {
                byte[] saved = [.. mark, .. encoding.GetBytes(text.Replace("\n", lineEnd))];
                Assert.That(ParseList(saved).Files, Is.EqualTo(expected));
            }
        }
    }

    [TestCase("a -0V", "put it first")]
    [TestCase("--dry-run a", "put -0V before the files")]
    public void A_wish_for_a_dry_run_never_ends_in_a_real_one(string text, string message) => Assert.That(
        () => ParseList(Encoding.UTF8.GetBytes(text)), Throws.TypeOf<Failure>().With.Message.Contains(message));

    [TestCase("a\n\"b c\n", "list:2: a double quote is not closed")]
    [TestCase("a\n\n-x\n", "list:3: there is no option -x")]
    [TestCase("abc\n\u0001\n", "list:2: a control character")]
    [TestCase("@list", "does one name itself?")]
    [TestCase("@absent", "absent: No such file")]
    public void A_fault_in_a_list_is_placed(string text, string message) => Assert.That(
        () => ParseList(Encoding.UTF8.GetBytes(text)), Throws.TypeOf<Failure>().With.Message.Contains(message));

    [Test]
    public void Options_carry_into_and_out_of_nested_lists()
    {
        var files = new MockFileSystem();
        files.AddFile("outer", new MockFileData("b @inner"));
        files.AddFile("inner", new MockFileData("-g c"));

        Assert.That(
            CommandLine.Parse(["-p", "a", "@outer", "d"], new Disk(files)).Files,
            Is.EqualTo(Parse("-p", "a", "b", "-g", "c", "d").Files));
    }

    [Test]
    public void Each_file_has_the_last_letter_of_each_group_before_it() =>
        Gen.String[Gen.Char["20pgntabisr"], 1, 4].Array[1, 6].ForAll(clusters =>
        {
            var files = Parse([.. clusters.SelectMany(letters => new[] { "-" + letters, "f" })]).Files;

            for (var i = 0; i < clusters.Length; i++)
            {
                var (before, rules) = ("2nai" + string.Concat(clusters[..(i + 1)]), files[i].Rules);
                var actual = $"{"0pg2"[(int)rules.Ways]}{(rules.Touch ? 't' : 'n')}"
                    + $"{(rules.Type == FtpType.Binary ? 'b' : 'a')}{"isr"[(int)rules.Case]}";
                var expected = new[] { "20pg", "nt", "ab", "isr" }.Select(group => before.Last(group.Contains));
                Assert.That(actual, Is.EqualTo(string.Concat(expected)));
            }
        });

    [Test]
    public void Any_name_can_be_given_on_the_line_and_in_a_list() => Name.Array[1, 5].ForAll(names =>
    {
        var words = Array.ConvertAll(names, name => name[0] is '-' or '@' ? "-" + name : name);
        var list = Encoding.UTF8.GetBytes(string.Join('\n', words.Select(word => $"\"{word}\"")));

        Assert.That(Parse(words).Files.Select(file => file.Name), Is.EqualTo(names));
        Assert.That(ParseList(list).Files.Select(file => file.Name), Is.EqualTo(names));
    });

    [Test]
    public void Any_arguments_give_work_or_a_message() =>
        AnyWord.Array[0, 4].ForAll(words => AssertSound(() => Parse(words)), cases: 3000);

    [Test]
    public void Any_bytes_in_a_list_give_work_or_a_message() => Gen.OneOf(
            Gen.Byte.Array[0, 40],
            Gen.Char["\0\r\n\" #@-aHz\\\u00FF\u00FE\u00D8\u00C3"].Select(c => (byte)c).Array[0, 24])
        .ForAll(bytes => AssertSound(() => ParseList(bytes)), cases: 3000);

    private static void AssertSound(Func<Options> parse)
    {
        try
        {
            var options = parse();
            Assert.That(options.Answer is not null || options.Files.Count > 0);
            Assert.That(options.Files.Select(file => file.Name), Has.All.Match(@"\A[^\0\r\n]+\z"));
        }
        catch (Failure failure)
        {
            Assert.That(failure.Code, Is.AnyOf(ExitCode.Usage, ExitCode.Local));
            Assert.That(failure.Message, Is.Not.Empty);
        }
    }

    private static Options Parse(params string[] arguments) =>
        CommandLine.Parse(arguments, new Disk(new MockFileSystem()));

    private static Options ParseList(byte[] content)
    {
        var files = new MockFileSystem();
        files.AddFile("list", new MockFileData(content));
        return CommandLine.Parse(["@list"], new Disk(files));
    }
}
