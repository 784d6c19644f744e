namespace Ftp.Sync.Tests;

public class DateTests : FtpxFixture
{
    [TestCase("-2", ">> << >> << ==")]
    [TestCase("-p", ">> !< >> !< ==")]
    [TestCase("-g", ">! << >! << ==")]
    [TestCase("-0", ">! !< >! !< ==")]
    public async Task Only_an_older_file_is_overwritten_and_only_in_a_way_that_is_allowed(string way, string marks)
    {
        await using var server = Script.Greets().With("b", "remote", Old).With("c", "remote", Old)
            .With("d", "remote", New).With("e", "remote", Old).Start();
        foreach (var (name, time) in new[] { ("a", Old), ("c", New), ("d", Old), ("e", Old.AddSeconds(0.9)) })
            Local.Write(name, "local", time);
        var (puts, gets) = (way is "-2" or "-p", way is "-2" or "-g");

        var lines = Lines(Ftpx(server, "-V", way, "*"));

        Assert.That(string.Join(' ', lines[..5].Select(line => line.Split(' ')[1])), Is.EqualTo(marks));
        Assert.That((server.Files.Exists("a"), Local.Exists("b")), Is.EqualTo((puts, gets)));
        Assert.That(
            "cde".Select(name => $"{Local.ReadText($"{name}")} {server.Files.ReadText($"{name}")}"),
            Is.EqualTo(new[]
            {
                puts ? "local local" : "local remote", gets ? "remote remote" : "local remote", "local remote",
            }));
    }

    [TestCase("-n", "f << /f")]
    [TestCase("-t", "f == /f")]
    public async Task Touching_keeps_an_upload_from_coming_back_where_its_date_is_lost(string touch, string next)
    {
        await using var server = Script.Greets().Without("MFMT", "SITE").Start();
        Local.Write("f", "x", Old);

        Ftpx(server, touch, "f").Check();

        Assert.That(Local.Modified("f") == Old, Is.EqualTo(touch == "-n"));
        Assert.That(Lines(Ftpx(server, "-V", "f"))[0], Is.EqualTo(next));
    }

    [Test]
    public async Task Touching_keeps_the_fraction_of_a_second_that_make_relies_on()
    {
        await using var server = Script.Greets().Start();
        Local.Write("f", "x", Old.AddSeconds(0.5));

        Ftpx(server, "-t", "f").Check();

        Assert.That((Local.Modified("f"), server.Files.Modified("f")), Is.EqualTo((Old.AddSeconds(0.5), Old)));
    }

    [Test]
    public async Task No_way_with_touch_only_redates()
    {
        await using var server = Script.Greets().With("f", "remote", Old).Start();
        Local.Write("f", "local", New);

        Ftpx(server, "-0t", "f").Check();

        Assert.That((Local.Modified("f"), Local.ReadText("f")), Is.EqualTo((Old, "local")));
        Assert.That(server.Files.ReadText("f"), Is.EqualTo("remote"));
    }

    [Test]
    public async Task A_stated_zone_applies_to_MDTM()
    {
        await using var server = Script.Greets().Without("MLST", "MLSD").With("f", "remote", New.AddHours(2)).Start();
        Local.Write("f", "local", Old);

        Assert.That(Lines(Ftpx(server, "-T120", "f")), Is.EqualTo(new[] { "f << /f" }));
        Assert.That(Local.Modified("f"), Is.EqualTo(New));
    }

    [Test]
    public async Task The_times_of_MLSD_need_no_bias_and_take_none()
    {
        await using var server = Script.Greets().With("f", "remote", New).Start();
        Local.Write("f", "local", Old);

        Assert.That(Lines(Ftpx(server, "-T120", "f")), Is.EqualTo(new[] { "f << /f" }));
        Assert.That(Local.Modified("f"), Is.EqualTo(New));
    }

    [Test]
    public async Task A_listed_date_without_a_year_is_never_months_ahead()
    {
        var time = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(-300).AddHours(10));
        await using var server = Script.Greets().Without("MLST", "MLSD", "MDTM").With("f", "x")
            .Lists(node => $"-rw-r--r-- 1 o g {node.Size} {time:MMM dd HH:mm} {node.Name}").Start();

        Ftpx(server, "f").Check();

        Assert.That(Local.Modified("f"), Is.EqualTo(time));
    }

    [Test]
    public async Task With_no_remote_date_neither_copy_is_overwritten()
    {
        await using var server = Script.Greets().Without("MDTM").ListsFacts(node => $"type=file; {node.Name}")
            .With("f", "remote").Start();
        Local.Write("f", "local");

        AssertFails(Ftpx(server, "f"), 1, "/f: the server gives no date");
        Assert.That((Local.ReadText("f"), server.Files.ReadText("f")), Is.EqualTo(("local", "remote")));
    }

    [Test]
    public async Task Equal_dates_with_other_sizes_are_pointed_out()
    {
        await using var server = Script.Greets().With("f", "remote", Old).Start();
        Local.Write("f", "local", Old);

        Assert.That(Ftpx(server, "-b", "f").Check().Error, Does.Contain("differ in size but not in date"));
    }

    [Test]
    public async Task A_newer_file_that_the_listing_hides_is_not_overwritten()
    {
        await using var server = Script.Greets().With(".htaccess", "remote", New).EditsListings((_, _) => []).Start();
        Local.Write(".htaccess", "local", Old);

        Assert.That(Lines(Ftpx(server, "-pV", ".htaccess"))[0], Is.EqualTo(".htaccess !< /.htaccess"));
    }

    [Test]
    public async Task A_listing_that_cannot_be_read_moves_nothing_in_its_folder()
    {
        await using var server = Script.Greets().Without("MLST", "MLSD", "MDTM").With("f", "remote", New)
            .Lists(_ => "what is this").Start();
        Local.Write("f", "local", Old);

        AssertFails(Ftpx(server, "f"), 1, "what is this");
        Assert.That(server.Files.ReadText("f"), Is.EqualTo("remote"));
    }

    [Test]
    public async Task A_local_file_that_is_edited_during_the_run_is_kept([Values("b", "c")] string edited)
    {
        Local.Write("b", "local", Old);
        await using var server = Script.Greets().With("a", "").With("b", "remote", New).With("c", "remote", New)
            .Once("RETR a", talk =>
            {
                Local.Write(edited, "edited");
                return talk.ProceedAsync();
            }).Start();

        AssertFails(Ftpx(server, "*"), 6, "has changed since it was listed");
        Assert.That(Local.ReadText(edited), Is.EqualTo("edited"));
    }
}
