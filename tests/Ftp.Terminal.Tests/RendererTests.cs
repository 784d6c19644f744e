using CsCheck;
using Ftp.Terminal.Drawing;
using Ftp.Terminal.Editing;

namespace Ftp.Terminal.Tests;

internal sealed class RendererTests
{
    [TestCase("abc|", "> abc", 0, 5)]
    [TestCase("abcdefgh|", "> abcdefgh", 1, 0)]
    [TestCase("abcdefg|hij", "> abcdefgh\nij", 0, 9)]
    [TestCase("abcdefg|日本", "> abcdefg\n日本", 1, 0)]
    [TestCase("abcdefge\u0301x|", "> abcdefge\u0301\nx", 1, 1)]
    [TestCase("a\tb\u009b|", "> a b\\x9b", 0, 9)]
    public void A_line_wraps_at_the_margin(string line, string rows, int row, int column)
    {
        var screen = Draw(FrameOf(line));
        Assert.That((screen.Text, screen.Cursor), Is.EqualTo((rows, new Place(row, column))));
    }

    [TestCase("|", ">      /p")]
    [TestCase("abc|", "> abc  /p")]
    [TestCase("abcd|", "> abcd")]
    [TestCase("abcdefghi|", "> abcdefgh\ni")]
    public void The_right_prompt_gives_way_to_the_text(string line, string rows) =>
        Assert.That(Draw(FrameOf(line, new("> ", "/p"))).Text, Is.EqualTo(rows));

    [Test]
    public void Colour_in_a_prompt_takes_no_room_and_does_not_reach_the_text()
    {
        var frame = FrameOf("a|", new("\e[1;32m>\e[0m "));
        Assert.That(frame.Cursor, Is.EqualTo(new Place(0, 3)));
        Assert.That(Renderer.Update(Frame.Empty, frame), Is.EqualTo("\e[1;32m>\e[0m a"));
    }

    [Test]
    public void Typing_at_the_end_is_a_plain_echo() =>
        Assert.That(Renderer.Update(FrameOf("l|"), FrameOf("ls|")), Is.EqualTo("s"));

    [TestCase("|12345678abcdefghijABC", "> 12345678\nabcdefghij")]
    [TestCase("12345678abcdefghijABC|", "abcdefghij\nABC")]
    public void A_line_taller_than_the_window_shows_the_part_with_the_cursor(string line, string rows) =>
        Assert.That(Draw(FrameOf(line, height: 2)).Text, Is.EqualTo(rows));

    [TestCase("abc|", "> abc\nnext")]
    [TestCase("abcdefgh|", "> abcdefgh\nnext")]
    public void Output_follows_directly_below_the_line(string line, string rows)
    {
        var screen = Draw(FrameOf(line));
        screen.Write(Renderer.Leave(FrameOf(line)) + "next");
        Assert.That(screen.Text, Is.EqualTo(rows));
    }

    [TestCase("", ">")]
    [TestCase("partial", "partial\n>")]
    public void A_prompt_starts_its_own_row_and_wastes_none(string output, string rows)
    {
        var screen = new ModelScreen(10);
        screen.Write(output + Renderer.FreshRow(10) + ">");
        Assert.That(screen.Text, Is.EqualTo(rows));
    }

    [TestCase("12345678abcd|", 20, 0)]
    [TestCase("12345678abcd|", 4, 3)]
    [TestCase("12345678abcd|", 7, 1)]
    [TestCase("12345|678abcd", 7, 1)]
    public void The_cursor_is_found_again_after_a_resize(string line, int width, int row) =>
        Assert.That(Layout.CursorRowAfterResize(FrameOf(line), width), Is.EqualTo(row));

    [Test]
    public void Any_run_of_updates_leaves_the_screen_as_drawing_the_last_frame_would() =>
        Gen.Select(Typing.AwkwardText, Gen.Select(Gen.Int[0, 60], Gen.Int[0, 60]).Array[1, 6], Gen.Int[2, 30],
            Gen.Int[1, 6]).ForAll(input =>
        {
            var (whole, edits, width, height) = input;
            var (screen, shown) = (new ModelScreen(width), Frame.Empty);
            foreach (var (length, cursor) in edits)
            {
                var text = whole[..Graphemes.RoundDown(whole, length)];
                var wanted = Layout.Of(new("> ", "日p"), text, Graphemes.RoundDown(text, cursor), width, height);
                screen.Write(Renderer.Update(shown, wanted));
                shown = wanted;
                Assert.That((screen.Text, screen.Cursor), Is.EqualTo((Draw(wanted).Text, wanted.Cursor)));
                Assert.That(wanted.End.Row, Is.LessThan(height));
            }
            screen.Write(Renderer.Erase(shown, width));
            Assert.That((screen.Text, screen.Cursor), Is.EqualTo(("", default(Place))));
        });

    private static Frame FrameOf(string line, Prompt? prompt = null, int height = 24) =>
        Layout.Of(prompt ?? new("> "), line.Replace("|", ""), line.IndexOf('|'), width: 10, height);

    private static ModelScreen Draw(Frame frame)
    {
        var screen = new ModelScreen(frame.Width);
        screen.Write(Renderer.Update(Frame.Empty, frame));
        return screen;
    }
}
