using System.Text;
using Ftp.Control;
using Ftp.Listings;
using static Ftp.Protocol.Tests.Listings.Listed;

namespace Ftp.Protocol.Tests.Listings;

public class UnixListingTests
{
    [Test]
    public void Every_column_is_read() => Assert.That(
        Entry("-rw-r-----   1 ann      staff        1234 Sep 13 12:26 notes.txt"),
        Is.EqualTo(new FtpEntry("notes.txt", FtpEntryKind.File)
        {
            Size = 1234,
            Modified = Utc("2020-09-13 12:26"),
            Precision = FtpTimePrecision.Minute,
            IsServerLocalTime = true,
            Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead,
            Owner = "ann",
            Group = "staff",
        }));

    [TestCase("drwxr-xr-x 2 a b 4096", FtpEntryKind.Directory, 4096)]
    [TestCase("frw-r--r-- 1 a b 9000000000", FtpEntryKind.File, 9_000_000_000)]
    [TestCase("-rw-r--r-- 1 a b 1.5K", FtpEntryKind.File, null)]
    [TestCase("lrwxrwxrwx 1 a b 7", FtpEntryKind.Link, null)]
    [TestCase("crw-rw-rw- 1 a b 1,   3", FtpEntryKind.Other, null)]
    [TestCase("brw-rw---- 1 a b 8,16", FtpEntryKind.Other, null)]
    [TestCase("crw------- 1 a b 31, 0x00ff00", FtpEntryKind.Other, null)]
    [TestCase("prw-r--r-- 1 a b 0", FtpEntryKind.Other, null)]
    [TestCase("srwxrwxrwx 1 a b 0", FtpEntryKind.Other, null)]
    public void Only_files_and_folders_have_a_size(string start, FtpEntryKind kind, long? size)
    {
        var entry = Entry($"{start} Sep 13  2020 x");
        Assert.That((entry.Name, entry.Kind, entry.Size, entry.Group), Is.EqualTo(("x", kind, size, "b")));
    }

    [TestCase("----------", "0")]
    [TestCase("-rwsr-sr-x", "6755")]
    [TestCase("-rwSr-lr--", "6644")]
    [TestCase("drwxrwxrwt", "1777")]
    [TestCase("drwxrwx--T", "1770")]
    [TestCase("-rw-rw-r--+", "664")]
    [TestCase("-rw-r--r--.", "644")]
    [TestCase("-rw-r--r--@", "644")]
    public void Modes_are_read(string letters, string octal) => Assert.That(
        Entry($"{letters} 1 a b 0 Sep 13  2020 x").Mode, Is.EqualTo((UnixFileMode)Convert.ToInt32(octal, 8)));

    [TestCase("-rw-r--r-- 1 ann 2020", "ann", null)]
    [TestCase("-rw-r--r-- ann staff 2020", "ann", "staff")]
    [TestCase("-rw-r--r-- 1 2020", null, null)]
    [TestCase("-rw-r--r-- 2020", null, null)]
    [TestCase("-rw-r--r--1234 500 100 2020", "500", "100")]
    [TestCase("-rw-r--r-- 1 jan 10 2020", "jan", "10")]
    [TestCase("-rw-r--r-- 1 10 may 2020", "10", "may")]
    [TestCase("-rw-r--r-- 1 ann domain users 2020", "ann", "domain users")]
    [TestCase("-rw-r--r-- 1 Ann Lee   staff 2020", "Ann Lee", "staff")]
    [TestCase("-rw-r--r-- 1 Ann Lee Domain Users 2020", "Ann Lee", "Domain Users")]
    [TestCase(" -rw-r--r--\t1\tann\tstaff\t2020", "ann", "staff")]
    public void Columns_may_be_missing_or_hold_spaces(string start, string? owner, string? group)
    {
        var entry = Entry($"{start} Sep 13  2019 x");
        Assert.That((entry.Summary(), entry.Owner, entry.Group), Is.EqualTo(("File|x|2020|2019-09-13", owner, group)));
    }

    [TestCase("Sep  3  1999", "1999-09-03")]
    [TestCase("sep 03 9:05", "2020-09-03 09:05")]
    [TestCase("Sep 13 12:26:40 2019", "2019-09-13 12:26:40")]
    [TestCase("13 Sep  2019", "2019-09-13")]
    [TestCase("13. Mär 12:26", "2020-03-13 12:26")]
    [TestCase("déc. 13 12:26", "2020-12-13 12:26")]
    [TestCase("juin  13  2019", "2019-06-13")]
    [TestCase("juil. 13  2019", "2019-07-13")]
    [TestCase("marras 13  2019", "2019-11-13")]
    [TestCase("ОКТ 13  2019", "2019-10-13")]
    [TestCase(" 9月 13 12:26", "2020-09-13 12:26")]
    [TestCase("12月13日 12:26", "2020-12-13 12:26")]
    [TestCase("十一月 13  2019", "2019-11-13")]
    [TestCase(" 9월 13일 2019년", "2019-09-13")]
    [TestCase("2019年 9月13日", "2019-09-13")]
    [TestCase("2019-09-13 12:26", "2019-09-13 12:26")]
    [TestCase("2019-09-13 12:26:40", "2019-09-13 12:26:40")]
    [TestCase("Xyz 13 12:26", null)]
    [TestCase("lis 13  2019", null)]
    [TestCase(" 9 13 12:26", "2020-09-13 12:26")]
    [TestCase(" 9 12 12:26", null)]
    [TestCase("09-13 12:26", "2020-09-13 12:26")]
    [TestCase("09-13 2019", "2019-09-13")]
    [TestCase("2019-09-13 ", "2019-09-13")]
    [TestCase("2019.09.03", "2019-09-03")]
    [TestCase("03.09.2019 12:26", "2019-09-03 12:26")]
    [TestCase("13-09-2019 12:26", "2019-09-13 12:26")]
    [TestCase("03-09-2019 12:26", null)]
    [TestCase("03-sep-98", "1998-09-03")]
    [TestCase("Sep 13 12:2", "2020-09-13")]
    [TestCase("Sep 13 24:00", "2020-09-14 00:00")]
    [TestCase("Feb 30  2019", null)]
    [TestCase("Sep 13 25:61", null)]
    public void Dates_come_in_many_forms(string date, string? time)
    {
        var entry = Entry($"-rw-r--r-- 1 a b 5 {date} x");
        Assert.That((entry.Summary(), entry.IsServerLocalTime), Is.EqualTo(($"File|x|5|{time}", time is not null)));
    }

