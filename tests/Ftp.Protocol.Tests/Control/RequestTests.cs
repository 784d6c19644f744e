using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests.Control;

public class RequestTests
{
    [TestCase("NOOP", "NOOP", "", false)]
    [TestCase("  retr  a b ", "RETR", " a b ", true)]
    [TestCase("Mlsd", "MLSD", "", true)]
    public void A_line_is_a_verb_and_an_argument(string line, string verb, string argument, bool movesData)
    {
        var request = Request.Parse(line);
        Assert.That((request.Verb, request.Argument, request.MovesData), Is.EqualTo((verb, argument, movesData)));
    }

    [Test]
    public void No_argument_needs_no_space([Values(null, "")] string? argument) =>
        Assert.That(Request.Of("LIST", argument).Line, Is.EqualTo("LIST"));

    [TestCase("PASS secret", "PASS XXXX")]
    [TestCase(" acct secret", "ACCT XXXX")]
    [TestCase("USER ann", "USER ann")]
    public void Secrets_are_not_shown(string line, string shown) =>
        Assert.That(Request.Parse(line).ToString(), Is.EqualTo(shown));

    [Test]
    public void A_name_is_sent_as_it_is_or_not_at_all() =>
        Gen.OneOf(Inputs.Junk, Inputs.Text(5, "a", " ", "\r", "\n", "\0", "DELE x")).ForAll(name =>
        {
            if (name.Any(c => c is '\r' or '\n' or '\0'))
                Assert.That(() => Request.Of("RETR", name), Throws.ArgumentException);
            else
                Assert.That(Request.Parse(Request.Of("RETR", name).Line).Argument, Is.EqualTo(name));
        });
}
