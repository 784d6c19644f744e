using Ftp.Cli;

namespace Ftp.Shell.Tests.Table;

public class CallTests
{
    [TestCase("get -l", "-l")]
    [TestCase("get --odd", "--odd")]
    [TestCase("get -r pub", "pub")]
    [TestCase("get \"-r\"", "-r")]
    [TestCase("get -- -r", "-r")]
    [TestCase("pget -n 8 big", "big")]
    [TestCase("get a \"\"", "a")]
    [TestCase("ls \"\" out", "|out")]
    [TestCase("user ada \"\"", "ada|")]
    [TestCase("cd\npub", "pub")]
    [TestCase("get\na\nb", "a|b")]
    [TestCase("get\na\nbye", "a")]
    [TestCase("get a\nb", "a")]
    [TestCase("rename a\n\"b c\"", "a|b c")]
    public void A_script_gives_these_arguments(string script, string arguments) =>
        Assert.That(RealTable.Bind(script).Arguments, Is.EqualTo(arguments.Split('|')));

    [TestCase("pget -n 8 big")]
    [TestCase("pget big -n=8")]
    public void An_option_takes_its_value(string line) =>
        Assert.That(RealTable.Bind(line).ValueOf("-n"), Is.EqualTo("8"));

    [TestCase("delete", "usage: delete")]
    [TestCase("delete\nget a", "usage: delete")]
    [TestCase("delete\n# now the rest", "usage: delete")]
    [TestCase("delete \"\"\nimportant", "delete: remote-file is empty")]
    [TestCase("mdelete a \"\"", "mdelete: remote-files is empty")]
    [TestCase("pget big -n", "pget: -n needs a value")]
    [TestCase("pget --fast big", "pget: there is no option --fast")]
    public void A_misuse_is_refused(string script, string message) =>
        Assert.That(() => RealTable.Bind(script), Throws.InstanceOf<Failure>().With.Message.StartsWith(message));

    [Test]
    public void A_surplus_word_is_a_mistake_unless_it_starts_a_comment()
    {
        RealTable.Bind("delete old # no longer needed").RefuseSurplus();

        Assert.That(RealTable.Bind("delete my file").RefuseSurplus, Throws.InstanceOf<Failure>());
    }

    [Test]
    public void Any_arguments_are_read_or_refused() =>
        Keystrokes.Of("-", "-n", "=", " ", "\"", "\\", "a", "\n").ForAll(text =>
            Keystrokes.IsReadOrRefused(() => RealTable.Bind($"pget {text}")));
}
