using System.Text.RegularExpressions;
using Ftp.Server.Commands;
using Ftp.Server.Options;

namespace Ftp.Server.Tests;

public class ManualTests
{
    private static readonly string Page = Repository.PathOf("man/ftpd.8");

    [Test]
    public void The_page_is_sound_mdoc() =>
        Assert.That(Run.Program("mandoc", "-T", "lint", "-W", "warning", Page).Wait().Check().Out, Is.Empty);

    [Test]
    public void The_page_and_the_help_explain_every_option()
    {
        var items = string.Concat(Regex.Matches(File.ReadAllText(Page), @"(?m)^\.It .*\n"));
        var help = Run.Program(Ftpd.Program, "--help").Wait().Check().Out;
        foreach (var option in OptionTable.All)
        {
            Assert.That(help, Does.Contain($"\n  {option.Name} "));
            if (option.Words.Count == 0)
                Assert.That(items, Does.Match($@"Fl {option.Name[1..]}\s"));
            foreach (var word in option.Words)
                Assert.That(items, Does.Match($@"Cm {word.Name}\s"));
        }
    }

    [Test]
    public void The_page_lists_exactly_the_requests_that_are_served()
    {
        var list = File.ReadLines(Page).SkipWhile(line => line != ".Sh REQUESTS").TakeWhile(line => line != ".El");
        var listed = list.Where(line => !line.StartsWith('.')).SelectMany(line => line.Split(' '));
        var served = CommandTable.Requests.Concat(CommandTable.SiteRequests).Where(row => row.Handle is not null);
        Assert.That(listed.Append("SITE"), Is.EquivalentTo(served.SelectMany(row => row.Verbs)));
    }

    [TestCase("ftpd.service", "^ExecStart=/usr/local/sbin/ftpd (.*)", true)]
    [TestCase("inetd.conf", "^ftp stream tcp nowait root /usr/local/sbin/ftpd ftpd (.*)", false)]
    public void A_sample_starts_the_server_in_the_right_role(string file, string pattern, bool listens)
    {
        using var config = new Scratch();
        var text = File.ReadAllText(Repository.PathOf($"samples/ftpd/{file}"));
        var arguments = Regex.Match(text, pattern, RegexOptions.Multiline).Groups[1].Value.Split(' ');
        var options = CommandLine.Parse([.. arguments, "--config-dir", config.Path]);
        Assert.That((options.Listens, options.Detaches), Is.EqualTo((listens, false)));
    }
}
