using CsCheck;
using Ftp.Terminal.Editing;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Tests;

internal sealed class EditrcTests
{
    [TestCase("bind ^O ed-move-to-beg", "^O")]
    [TestCase("  ftp:bind \"^o\"  ed-move-to-beg # why\r", "^O")]
    [TestCase(@"bind \017 ed-move-to-beg", "^O")]
    [TestCase("bind '^?' ed-move-to-beg", "^?")]
    [TestCase(@"bind '\ea' ed-move-to-beg", "^[a")]
    [TestCase(@"bind \Ea ed-move-to-beg", "^[a")]
    [TestCase(@"bind \M-a ed-move-to-beg", "^[a")]
    [TestCase(@"bind ""\e[4~"" ed-move-to-beg", "^[OF")]
    [TestCase(@"bind \t ed-move-to-beg", "^I")]
    [TestCase(@"bind ""\"""" ed-move-to-beg", "\"")]
    [TestCase("bind ^X^A ed-move-to-beg", "^X^A")]
    [TestCase("bind -k up ed-move-to-beg", "^[[A")]
    public void A_bind_line_is_obeyed(string editrc, string keys) =>
        Assert.That(After(editrc, "abc" + keys).Line(), Is.EqualTo("|abc"));

    [TestCase("sftp:bind ^A em-kill-line")]
    [TestCase("# bind ^A em-kill-line")]
    [TestCase("bind ^A vi-no-such-thing")]
    [TestCase("bind -a ^A em-kill-line")]
    [TestCase("bind -s ^A em-kill-line")]
    [TestCase("bind -v\nedit on\nbind\nbind ^A\nbind \"")]
    [TestCase("bind ^A em-kill-line\nbind -e")]
    public void Other_lines_change_nothing(string editrc) =>
        Assert.That(After(editrc, "abc^A").Line(), Is.EqualTo("|abc"));

    [Test]
    public void A_binding_can_be_removed() => Assert.That(After("bind -r ^A", "abc^A").Line(), Is.EqualTo("abc|"));

    [Test]
    public void Control_U_can_kill_the_whole_line() =>
        Assert.That(After("bind ^U em-kill-line", "abc^B^U").Line(), Is.EqualTo("|"));

    [Test]
    public void Completion_is_named_after_the_program() =>
        Assert.That(After("bind ^O ftp-complete", "^O").Effect, Is.EqualTo(Effect.Complete));

    [Test]
    public void A_key_that_breaks_off_a_chord_acts_alone() =>
        Assert.That(After("bind ^X^A em-kill-line", "ab^Xc").Line(), Is.EqualTo("abc|"));

    [Test]
    public void No_notation_gives_a_binding_without_keys() =>
        Gen.OneOf(Gen.Char, Gen.Char["^\\M-e07\"' ?"]).Array[0, 8].ForAll(notation =>
        {
            var binds = Editrc.Parse($"bind {new string(notation)} em-yank", "ftp");
            Assert.That(binds.Where(bind => bind.Function is not null).Select(bind => bind.Keys), Has.None.Empty);
        });

    private static EditorState After(string editrc, string keys) =>
        new EditorState([]).Then(keys, KeyBindings.FromEditrc(editrc, "ftp"));
}
