namespace Ftp.EndToEnd.Terminal;

internal sealed class ProgressTests : TerminalFixture
{
    private static Script BigFile => Script.Greets().With("big.iso", new byte[400 << 10]);

    [Test]
    public void The_bar_shows_percent_bytes_rate_and_time_left_and_follows_the_width()
    {
        var ftp = Connect(BigFile);
        ftp.Do("rate get 4k");
        ftp.Enter("get big.iso");
        var bar = ftp.RowLike(@"^big\.iso +\d+% \[=*> +\] +[\d.]+ KiB +[\d.]+ KiB/s \d\d:\d\d ETA$");
        Assert.That(bar, Has.Length.EqualTo(79));
        ftp.Tmux.Resize(40, 40);
        Assert.That(ftp.RowLike(@"^big\.iso +\d+% .*ETA$"), Has.Length.LessThan(40));
    }

    [Test]
    public void The_bar_of_a_whole_file_stays_above_the_last_reply()
    {
        var rows = Connect(BigFile).Do("get big.iso");
        Assert.That(rows[^3], Does.Match(@"^big\.iso 100% \[=+\] 400\.00 KiB "));
        Assert.That(rows[^2], Is.EqualTo("226 Transfer complete"));
    }

    [Test]
    public void A_transfer_that_stalls_before_its_first_byte_says_so()
    {
        var ftp = Connect(BigFile.On("RETR", Act.StallAt(0))).Enter("get big.iso");
        Assert.That(ftp.RowLike("stalled$"), Does.StartWith("big.iso"));
    }

    [Test]
    public void Many_files_share_one_bar_which_is_gone_afterwards()
    {
        var ftp = Connect(ThreeFiles.On("RETR c.txt", Act.AwaitAbortAt(3)), "-i").Enter("mget *.txt");
        Assert.That(ftp.RowLike("2/3 files"), Does.StartWith("c.txt"));
        Assert.That(ftp.Press("C-c").AtPrompt().Text, Does.Not.Contain("%"));
    }

    [Test]
    public void Between_questions_the_bar_is_that_of_one_file()
    {
        var ftp = Connect(ThreeFiles.On("RETR c.txt", Act.AwaitAbortAt(3))).Paste("mget *.txt\ny\ny\ny\n");
        Assert.That(ftp.RowLike(@"^c\.txt +50% "), Does.Contain(" 3 B "));
    }

    [Test]
    public void Hash_and_tick_take_the_place_of_the_bar_and_progress_turns_it_off()
    {
        var ftp = Connect(BigFile, "-V");
        ftp.Do("hash 100k");
        Assert.That(ftp.Do("get big.iso"), Is.EqualTo(new[] { "####" }));
        ftp.Do("tick");
        Assert.That(ftp.Do("get big.iso"), Is.EqualTo(new[] { "Bytes transferred: 409600" }));
        ftp.Do("progress");
        Assert.That(ftp.Do("get big.iso"), Has.Length.EqualTo(1).And.One.Contains("100%"));
        ftp.Do("progress");
        Assert.That(ftp.Do("get big.iso"), Is.Empty);
    }

    [Test]
    public void Bell_rings_after_a_transfer()
    {
        var ftp = Connect(ThreeFiles);
        ftp.Do("get a.txt");
        ftp.Do("bell");
        Assert.That(ftp.Tmux.HasRung, Is.False);
        ftp.Do("get a.txt");
        Eventually.True(() => ftp.Tmux.HasRung);
    }

    [Test]
    public void The_quit_key_tells_the_state_and_the_transfer_goes_on()
    {
        var ftp = Connect(BigFile.On("RETR", Act.AwaitAbortAt(100 << 10))).Enter("get big.iso").Shows("25%");
        ftp.Press(@"C-\").Shows("big.iso: 102400 bytes of 409600 (25%) in ");
        Assert.That(ftp.RowLike(@"25% \["), Does.StartWith("big.iso"));
    }
}
