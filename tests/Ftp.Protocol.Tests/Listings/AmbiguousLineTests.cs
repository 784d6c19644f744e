using Ftp.Listings;
using static Ftp.Protocol.Tests.Listings.Listed;

namespace Ftp.Protocol.Tests.Listings;

/// <summary>Lines with more than one reading. The rest of the listing decides, or the field stays unknown.</summary>
public class AmbiguousLineTests
{
    private const string File = "-rw-r--r-- 1 ann staff 5 ", Folder = "drwxr-xr-x 2 ann staff 512 ";

    private static readonly string[] Three = ["a", "b", "c"];

    [Test]
    public void After_a_comma_the_year_may_have_a_time() =>
        Assert.That(Entry(File + "Sep 13, 2020 12:26 a").Summary(), Is.EqualTo("File|a|5|2020-09-13 12:26"));

    [TestCase("Sep 13 2019 12:26", "2019-09-13 12:26")]
    [TestCase("Sep 13  2019 12:26", "2019-09-13 12:26")]
    [TestCase("Sep 13 12:26 2019", "2019-09-13 12:26")]
    [TestCase("Sep 13 01:26 PM", "2020-09-13 13:26")]
    [TestCase("Sep 13, 2019 12:26 AM", "2019-09-13 00:26")]
    [TestCase("2019-09-13 01:26 PM", "2019-09-13 13:26")]
    public void The_line_of_the_folder_itself_shows_where_a_date_ends(string date, string time) =>
        Assert.That(Entry($"{Folder}{date} .", $"{File}{date} a").Summary(), Is.EqualTo($"File|a|5|{time}"));

    [TestCase("Sep 13 2019 12:26")]
    [TestCase("Sep 13 01:26 PM")]
    public void So_do_several_lines_that_agree_but_not_one_alone(string date)
    {
        var lines = Array.ConvertAll(Three, name => $"{File}{date} {name}");

        Assert.That(Names(lines), Is.EqualTo(Three));
        Assert.That(ListingParser.ParseList(lines[..1], Now).Unreadable, Is.EqualTo(lines[..1]));
    }

    [TestCase("Sep 13 2019", "12:26 a")]
    [TestCase("Sep 13 01:26", "PM notes")]
    public void One_line_without_the_word_shows_that_it_starts_a_name(string date, string name) =>
        Assert.That(Names($"{File}{date} {name}", $"{File}{date} b"), Is.EqualTo([name, "b"]));

    [Test]
    public void Names_may_all_start_with_a_year() => Assert.That(
        Names(Array.ConvertAll(Three, name => $"{File}Sep 13 12:26 2020 {name}")),
        Is.EqualTo(["2020 a", "2020 b", "2020 c"]));

    [TestCase("09-13-20  09:05PM       <DIR>          b")]
    [TestCase("09-13-20  09:05PM                 1234 b")]
    public void A_wide_gap_before_a_Dos_folder_is_in_its_name_only_if_another_line_shows_the_column(string other)
    {
        const string Wide = "09-13-20  09:05PM       <DIR>           a";

        Assert.That(Names(Wide, other), Is.EqualTo([" a", "b"]));
        Assert.That(ListingParser.ParseList([Wide], Now).Unreadable, Is.EqualTo([Wide]));
    }

    [Test]
    public void A_small_size_after_a_numeric_group_is_no_day() =>
        Assert.That(Entry("-rw-r--r-- 1 0 0 5 2020-09-13 12:26 a").Summary(), Is.EqualTo("File|a|5|2020-09-13 12:26"));

    [TestCase("ann staff123456789", 123456789)]
    [TestCase("web1 web1123456789", 123456789)]
    [TestCase("web1 client7123456789", null)]
    [TestCase("ann team07123456789", null)]
    [TestCase("ann staff -2147483000", null)]
    public void A_size_may_touch_the_group(string columns, long? size) => Assert.That(
        Entry($"-rw-r--r-- 1 {columns} Sep 13  2019 a").Summary(), Is.EqualTo($"File|a|{size}|2019-09-13"));

    [Test]
    public void Another_line_shows_the_digits_that_belong_to_the_group() => Assert.That(
        Entries("-rw-r--r-- 1 ann team7123456789 Sep 13  2019 a", "-rw-r--r-- 1 ann team7  5 Sep 13  2019 b")[0].Size,
        Is.EqualTo(123456789));

    [TestCase("03/09/19", null)]
    [TestCase("28/09/19", "2019-09-28")]
    [TestCase("99/09/13", "1999-09-13")]
    [TestCase("09/13/19", "2019-09-13")]
    [TestCase("05/05/05", "2005-05-05")]
    public void A_short_date_is_read_only_if_one_order_fits(string date, string? day) => Assert.That(
        Entry($"ANN 5 {date} 12:26:40 *STMF      a").Time(), Is.EqualTo(day is null ? null : $"{day} 12:26:40"));

    [Test]
    public void One_date_settles_the_order_for_all_of_an_Os400_listing() => Assert.That(
        Entries("ANN 5 03/09/19 12:26:40 *STMF      a", "ANN 5 09/13/19 12:26:40 *STMF      b")[0].Time(),
        Is.EqualTo("2019-03-09 12:26:40"));
}