    [TestCase(1252, "13 Mär 2019")]
    [TestCase(1251, "13 мар 2019")]
    [TestCase(20866, "13 мар 2019")]
    [TestCase(932, "3月 13日 2019年")]
    [TestCase(51949, "3월 13 2019")]
    public void A_date_may_be_in_an_old_encoding(int codePage, string date)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes($"-rw-r--r-- 1 a b 5 {date} x");
        Assert.That(Entry(WireEncoding.Default.Decode(bytes)).Summary(), Is.EqualTo("File|x|5|2019-03-13"));
    }

    [TestCase("drwxr-x", FtpEntryKind.Directory)]
    [TestCase("-rw-r--rw", FtpEntryKind.File)]
    public void A_short_mode_gives_only_the_kind(string letters, FtpEntryKind kind)
    {
        var entry = Entry($"{letters} 1 a b 0 Sep 13  2020 x");
        Assert.That((entry.Name, entry.Kind, entry.Mode), Is.EqualTo(("x", kind, (UnixFileMode?)null)));
    }

    [Test]
    public void A_heading_is_passed_over_only_at_the_top([Values(".:", "/pub/in:")] string heading) =>
        Assert.That(ListingParser.ParseList([heading, "total -8", heading], Now).Unreadable, Is.EqualTo([heading]));

    [Test]
    public void A_time_with_its_zone_is_exact()
    {
        var entry = Entry("-rw-r--r-- 1 a b 5 2019-09-13 01:26:40.123456789 +0530 x");
        Assert.That((entry.Summary(), entry.IsServerLocalTime), Is.EqualTo(("File|x|5|2019-09-12 19:56:40", false)));
    }

    [TestCase("2021-01-01 00:10", "Dec 31 23:50", "2020-12-31 23:50")]
    [TestCase("2020-12-31 20:00", "Jan  1 09:00", "2021-01-01 09:00")]
    [TestCase("2021-06-10 08:00", "Jun 11 08:00", "2021-06-11 08:00")]
    [TestCase("2021-06-10 08:00", "Jun 11 08:01", "2020-06-11 08:01")]
    [TestCase("2021-01-05 08:00", "Feb 29 12:00", "2020-02-29 12:00")]
    [TestCase("2024-02-28 23:00", "Feb 29 12:00", "2024-02-29 12:00")]
    public void A_missing_year_is_the_latest_that_is_not_in_the_future(string now, string date, string time) =>
        Assert.That(
            ListingParser.ParseList([$"-rw-r--r-- 1 a b 5 {date} x"], Utc(now)).Entries.Single().Time(),
            Is.EqualTo(time));

    [Test]
    public void Names_are_kept_exactly(
        [Values(" lead", "trail ", "two  gaps", " ", "2020", "12:26", "7 Jan 1 2020 x", "a -> b", "-l")] string name,
        [Values("Sep 13  2020", "Sep 13 12:26", "2020-09-13 12:26", "Xyz 13 12:26")] string date) =>
        Assert.That(Entry($"-rw-r--r-- 1 a b 5 {date} {name}").Name, Is.EqualTo(name));

    [Test]
    public void A_space_after_the_year_is_padding_if_every_year_has_it() => Assert.That(
        Names("drwxr-xr-x 1 a b 5 Sep 13 2020  .", "-rw-r--r-- 1 a b 5 Sep 13 2020  x"), Is.EqualTo(["x"]));

    [Test]
    public void A_space_after_the_year_is_part_of_the_name_if_another_year_lacks_it() => Assert.That(
        Names("-rw-r--r-- 1 a b 5 Sep 13 2020  x", "-rw-r--r-- 1 a b 5 Sep 13 2020 y"), Is.EqualTo([" x", "y"]));

    [TestCase(4, "a b -> ../c", "a b", "../c")]
    [TestCase(2, "a -> b -> é", "a -> b", "é")]
    [TestCase(6, "a -> b -> c", "a", "b -> c")]
    [TestCase(0, "a -> b -> c", "a", "b -> c")]
    [TestCase(3, "bare", "bare", null)]
    public void A_link_is_split_at_the_arrow_that_its_size_points_to(int size, string text, string name, string? target)
    {
        var entry = Entry($"lrwxrwxrwx 1 a b {size} Sep 13  2020 {text}");
        Assert.That((entry.Name, entry.LinkTarget), Is.EqualTo((name, target)));
    }

    [Test]
    public void The_slash_that_marks_a_folder_is_not_part_of_its_name() =>
        Assert.That(Entry("drwxr-xr-x 2 a b 512 Sep 13  2020 pub/").Name, Is.EqualTo("pub"));

    [Test]
    public void Totals_and_blank_lines_are_passed_over() =>
        Assert.That(Entries("total 24", "Total 1.5K", "insgesamt 8", "合計 0", "", "  "), Is.Empty);
}
