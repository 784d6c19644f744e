using CsCheck;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Tests.Settings;

public class SymbolicModeTests
{
    [TestCase("u+x", "644", "744")]
    [TestCase("go-w,a+X", "666", "644")]
    [TestCase("+w", "444", "644")]
    [TestCase("g=u", "644", null)]
    [TestCase("644", "600", null)]
    [TestCase("u+x,", "600", null)]
    [TestCase("", "600", null)]
    public void A_change_applies_to_the_old_mode(string text, string before, string? after)
    {
        var mode = SymbolicMode.Parse(text)?.ApplyTo((UnixFileMode)Convert.ToInt32(before, 8), isFolder: false);

        Assert.That(mode is null ? null : Convert.ToString((int)mode, 8), Is.EqualTo(after));
    }

    [Test]
    public void It_agrees_with_the_systems_chmod()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("f", "");
        var clause = Gen.Select(Gen.String[Gen.Char["ugoa"], 0, 2], Gen.Char["+-="], Gen.String[Gen.Char["rwxX"], 0, 3])
            .Select((who, change, rights) => $"{who}{change}{rights}");

        Gen.Select(clause.Array[1, 3].Select(clauses => string.Join(',', clauses)), Gen.Int[0, 511]).ForAll(sample =>
        {
            var (text, before) = (sample.Item1, (UnixFileMode)sample.Item2);
            File.SetUnixFileMode(file, before);
            Run.Bash("umask 022; chmod -- \"$1\" \"$2\"", text, file).Wait();

            var after = SymbolicMode.Parse(text)!.ApplyTo(before, isFolder: false);
            Assert.That(after, Is.EqualTo(File.GetUnixFileMode(file)));
        }, cases: 100);
    }
}
