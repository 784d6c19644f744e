using System.Text.RegularExpressions;
using CsCheck;
using Ftp.Transfers.Finding;

namespace Ftp.Transfers.Tests.Finding;

public sealed class PathFilterTests
{
    private static readonly Gen<string> Paths =
        Gen.OneOf("a", "b", "ab", ".a", "a.b").Array[1, 4].Select(steps => string.Join('/', steps));

    private static readonly Gen<string> Patterns = Gen.Select(
        Gen.OneOf("", "/"),
        Gen.OneOf("a", "b", "*", "?", "a*", "*b", "**", "a**", "**b", "[ab]", "*.?").Array[1, 3],
        Gen.OneOf("", "", "/", "/***"),
        (start, steps, end) => start + string.Join('/', steps) + end);

    [TestCase("*.o", "deep/down/x.o", true)]
    [TestCase("*.o", ".hidden.o", true)]
    [TestCase("/foo", "foo", true)]
    [TestCase("/foo", "sub/foo", false)]
    [TestCase("foo/", "sub/foo/", true)]
    [TestCase("foo/", "sub/foo", false)]
    [TestCase("sub/foo", "top/sub/foo", true)]
    [TestCase("sub/foo", "hubsub/foo", false)]
    [TestCase("/foo/*/bar", "foo/a/b/bar", false)]
    [TestCase("/foo/**/bar", "foo/a/b/bar", true)]
    [TestCase("/foo/**/bar", "foo/bar", false)]
    [TestCase("**/bar", "bar", true)]
    [TestCase("foo/***", "foo/", true)]
    [TestCase("foo/***", "foo/a/b", true)]
    [TestCase("foo/**", "foo/", false)]
    [TestCase("a?b", "a/b", false)]
    [TestCase(@"a\*", "ab", false)]
    public void A_pattern_matches_as_in_rsync(string pattern, string path, bool matches) =>
        Assert.That(Matches(pattern, path.TrimEnd('/'), isFolder: path.EndsWith('/')), Is.EqualTo(matches));

    [Test]
    public void Any_pattern_matches_what_its_regular_expression_does() =>
        Gen.Select(Patterns, Paths, Gen.Bool).ForAll(sample =>
        {
            var (pattern, path, isFolder) = sample;
            Assert.That(Matches(pattern, path, isFolder), Is.EqualTo(Model(pattern, path, isFolder)));
        }, cases: 2000);

    [Test]
    public void The_first_rule_that_matches_decides_and_without_one_all_is_allowed() =>
        Gen.Select(Gen.Select(Gen.Bool, Patterns, (includes, text) => new FilterRule(includes, text)).List[0, 4], Paths)
            .ForAll(sample =>
            {
                var (rules, path) = sample;
                var deciding = rules.Find(rule => Matches(rule.Pattern, path, isFolder: true));
                Assert.That(new PathFilter(rules).Allows(path, true), Is.EqualTo(deciding?.Includes ?? true));
            });

    [Test]
    public void Arbitrary_text_is_a_pattern_that_decides_nothing_behind_a_catch_all() =>
        Gen.Select(Gen.String[Gen.Char["a/*?[]!\\-\0\uDC80"], 0, 12], Gen.String[0, 20]).ForAll(sample =>
        {
            var filter = new PathFilter([new FilterRule(true, sample.Item1), new FilterRule(true, "*")]);
            Assert.That(filter.Allows(sample.Item2, isFolder: false));
        });

    private static bool Matches(string pattern, string path, bool isFolder) =>
        !new PathFilter([new FilterRule(Includes: false, pattern)]).Allows(path, isFolder);

    private static bool Model(string pattern, string path, bool isFolder)
    {
        if (pattern.EndsWith("/***", StringComparison.Ordinal))
            return Model(pattern[..^3], path, isFolder) || Model(pattern[..^1], path, isFolder);
        var body = pattern.Trim('/').Replace(".", @"\.").Replace("**", "#").Replace("*", "[^/]*").Replace("?", "[^/]")
            .Replace("#", ".*");
        var start = pattern[0] == '/' ? "^/" : pattern.StartsWith("**", StringComparison.Ordinal) ? "^" : "/";
        return (isFolder || pattern[^1] != '/') && Regex.IsMatch("/" + path, $"{start}{body}$");
    }
}
