namespace Ftp.Terminal.Tests;

/// <summary>Checks the driver that the tests of the built programs rely on.</summary>
[Category("Servers")]
internal sealed class TmuxTests
{
    [Test]
    public void A_command_gets_its_environment_folder_and_size()
    {
        var environment = new Dictionary<string, string?> { ["WORD"] = "a b;", ["HOME"] = null };
        using var tmux = new Tmux(
            ["sh", "-c", "echo $WORD ${HOME-none} $PWD $(stty size); read x; exit 3"], environment, "/", 40, 10);
        Assert.That(tmux.WaitFor("none"), Is.EqualTo("a b; none / 10 40"));
        tmux.Press("Enter");
        tmux.WaitFor(_ => tmux.ExitStatus == 3);
    }

    [Test]
    public void Typing_pasting_and_resizing_reach_the_terminal()
    {
        using var tmux = new Tmux(["sh", "-c", "cat >/dev/null"]);
        tmux.TypeLine("-日本;");
        tmux.Paste("one\ntwo!");
        tmux.Press("BSpace");
        tmux.Type(";");
        tmux.WaitFor("-日本;\none\ntwo;");
        Assert.That(tmux.Cursor, Is.EqualTo((4, 2)));
        tmux.Resize(3, 24);
        Assert.That(tmux.Rows[^2..], Is.EqualTo(new[] { "two", ";" }));
    }
}
