using CsCheck;

namespace Ftp.Platform.Tests;

public class WildcardTests
{
    [TestCase("*.txt", "a.b.txt", true)]
    [TestCase("*.txt", "a.TXT", false)]
    [TestCase("a?c", "ac", false)]
    [TestCase("?", "💩", true)]
    [TestCase("*??", "💩", false)]
    [TestCase("[a-c]x", "bx", true)]
    [TestCase("[!a-c]", "b", false)]
    [TestCase("[^a-c]", "💩", true)]
    [TestCase("[]a]", "]", true)]
    [TestCase("[a-]", "-", true)]
    [TestCase("[ab", "[ab", true)]
    [TestCase(@"\*\[a]", "*[a]", true)]
    [TestCase(@"\*", "a", false)]
    [TestCase(@"a\", @"a\", true)]
    [TestCase("**", "", true)]
    public void Patterns_match_as_in_a_shell(string pattern, string text, bool matches) =>
        Assert.That(Wildcard.Matches(pattern, text), Is.EqualTo(matches));

    [TestCase("*", false)]
    [TestCase("?x", false)]
    [TestCase("[.]x", false)]
    [TestCase(".*", true)]
    [TestCase(@"\.x", true)]
    public void Only_a_dot_matches_a_leading_dot(string pattern, bool matches) =>
        Assert.That(Wildcard.MatchesName(pattern, ".x"), Is.EqualTo(matches));

    // A matcher that tried every way to place the stars would not come to an end.
    [Test]
    public void Many_stars_are_no_trouble() => Assert.That(
        Wildcard.Matches(string.Concat(Enumerable.Repeat("a*", 200)) + "b", new string('a', 2000)), Is.False);

    [Test]
    public void Matching_agrees_with_trying_every_way() => Gen
        .Select(Gen.OneOf("a", "b", "*", "?", "[ab]", "[!a]", @"\*").Array[0, 6], Text(6, "a", "b", "*"))
        .ForAll(
            input => Assert.That(
                Wildcard.Matches(string.Concat(input.Item1), input.Item2), Is.EqualTo(Naive(input.Item1, input.Item2))),
            cases: 5000);

    [Test]
    public void Any_text_matches_itself_when_quoted() => Gen.String.ForAll(text =>
        Assert.That(Wildcard.Matches(string.Concat(text.Select(c => $"\\{c}")), text)));

    [Test]
    public void A_star_more_never_matches_less() =>
        Gen.Select(Text(8, "[", "]", "!", "a", "-", "c", "*", "?", "\\"), Gen.OneOf(Gen.String, Text(3, "a", "[")))
            .ForAll(
            input => Assert.That(
                !Wildcard.Matches(input.Item1, input.Item2) || Wildcard.Matches("*" + input.Item1, "x" + input.Item2)),
            cases: 5000);

    [TestCase("a{b,c}d{1,2}", "abd1 abd2 acd1 acd2")]
    [TestCase("{a,{b,c}x,}y", "ay bxy cxy y")]
    [TestCase("{a}{b,c", "{a}{b,c")]
    [TestCase("{{a,b}}", "{a} {b}")]
    [TestCase(@"\{a,b}{c\,d,e}", @"\{a,b}c\,d \{a,b}e")]
    public void Braces_are_spelled_out_in_order(string pattern, string words) =>
        Assert.That(Wildcard.ExpandBraces(pattern), Is.EqualTo(words.Split(' ')));

    [Test]
    public void Braces_for_too_many_names_are_refused() => Assert.That(
        () => Wildcard.ExpandBraces(string.Concat(Enumerable.Repeat("{a,b}", 40))),
        Throws.TypeOf<InvalidDataException>());

    [Test]
    public void No_braces_are_left_to_spell_out() =>
        Gen.OneOf(Gen.String, Text(14, "{", "}", ",", "a", "\\")).ForAll(pattern =>
        {
            var words = Wildcard.ExpandBraces(pattern);
            Assert.That(words.SelectMany(Wildcard.ExpandBraces), Is.Not.Empty.And.EqualTo(words));
        });

    private static bool Naive(string[] pattern, string text) => pattern switch
    {
        [] => text == "",
        ["*", .. var rest] => Enumerable.Range(0, text.Length + 1).Any(taken => Naive(rest, text[taken..])),
        [var first, .. var rest] => text != "" && Naive(rest, text[1..]) && first switch
        {
            "?" => true,
            "[ab]" => text[0] is 'a' or 'b',
            "[!a]" => text[0] != 'a',
            _ => text[0] == first[^1],
        },
    };

    private static Gen<string> Text(int most, params string[] pieces) =>
        Gen.Int[0, pieces.Length - 1].Select(i => pieces[i]).Array[0, most].Select(chosen => string.Concat(chosen));
}
