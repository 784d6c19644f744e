using System.Text;

namespace Ftp.EndToEnd.Quirks;

public sealed class NameTests : OddServerTests
{
    [TestCase("550 No files found")]
    [TestCase("450 No files found")]
    public async Task An_empty_folder_may_be_listed_as_an_error(string reply)
    {
        await using var server = Script.Greets().Without("MLSD", "MLST").WithFolder("void").On("LIST|NLST", reply)
            .Start();

        Assert.That((await RunAsync(server, "cd void\nmget *")).Status, Is.Zero);
    }

    [Test]
    public Task An_empty_listing_may_have_no_opening_reply() => AllArriveAsync(
        Script.Greets().On("LIST", async talk =>
        {
            await talk.OpenDataAsync();
            talk.CloseData();
            await talk.SayAsync("226 Empty");
        }),
        "ls\nget large", new() { ["large"] = Large });

    [TestCase("./")]
    [TestCase("/export/home/")]
    public Task NLST_may_put_a_path_before_each_name(string path) => MgetSucceedsAsync(
        Script.Greets().Without("MLSD", "MLST", "LIST").EditsListings((_, names) => names.Select(name => path + name)));

    [Test]
    public Task Odd_names_arrive_as_they_are([Values] bool hasFacts) => AllArriveAsync(
        hasFacts ? Script.Greets() : Script.Greets().Without("MLSD", "MLST"), "mget *",
        FilesNamed(" before", "before", "after ", "after", "wide  gap", "\"", "'", "-rf", "a -> b", "#", "$1", "[x]"));

    [TestCase(TelnetRule.Strict)]
    [TestCase(TelnetRule.Raw)]
    public async Task The_byte_255_is_sent_as_the_server_wants_it(TelnetRule rule)
    {
        await using var server = Script.Greets().Speaks(Encoding.Latin1).TreatsIac(rule).With("\xFFx", Small).Start();

        (await RunAsync(server, "mget *")).Check();

        Assert.That(Ftp.Local.Read("%FFx"), Is.EqualTo(Small));
    }

    [TestCase("", "n%E4he", "n%F6he")]
    [TestCase("set encoding latin1", "nähe", "nöhe")]
    public async Task Names_that_are_not_UTF8_stay_apart(string setting, string first, string second)
    {
        await using var server = Script.Greets().Speaks(Encoding.Latin1).With("nähe", "1").With("nöhe", "2").Start();

        (await RunAsync(server, $"{setting}\nmget *")).Check();

        Assert.That((Ftp.Local.ReadText(first), Ftp.Local.ReadText(second)), Is.EqualTo(("1", "2")));
    }

    [TestCase("shift-jis", 932, "表計算")]
    [TestCase("gbk", 936, "报告")]
    public async Task Names_go_both_ways_in_the_encoding_that_is_set(string encoding, int page, string name)
    {
        await using var server = Script.Greets().Speaks(CodePagesEncodingProvider.Instance.GetEncoding(page)!)
            .With(name, Small).Start();

        (await RunAsync(server, $"set encoding {encoding}\nmget *\nput {name} {name}2")).Check();

        Assert.That(server.Files.Read(name + "2"), Is.EqualTo(Small));
    }

    [TestCase("mget *")]
    [TestCase("mirror . .")]
    [TestCase("get -r . .")]
    [TestCase("collect *")]
    public async Task A_listed_path_never_leads_out_of_the_folder(string command)
    {
        Ftp.Local.MakeFolder("here");
        await using var server = Script.Greets().With("honest", Small).Plants("../up", Large)
            .Plants(Ftp.Local.PathOf("absolute"), Large).Plants("down/../../round", Large).Start();

        await RunAsync(server, $"lcd here\n{command}");

        Assert.That(Ftp.Local.Snapshot().Keys, Has.All.StartWith("here/"));
        Assert.That(Ftp.Local.Read("here/honest"), Is.EqualTo(Small));
    }

    [TestCase("mget *")]
    [TestCase("mirror . .")]
    public Task A_listed_name_is_never_a_command_or_standard_output(string command) =>
        AllArriveAsync(Script.Greets(), command, FilesNamed("|touch made", "-", "~", "!x"));

    [Test]
    public async Task A_line_break_in_a_local_name_starts_no_command()
    {
        await using var server = Script.Greets().With("precious", Small).Start();
        Ftp.Local.Write(FilesNamed("a\r\nDELE precious", "b"));

        var result = await RunAsync(server, "mput *");

        Assert.That(result.Status, Is.Not.Zero);
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "b", "precious" }));
    }
}
