using Ftp.Shell.Interactive;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Terminal;

namespace Ftp.Shell.Tests.Interactive;

internal sealed class PromptsTests
{
    [TestCase("%n@%M:%/> ", "ada@ftp.example.org:/usr/local/src> ")]
    [TestCase("%m", "ftp")]
    [TestCase("%c %. %c2 %c3 %c9", "src src local/src /usr/local/src /usr/local/src")]
    [TestCase("%c02 %.02 %c0", "/<1>local/src ...local/src /<2>src")]
    [TestCase("100%% %%n %x %", "100% %n %x %")]
    public void Each_sequence_is_filled_in(string format, string prompt) =>
        Assert.That(Prompts.Expand(format, "ftp.example.org", "ada", () => "/usr/local/src"), Is.EqualTo(prompt));

    [Test]
    public void What_is_not_known_is_a_dash_or_nothing() =>
        Assert.That(Prompts.Expand("%n %M %m [%/%c]", null, null, () => null), Is.EqualTo("- - - []"));

    [Test]
    public void An_address_is_not_cut_at_its_first_dot() =>
        Assert.That(Prompts.Expand("%m", "192.0.2.1", null, () => null), Is.EqualTo("192.0.2.1"));

    [Test]
    public void The_server_is_not_asked_for_a_folder_that_is_not_shown() =>
        Assert.That(Prompts.Expand("%n> ", "host", "ada", () => throw new IOException()), Is.EqualTo("ada> "));

    [Test]
    public void The_users_colours_stay_and_the_servers_do_not() =>
        Assert.That(Prompts.Expand("\e[1m%/", null, null, () => "/\e[31m%n"), Is.EqualTo("\e[1m/^[[31m%n"));

    [Test]
    public void No_folder_puts_a_control_character_into_the_prompt() => Keystrokes.Of("/", "a", "\e", "\n", "\x9b", "%")
        .ForAll(folder => Assert.That(
            Prompts.Expand("%/ %c %.02", null, null, () => folder).Where(c => char.IsControl(c) && c != '\t'),
            Is.Empty));

    [Test]
    public void Any_format_keeps_its_plain_start() => Keystrokes.Of("%", "c", ".", "0", "9", "/", "m")
        .ForAll(format => Assert.That(Prompts.Expand($"<{format}", "h", "u", () => "/a/b"), Does.StartWith("<")));

    [TestCase(false, "- $ ", "-")]
    [TestCase(true, "ftp> ", "")]
    public void A_fixed_prompt_ignores_the_formats(bool isFixed, string left, string right)
    {
        var (connections, settings) = (new Connections(), new ShellSettings { Prompt = "%M $ ", RightPrompt = "%n" });
        var prompts = new Prompts(connections, settings, new RemoteNames(connections)) { IsFixed = isFixed };
        Assert.That(prompts.Current(default), Is.EqualTo(new Prompt(left, right)));
    }
}
