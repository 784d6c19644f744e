using CsCheck;
using Ftp.Shell.Macros;

namespace Ftp.Shell.Tests.Macros;

public class MacroTests
{
    private static readonly Gen<string> Text = Keystrokes.Of("$", "1", "i", "\\", " ", "99999999999", "x");

    [TestCase("put $2 $1", "m a b", "put b a")]
    [TestCase("get $1.$3.txt", "m a", "get a..txt")]
    [TestCase("!echo $0", "m a", "!echo m")]
    [TestCase("get $10", "m 1 2 3 4 5 6 7 8 9 ten", "get ten")]
    [TestCase("get $99999999999", "m a", "get ")]
    [TestCase(@"put cost\$1 a\\b", "m a", @"put cost$1 a\b")]
    [TestCase("!echo $HOME $", "m a", "!echo $HOME $")]
    [TestCase("$inner $1", "m a", "$inner a")]
    [TestCase("get $i|put $1", "m a b", "get a|put a|get b|put a")]
    [TestCase("$i", "m pwd ls", "pwd|ls")]
    [TestCase("get $i", "m", "get ")]
    [TestCase(@"get \$i", "m a b", "get $i")]
    public void A_call_gives_these_lines(string body, string call, string lines) =>
        Assert.That(Macro.Expand(body.Split('|'), call.Split(' ')), Is.EqualTo(lines.Split('|')));

    [Test]
    public void An_argument_is_never_expanded_again() => Text.ForAll(argument =>
        Assert.That(Macro.Expand(["get $1"], ["m", argument]), Is.EqualTo(new[] { $"get {argument}" })));

    [Test]
    public void Backslashes_keep_any_text_as_it_is() => Text.ForAll(text =>
        Assert.That(Macro.Expand([string.Concat(text.Select(c => $"\\{c}"))], ["m", "a"]).Single(), Is.EqualTo(text)));

    [Test]
    public void Any_body_runs_once_or_once_for_each_argument() => Text.Array[1, 4].ForAll(body =>
        Assert.That(Macro.Expand(body, ["m", "a", "b", "c"]).Count, Is.AnyOf(body.Length, 3 * body.Length)));
}
