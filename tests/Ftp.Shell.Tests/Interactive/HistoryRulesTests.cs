using CsCheck;
using Ftp.Shell.Interactive;
using Ftp.Shell.Tests.Table;

namespace Ftp.Shell.Tests.Interactive;

internal sealed class HistoryRulesTests
{
    [TestCase("get  \"two words\" a\\ b")]
    [TestCase("!gzip *.log | tee x")]
    [TestCase("$nightly a b")]
    [TestCase("-mkdir pub")]
    [TestCase("gte report.pdf")]
    [TestCase("get passwords.txt")]
    [TestCase("open ada@ftp.example.org 2121")]
    [TestCase("open ftp://ada@ftp.example.org:2121/pub/")]
    [TestCase("quote SITE UMASK 022")]
    [TestCase("passive on")]
    [TestCase("set prompt %/ > ")]
    public void A_harmless_line_is_kept_as_it_was_typed(string line) =>
        Assert.That(Kept(line), Is.EqualTo(line.TrimEnd()));

    [TestCase("user ada hunter2", "user ada")]
    [TestCase("  -USER ada hunter2 acct", "-USER ada")]
    [TestCase("us ada \"hunter 2\"", "us ada")]
    [TestCase("account hunter2", "account")]
    [TestCase("proxy user ada hunter2", "proxy user ada")]
    [TestCase("quote PASS hunter2", "quote PASS")]
    [TestCase("quote \"pass hunter2\"", "quote")]
    [TestCase("quote PASShunter2", "quote")]
    [TestCase("quote acct hunter2", "quote acct")]
    [TestCase("quote site cpwd hunter2", "quote site cpwd")]
    [TestCase("site PSWD old hunter2", "site PSWD")]
    [TestCase("set anonpass hunter2", "set anonpass")]
    [TestCase("open ftp://ada:hunter2@host/pub/", "open ftp://ada@host/pub/")]
    [TestCase("open \"ftp://ada:hunter 2@host/\"", "open ftp://ada@host/")]
    [TestCase("open ada:hun@ter2@host 21", "open ada@host 21")]
    [TestCase("set all_proxy ada:hunter2@host:1080", "set all_proxy ada@host:1080")]
    [TestCase("!curl ftp://ada:hunter2@host/f -O", "!curl ftp://ada@host/f -O")]
    public void A_password_is_left_out(string line, string kept) => Assert.That(Kept(line), Is.EqualTo(kept));

    [TestCase("hunter2", "")]
    [TestCase("purple horse battery staple", "")]
    [TestCase("# user ada hunter2", "")]
    [TestCase("pass hunter2", "pass")]
    [TestCase("uesr ada hunter2", "uesr ada")]
    [TestCase("uset ada hunter2", "uset ada")]
    [TestCase("USRE ada hunter2", "USRE ada")]
    [TestCase("login ada hunter2", "login ada")]
    [TestCase("quite pass hunter2", "quite pass")]
    [TestCase("quit pass hunter2", "quit")]
    [TestCase("open host ada hunter2", "open host")]
    public void A_slip_gives_no_password_away(string line, string kept) => Assert.That(Kept(line), Is.EqualTo(kept));

    [TestCase("get report.pdf", true)]
    [TestCase("-mk pub", true)]
    [TestCase("gte report.pdf", false)]
    [TestCase("correct horse battery staple", false)]
    [TestCase("", false)]
    public void Only_a_command_is_saved_for_later_runs(string line, bool isLasting) =>
        Assert.That(HistoryRules.IsLasting(line, RealTable.Commands), Is.EqualTo(isLasting));

    [Test]
    public void Whatever_follows_the_user_name_is_left_out() => Keystrokes.Of("a", " ", "\"", "\\", "@", ":", "#")
        .ForAll(secret => Assert.That(Kept($"user ada {secret}"), Is.EqualTo("user ada")));

    [Test]
    public void Any_line_can_be_judged_and_recalling_it_adds_nothing() => Keystrokes
        .Of("user ", "quote ", "proxy ", "pass", "open ", "set ", "ftp://", "a", ":", "@", " ", "\"", "\\", "!", "-")
        .Select(Kept).ForAll(kept => Assert.That(kept, Does.StartWith(Kept(kept))));

    private static string Kept(string line) => HistoryRules.WithoutSecrets(line, RealTable.Commands);
}
