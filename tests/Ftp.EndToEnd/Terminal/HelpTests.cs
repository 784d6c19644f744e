namespace Ftp.EndToEnd.Terminal;

internal sealed class HelpTests : TerminalFixture
{
    [Test]
    public void Help_groups_the_commands_and_explains_one()
    {
        var ftp = Start();
        var rows = ftp.Do("help");
        Assert.That(rows[Array.IndexOf(rows, "Downloading") + 1], Does.StartWith("  get  recv  reget"));
        Assert.That(ftp.Do("help get"),
            Has.Member("  example: get report.pdf").And.One.StartsWith("  usage: get "));
    }

    [Test]
    public void Help_on_options_fits_a_narrow_window()
    {
        var ftp = Start();
        ftp.Tmux.Resize(60, 40);
        var options = ftp.Do("help mirror").SkipWhile(row => !row.StartsWith("  usage", StringComparison.Ordinal));
        Assert.That(options, Has.All.StartsWith("  "));
        Assert.That(options, Has.One.StartsWith("    --dry-run  "));
    }

    [Test]
    public void A_slip_gets_the_nearest_command_and_a_short_word_its_candidates()
    {
        var ftp = Start();
        Assert.That(ftp.Do("mriror a"), Is.EqualTo(new[] { "?Invalid command. Did you mean mirror?" }));
        Assert.That(ftp.Do("md"), Is.EqualTo(new[] { "?Ambiguous command. It could be: mdelete, mdir" }));
    }

    [TestCase(null, true)]
    [TestCase("1", false)]
    public void Headings_are_bold_unless_NO_COLOR_is_set(string? noColour, bool isBold)
    {
        Variables["NO_COLOR"] = noColour;
        var ftp = Start();
        ftp.Do("help get");
        Assert.That(ftp.Tmux.ScreenWithEscapes.Contains('\e'), Is.EqualTo(isBold));
    }
}
