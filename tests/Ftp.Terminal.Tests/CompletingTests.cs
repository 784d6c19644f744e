using Ftp.Terminal.Editing;
using static Ftp.Terminal.Tests.Typing;

namespace Ftp.Terminal.Tests;

internal sealed class CompletingTests
{
    [TestCase("get a", "alpha", "get alpha |", Effect.None)]
    [TestCase("get p", "pub/", "get pub/|", Effect.None)]
    [TestCase("get a b^B^B", "alpha", "get alpha |b", Effect.None)]
    [TestCase("get a", "alpha,alpine", "get alp|", Effect.None)]
    [TestCase("get alp", "alpha,alpine", "get alp|", Effect.ListChoices)]
    [TestCase("get re", "README,readme", "get re|", Effect.ListChoices)]
    [TestCase("get a", @"ab\ c,ab\$c", "get ab|", Effect.None)]
    [TestCase("get a", "ab😀,ab😁", "get ab|", Effect.None)]
    [TestCase("get z", "", "get z|", Effect.Bell)]
    public void Tab_fills_in_what_is_certain(string keys, string names, string line, Effect effect)
    {
        var choices = names.Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(name => new Choice(name, name, IsFinal: !name.EndsWith('/')));
        var state = Completing.Apply(Type(keys), new Completion("get ".Length, [.. choices]));
        Assert.That((state.Line(), state.Effect), Is.EqualTo((line, effect)));
    }

    [Test]
    public void The_package_is_offered_whole_lines()
    {
        var editor = new ReadLineEditor(new History(null), (_, _) => new(4, [new(@"a\ b", "a b", IsFinal: true)]));
        Assert.That(editor.GetSuggestions(@"get a\ ", 0), Is.EqualTo(new[] { @"get a\ b " }));
    }
}
