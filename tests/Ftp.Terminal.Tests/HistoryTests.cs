using CsCheck;
using Ftp.Terminal.Histories;

namespace Ftp.Terminal.Tests;

internal sealed class HistoryTests
{
    private string home = "";

    private string Folder => Path.Combine(home, "state", "ftp");

    private string FilePath => Path.Combine(Folder, "history");

    [SetUp]
    public void MakeHome() => home = Directory.CreateTempSubdirectory("history-").FullName;

    [TearDown]
    public void RemoveHome() => Directory.Delete(home, recursive: true);

    [Test]
    public void The_first_line_makes_a_private_file()
    {
        const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var history = new History(FilePath);
        Assert.That(history.Lines, Is.Empty);
        Assert.That(Folder, Does.Not.Exist);

        history.Add("ls");

        Assert.That(File.ReadAllText(FilePath), Is.EqualTo("#history version 1\nls\n"));
        Assert.That(File.GetUnixFileMode(FilePath), Is.EqualTo(ReadWrite));
        Assert.That(File.GetUnixFileMode(Folder), Is.EqualTo(ReadWrite | UnixFileMode.UserExecute));
    }

    [Test]
    public void Lines_last_into_the_next_run_without_repeats_or_blanks()
    {
        var history = new History(FilePath);
        Array.ForEach(["ls", "ls", " ", "pwd", "ls"], line => history.Add(line));
        Assert.That(new History(FilePath).Lines, Is.EqualTo(new[] { "ls", "pwd", "ls" }));
    }

    [Test]
    public void Lines_are_held_by_the_ReadLine_package_up_to_the_limit()
    {
        var history = new History(null);
        var lines = Enumerable.Range(0, History.Limit + 5).Select(i => $"get {i}").ToList();
        lines.ForEach(line => history.Add(line));
        Assert.That(ReadLine.GetHistory(), Is.EqualTo(lines[5..]));
    }

    [TestCase(1000)]
    [TestCase(100)]
    public void Two_writers_at_once_lose_no_lines_but_the_oldest(int limit)
    {
        var filler = new HistoryFile(FilePath, limit);
        for (var i = 0; i < 100; i++)
            filler.Append($"old {i}");

        Parallel.ForEach("ab", writer => LinesOf(writer).ForEach(new HistoryFile(FilePath, limit).Append));

        var kept = filler.Read();
        Assert.That(kept, Has.Count.EqualTo(Math.Min(limit, 200)));
        foreach (var writer in "ab")
            Assert.That(kept.Where(line => line[0] == writer), Is.EqualTo(LinesOf(writer)));
        Assert.That(File.ReadAllLines(FilePath), Has.Length.AtMost(1 + limit + limit / 10));

        static List<string> LinesOf(char writer) => [.. Enumerable.Range(0, 50).Select(i => $"{writer} {i}")];
    }

    [TestCase("#history version 2\nsomething new\n")]
    [TestCase("someone else's file\n")]
    public void A_file_in_another_format_is_left_alone(string text)
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText(FilePath, text);
        var history = new History(FilePath);
        history.Add("ls");
        Assert.That(history.Lines, Is.EqualTo(new[] { "ls" }));
        Assert.That(File.ReadAllText(FilePath), Is.EqualTo(text));
    }

    [Test]
    public void A_line_that_was_cut_short_does_not_spoil_the_next()
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText(FilePath, "#history version 1\nget hal");
        new History(FilePath).Add("ls");
        Assert.That(new History(FilePath).Lines, Is.EqualTo(new[] { "get hal", "ls" }));
    }

    [TestCase(".")]
    [TestCase("file/history")]
    [TestCase("/dev/null")]
    public void A_file_that_cannot_be_used_costs_only_the_memory_of_other_runs(string path)
    {
        File.WriteAllText(Path.Combine(home, "file"), "");
        var history = new History(Path.Combine(home, path));
        history.Add("ls");
        Assert.That(history.Lines, Is.EqualTo(new[] { "ls" }));
    }

    [Test]
    public void Any_line_comes_back_as_it_was() =>
        Gen.OneOf(Typing.AwkwardText, Gen.String, Gen.String[Gen.Char["\\u0a\r"], 0, 12]).ForAll(text =>
        {
            var file = new HistoryFile(FilePath, 10);
            file.Append("x" + text);
            Assert.That(file.Read()[^1], Is.EqualTo("x" + text));
        });

    [Test]
    public void Any_damage_after_the_header_still_lets_lines_be_added() =>
        Gen.Byte.Array.ForAll(damage =>
        {
            var path = Path.Combine(home, "damaged");
            File.WriteAllBytes(path, [.. "#history version 1\n"u8, .. damage]);
            new HistoryFile(path, 10).Append("get file");
            Assert.That(new HistoryFile(path, 10).Read()[^1], Is.EqualTo("get file"));
        }, cases: 100);
}
