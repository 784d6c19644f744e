using System.Text.RegularExpressions;
using CsCheck;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Tests;

public class CmdScriptTests
{
    [TestCase("load $1", "load \"%FTP_ARGUMENT_1%\"")]
    [TestCase("load \"$1\" %2", "load \"%FTP_ARGUMENT_1%\" \"%FTP_ARGUMENT_2%\"")]
    [TestCase("copy \"in\\${12}.x\" $@", "copy \"in\\%FTP_ARGUMENT_12%.x\" \"%FTP_ARGUMENT_1%\"")]
    [TestCase("echo ^\" $1", "echo ^\" \"%FTP_ARGUMENT_1%\"")]
    [TestCase("echo %OS% a%20b", "echo %OS% a%20b")]
    public void An_argument_becomes_a_variable(string script, string expected) =>
        Assert.That(CmdScript.WithArguments(script), Is.EqualTo(expected));

    [Test]
    public void Every_argument_ends_up_between_quotes() =>
        Gen.OneOf("$1", "%2 ", "\"", "^", " ", "&", "x").Array[0, 10].ForAll(pieces =>
        {
            var script = CmdScript.WithArguments(string.Concat(pieces));

            // As cmd.exe reads it: a caret takes the next character, but not between quotes.
            Assert.That(Regex.Replace(script, "\\^.|\"[^\"]*\"?", ""), Does.Not.Contain("FTP_ARGUMENT"), script);
        }, cases: 3000);

    [TestCase("a&b (1) 100%.txt", true)]
    [TestCase("a%20b%20c", true)]
    [TestCase("a\"b", false)]
    [TestCase("a\nb", false)]
    [TestCase("%SECRET%", false)]
    [TestCase("!SECRET:~0,1!", false)]
    [TestCase("%cmdcmdline:~-1%", false)]
    [TestCase("%ftp_argument_2%", false)]
    public void A_name_that_could_be_expanded_is_not_inert(string name, bool isInert) =>
        Assert.That(CmdScript.IsInert(name, variable => variable == "SECRET" ? "x" : null), Is.EqualTo(isInert));
}
