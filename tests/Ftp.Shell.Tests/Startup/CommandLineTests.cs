using System.Net.Sockets;
using CsCheck;
using Ftp.Cli;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;

namespace Ftp.Shell.Tests.Startup;

public class CommandLineTests
{
    [TestCase("-ing4v host 21")]
    [TestCase("host -i -n 21 -g -4 -v")]
    [TestCase("--no-prompt --no-login --no-glob --ipv4 --verbose host 21")]
    [TestCase("--no-p --no-l --no-g --ipv4 --verb -- host 21")]
    public void Options_may_be_joined_shortened_and_in_any_place(string line)
    {
        var settings = SettingsOf(line);

        Assert.That(Parse(line).Operands, Is.EqualTo(new[] { "host", "21" }));
        Assert.That(settings is { Prompting: false, AutoLogin: false, Globbing: false, Verbose: true });
        Assert.That(settings.Options.AddressFamily, Is.EqualTo(AddressFamily.InterNetwork));
    }

    [TestCase("-N /x")]
    [TestCase("-iN/x")]
    [TestCase("--netrc /x")]
    [TestCase("--ne=/x")]
    public void A_value_follows_its_option_in_any_of_the_usual_ways(string line) =>
        Assert.That(Parse(line).Netrc, Is.EqualTo("/x"));

    [Test]
    public void The_abbreviations_of_inetutils_keep_their_meaning()
    {
        Assert.That(SettingsOf("--pas").HasChosenDataMode);
        Assert.That(Parse("--pro").AlwaysPrompts);
    }

    [Test]
    public void The_prompt_takes_a_value_only_after_an_equals_sign()
    {
        Assert.That(Parse("--prompt host").Operands, Is.EqualTo(new[] { "host" }));
        Assert.That(SettingsOf("--prompt=5%>").Prompt, Is.EqualTo("5%%>"));
    }

    [Test]
    public void The_numbers_of_tnftp_reach_the_settings()
    {
        var settings = SettingsOf("-P 2121 -q 5 -r 2 -x 64k -T get,1k,10 -s 127.0.0.2");

        Assert.That(settings.DefaultPort, Is.EqualTo(2121));
        Assert.That(settings.Options.Timeout, Is.EqualTo(TimeSpan.FromSeconds(5)));
        Assert.That(settings.Retry.Delay, Is.EqualTo(TimeSpan.FromSeconds(2)));
        Assert.That(settings.Options is { SendBuffer: 65536, ReceiveBuffer: 65536 });
        Assert.That(settings.Downloads is { Limit.BytesPerSecond: 1024, Increment: 10 });
        Assert.That(settings.Options.LocalAddress?.ToString(), Is.EqualTo("127.0.0.2"));
    }

    [Test]
    public void Capital_V_is_the_version_alone_and_quiet_otherwise()
    {
        Assert.That(Parse("-V").Answer, Does.Match(@"^ftp \d+\.\d+\.\d+\n$"));
        Assert.That(Parse("-V host").Answer, Is.Null);
        Assert.That(SettingsOf("-v -V host").Verbose, Is.False);
    }

    [Test]
    public void Scripts_keep_their_order() => Assert.That(
        Parse("--execute pwd --batch job --execute ls").Scripts,
        Is.EqualTo(new[] { ("pwd", false), ("job", true), ("ls", false) }));

    [TestCase("-h")]
    [TestCase("-?")]
    [TestCase("--usage")]
    public void The_help_names_every_option(string line) =>
        Assert.That(Parse(line).Answer!.Split([' ', ',', '[']), Is.SupersetOf(Switches.All.SelectMany(o => o.Names)));

    [TestCase("-Y", "there is no option -Y")]
    [TestCase("--colour", "there is no option --colour")]
    [TestCase("--password", "--password could be --password-file or --password-command")]
    [TestCase("-P", "-P needs a value")]
    [TestCase("--errexit=1", "--errexit takes no value")]
    [TestCase("--netrc=", "cannot be empty")]
    [TestCase("-P 0", "0 is not a port")]
    [TestCase("-T 100", "a rate is all, get or put")]
    [TestCase("-is:job.txt", "write -s:FILE as a word of its own")]
    [TestCase("--execute ls\n!id", "--execute takes one line")]
    public void A_mistake_is_named(string line, string message) =>
        Assert.That(() => SettingsOf(line), Throws.TypeOf<Failure>().With.Message.Contains(message));

    [Test]
    public void Any_arguments_are_read_or_refused() =>
        Keystrokes.Of("-", "--", "=", "i", "P", "no", "batch", "prompt", "x").Array[0, 4].ForAll(arguments =>
            Keystrokes.IsReadOrRefused(() => CommandLine.Parse("ftp", arguments)));

    [Test]
    public void All_that_follows_two_dashes_is_an_operand() => Keystrokes.Of("-", "i").Array[0, 4].ForAll(words =>
        Assert.That(CommandLine.Parse("ftp", ["--", .. words]).Operands, Is.EqualTo(words)));

    private static Invocation Parse(string line) => CommandLine.Parse("ftp", line.Split(' '));

    private static ShellSettings SettingsOf(string line)
    {
        var settings = new ShellSettings();
        Parse(line).ApplyTo(settings);
        return settings;
    }
}
