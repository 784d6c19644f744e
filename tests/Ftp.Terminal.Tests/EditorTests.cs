using System.Globalization;
using CsCheck;
using Ftp.Terminal.Editing;
using Ftp.Terminal.Keys;
using static Ftp.Terminal.Tests.Typing;

namespace Ftp.Terminal.Tests;

internal sealed class EditorTests
{
    private static readonly string[] Past = ["get alpha", "put beta", "get gamma", "ls"];

    [TestCase("abc^A", "|abc")]
    [TestCase("abc^A^E", "abc|")]
    [TestCase("abc^B^Bx", "ax|bc")]
    [TestCase("abc^A^B^F", "a|bc")]
    [TestCase("abc^[[D^[[D^[[C", "ab|c")]
    [TestCase("abc^[[H^[[3~", "|bc")]
    [TestCase("abc^[OH^[[4~^F", "abc|")]
    [TestCase("get pub/my-file.txt^[b", "get pub/|my-file.txt")]
    [TestCase("one two  ^[[1;5D^[[1;3D^[b", "|one two  ")]
    [TestCase("one two^A^[f^[[1;5C", "one two|")]
    public void Keys_move_the_cursor(string keys, string line) => Assert.That(Type(keys).Line(), Is.EqualTo(line));

    [TestCase("abc^?^H", "a|")]
    [TestCase("abc^A^?^D", "|bc")]
    [TestCase("abc^D", "abc|")]
    [TestCase("abc^B^K", "ab|")]
    [TestCase("abc^B^U", "|c")]
    [TestCase("get a/b ^W", "get |")]
    [TestCase("get a/b^[^?", "get a/|")]
    [TestCase("one two^A^[d", "| two")]
    [TestCase("one two^W^A^Y", "two|one ")]
    [TestCase("one two three^W^W^Y^Y", "one two threetwo three|")]
    [TestCase("one two^A^[d^[d^Y", "one two|")]
    [TestCase("one two^Wx^W^Y", "one x|")]
    [TestCase("one^U^K^Y", "one|")]
    [TestCase("sl^T", "ls|")]
    [TestCase("abc^B^B^T", "ba|c")]
    [TestCase("a^T", "a|")]
    [TestCase("a^[[15~^[x^O", "a|")]
    public void Keys_change_the_text(string keys, string line) => Assert.That(Type(keys).Line(), Is.EqualTo(line));

    [TestCase("ae\u0301^B", "a|e\u0301")]
    [TestCase("a👩\u200d💻^?", "a|")]
    [TestCase("🇩🇪🇫🇷^B", "🇩🇪|🇫🇷")]
    [TestCase("e\u0301日^T", "日e\u0301|")]
    public void A_grapheme_is_one_character(string keys, string line) =>
        Assert.That(Type(keys).Line(), Is.EqualTo(line));

    [TestCase("ls^J", Effect.Accept)]
    [TestCase("ls^[^J", Effect.Accept)]
    [TestCase("ls^C", Effect.Abandon)]
    [TestCase("^Rx^C", Effect.Abandon)]
    [TestCase("^D", Effect.EndInput)]
    [TestCase("^[[3~", Effect.None)]
    [TestCase("l^I", Effect.Complete)]
    [TestCase("^L", Effect.ClearScreen)]
    [TestCase("^Z", Effect.Suspend)]
    [TestCase("^P", Effect.Bell)]
    public void Keys_ask_for_effects(string keys, Effect effect) => Assert.That(Type(keys).Effect, Is.EqualTo(effect));

    [TestCase("^P", "ls|")]
    [TestCase("^[[A^[[A^[[A^[[B", "get gamma|")]
    [TestCase("^P^P^P^P^P^P", "get alpha|")]
    [TestCase("draft^P^P^N^N^N", "draft|")]
    [TestCase("get^[p^[p", "get| alpha")]
    [TestCase("get^[p^[n", "get|")]
    [TestCase("^Rget", "|get gamma")]
    [TestCase("^Rget^R", "|get alpha")]
    [TestCase("^Rget^R^R", "|get alpha")]
    [TestCase("^Rget^R^S", "|get gamma")]
    [TestCase("^Rget a^?", "|get gamma")]
    [TestCase("^Rbet^E!", "put beta!|")]
    [TestCase("^Rbet^P", "get alpha|")]
    [TestCase("^RBET", "|")]
    [TestCase("draft^Rbet^G", "draft|")]
    public void Keys_bring_back_old_lines(string keys, string line) =>
        Assert.That(Type(keys, Past).Line(), Is.EqualTo(line));

    [Test]
    public void Enter_runs_the_line_that_a_search_found()
    {
        var state = Type("^Rbeta^J", Past);
        Assert.That((state.Text, state.Effect, state.Search), Is.EqualTo(("put beta", Effect.Accept, (Search?)null)));
    }

    [Test]
    public void Escape_ends_a_search_and_keeps_its_line() =>
        Assert.That(Type("^Rbeta^[", Past).Then("x").Line(), Is.EqualTo("put x|beta"));

    [Test]
    public void A_search_that_fails_says_so() =>
        Assert.That(HistorySearch.PromptFor(Type("^Rzz", Past).Search!).Left, Is.EqualTo("(no match for 'zz') "));

    [Test]
    public void The_next_line_remembers_the_kill_and_the_query()
    {
        Assert.That(Type("abc^U").Fresh(Past).Then("^Y").Line(), Is.EqualTo("abc|"));
        Assert.That(Type("^Rbeta^J", Past).Fresh(Past).Then("^R^R").Text, Is.EqualTo("put beta"));
    }

    [Test]
    public void A_sequence_that_arrives_in_pieces_is_still_one_key() =>
        Assert.That(Type("ab^[").Then("[").Then("D").Line(), Is.EqualTo("a|b"));

    [Test]
    public void A_pasted_tab_is_text() =>
        Assert.That(Editor.Press(Type("a"), new Key("\t", IsPasted: true), Defaults).Line(), Is.EqualTo("a\t|"));

    [Test]
    public void No_input_puts_the_cursor_inside_a_grapheme_or_a_control_character_in_the_line() =>
        AnyInput.ForAll(bytes =>
        {
            var state = new EditorState(["get 日本", "e\u0301a", "🇩🇪 a"]);
            foreach (var key in KeyDecoder.DecodeAll(bytes))
            {
                state = Editor.Press(state, key, Defaults);
                var edges = StringInfo.ParseCombiningCharacters(state.Text).Append(state.Text.Length);
                Assert.That(edges, Does.Contain(state.Cursor));
                Assert.That(state.Text.Where(char.IsControl), Is.Empty);
            }
        });

    [Test]
    public void A_yank_undoes_any_kill() =>
        Gen.Select(AwkwardText, Gen.Int[0, 60], Gen.OneOf("^K", "^U", "^W", "^[d", "^[^?")).ForAll(input =>
        {
            var (text, cursor, kill) = input;
            // A mark at the start of a gap would join the letter before it.
            text = text.Replace("\u0301", "").Replace("\n", "");
            var state = new EditorState([]) { Text = text, Cursor = Graphemes.RoundDown(text, cursor) };
            Assert.That(state.Then(kill + "^Y").Text, Is.EqualTo(text));
        });
}
